/** Internal: rules that copy iterables and mappings. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.containers;
