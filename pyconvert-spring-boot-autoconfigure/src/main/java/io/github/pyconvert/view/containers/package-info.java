/** Internal: views of lists, sets, dicts and iterators. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.view.containers;
