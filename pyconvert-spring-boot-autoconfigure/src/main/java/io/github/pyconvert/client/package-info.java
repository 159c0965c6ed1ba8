/** Internal: the beans behind {@code @PythonModule} interfaces. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.client;
