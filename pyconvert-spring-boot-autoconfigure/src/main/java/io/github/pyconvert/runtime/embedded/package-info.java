/** Internal: the transport to CPython inside this process. No other package touches Jep. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.runtime.embedded;
