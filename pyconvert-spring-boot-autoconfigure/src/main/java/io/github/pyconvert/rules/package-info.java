/** Internal: the built-in rules, with one package for each family. */
@NullMarked
package io.github.pyconvert.rules;

import org.jspecify.annotations.NullMarked;
