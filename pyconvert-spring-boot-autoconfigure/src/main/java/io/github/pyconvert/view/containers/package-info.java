/** Internal: views of lists, sets, dicts and iterators. */
@NullMarked
package io.github.pyconvert.view.containers;

import org.jspecify.annotations.NullMarked;
