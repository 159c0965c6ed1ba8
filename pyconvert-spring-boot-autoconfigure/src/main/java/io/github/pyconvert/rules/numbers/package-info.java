/** Internal: rules for booleans and numbers. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.numbers;
