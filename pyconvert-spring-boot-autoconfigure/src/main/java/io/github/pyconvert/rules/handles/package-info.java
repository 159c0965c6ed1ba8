/** Internal: rules that keep an object as it is. */
@NullMarked
package io.github.pyconvert.rules.handles;

import org.jspecify.annotations.NullMarked;
