/** Internal: the threads that enter Python, with admission, time limits and cancellation. */
@NullMarked
package io.github.pyconvert.runtime.pool;

import org.jspecify.annotations.NullMarked;
