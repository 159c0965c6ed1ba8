/** Internal: the implementations of the views. */
@NullMarked
package io.github.pyconvert.view.internal;

import org.jspecify.annotations.NullMarked;
