/** Internal: rules for booleans and numbers. */
@NullMarked
package io.github.pyconvert.rules.numbers;

import org.jspecify.annotations.NullMarked;
