/** Internal: views of tables. */
@NullMarked
package io.github.pyconvert.view.tables;

import org.jspecify.annotations.NullMarked;
