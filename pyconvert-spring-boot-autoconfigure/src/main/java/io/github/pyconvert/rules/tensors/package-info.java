/** Tensors and matrices that must be copied before they are arrays. */
@NullMarked
package io.github.pyconvert.rules.tensors;

import org.jspecify.annotations.NullMarked;
