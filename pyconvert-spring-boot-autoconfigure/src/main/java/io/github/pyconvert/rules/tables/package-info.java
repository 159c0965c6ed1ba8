/** What the tables of every library share: rows, columns, labels and gaps. */
@NullMarked
package io.github.pyconvert.rules.tables;

import org.jspecify.annotations.NullMarked;
