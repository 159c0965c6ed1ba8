/** Internal: the built-in rules, with one package for each family. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules;
