/** Internal: the threads that enter Python, with admission, time limits and cancellation. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.runtime.pool;
