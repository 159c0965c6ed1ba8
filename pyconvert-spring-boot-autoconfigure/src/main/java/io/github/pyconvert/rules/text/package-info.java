/** Internal: rules for strings, bytes and values that are little more than text. */
@NullMarked
package io.github.pyconvert.rules.text;

import org.jspecify.annotations.NullMarked;
