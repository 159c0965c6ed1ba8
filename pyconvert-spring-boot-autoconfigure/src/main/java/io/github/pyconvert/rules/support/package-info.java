/** Internal: what several families of rules share. */
@NullMarked
package io.github.pyconvert.rules.support;

import org.jspecify.annotations.NullMarked;
