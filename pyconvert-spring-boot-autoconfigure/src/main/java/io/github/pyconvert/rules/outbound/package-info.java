/** Internal: rules that turn Java values into Python's own. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.outbound;
