/** Internal: joins the two directions for one application context. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.engine;
