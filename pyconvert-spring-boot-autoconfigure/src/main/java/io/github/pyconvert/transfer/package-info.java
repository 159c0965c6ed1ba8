/**
 * Internal: moves values from Python in bulk, so that the number of crossings grows with the number of chunks, never with
 * the number of elements.
 *
 * <p>A <i>column</i> is a run of sibling values, and a <i>cell</i> is a handle on one of them. A <i>chunk</i> is the
 * columns that one crossing brought. What is read from one cell is read ahead from its siblings too, and a
 * <i>window</i> says which cells that covered.
 */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.transfer;
