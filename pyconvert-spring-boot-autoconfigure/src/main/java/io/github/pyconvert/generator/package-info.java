/** Internal: writes Java sources from what Python modules declare. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.generator;
