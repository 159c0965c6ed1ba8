/** Internal: rules that keep an object as it is. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.handles;
