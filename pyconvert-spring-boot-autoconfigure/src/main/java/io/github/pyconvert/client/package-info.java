/** Internal: the beans behind {@code @PythonModule} interfaces. */
@NullMarked
package io.github.pyconvert.client;

import org.jspecify.annotations.NullMarked;
