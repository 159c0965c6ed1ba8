/** Internal: views of tables. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.view.tables;
