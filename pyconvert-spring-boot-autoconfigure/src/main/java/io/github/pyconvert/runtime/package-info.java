/** Internal: threads, handles and calls. The only package that touches Jep. */
@NullMarked
package io.github.pyconvert.runtime;

import org.jspecify.annotations.NullMarked;
