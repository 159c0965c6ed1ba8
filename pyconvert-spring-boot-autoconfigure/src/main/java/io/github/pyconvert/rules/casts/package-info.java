/** Internal: the casts, which are tried after every other rule. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.casts;
