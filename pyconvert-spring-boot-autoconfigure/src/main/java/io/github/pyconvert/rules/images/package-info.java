/** Internal: rules for numpy's scalars. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.images;
