/** Internal: views of exceptions. */
@NullMarked
package io.github.pyconvert.view.exceptions;

import org.jspecify.annotations.NullMarked;
