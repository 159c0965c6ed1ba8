/** Internal: views of callables. */
@NullMarked
package io.github.pyconvert.view.functions;

import org.jspecify.annotations.NullMarked;
