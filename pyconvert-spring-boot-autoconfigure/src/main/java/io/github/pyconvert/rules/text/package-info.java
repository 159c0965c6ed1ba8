/** Internal: rules for strings, bytes and values that are little more than text. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.text;
