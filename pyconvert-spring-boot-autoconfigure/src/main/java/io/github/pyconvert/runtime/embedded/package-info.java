/** Internal: the transport to CPython inside this process. No other package touches Jep. */
@NullMarked
package io.github.pyconvert.runtime.embedded;

import org.jspecify.annotations.NullMarked;
