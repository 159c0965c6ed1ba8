/** Internal: rule beans under their names, and their order of trial in either direction. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.table;
