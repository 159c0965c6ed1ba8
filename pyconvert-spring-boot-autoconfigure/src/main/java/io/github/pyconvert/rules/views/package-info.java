/** Internal: rules whose results stay tied to their Python object. */
@NullMarked
package io.github.pyconvert.rules.views;

import org.jspecify.annotations.NullMarked;
