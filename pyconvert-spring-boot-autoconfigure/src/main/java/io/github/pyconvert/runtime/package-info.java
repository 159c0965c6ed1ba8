/** Internal: threads, handles and calls. The only package that touches Jep. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.runtime;
