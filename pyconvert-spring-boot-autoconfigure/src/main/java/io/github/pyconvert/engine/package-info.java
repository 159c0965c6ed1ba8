/** Internal: joins the two directions for one application context. */
@NullMarked
package io.github.pyconvert.engine;

import org.jspecify.annotations.NullMarked;
