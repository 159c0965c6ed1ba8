/** Internal: what several families of rules share. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.support;
