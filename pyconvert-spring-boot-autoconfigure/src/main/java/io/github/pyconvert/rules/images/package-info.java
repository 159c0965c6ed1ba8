/** Internal: rules for images and figures. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.images;
