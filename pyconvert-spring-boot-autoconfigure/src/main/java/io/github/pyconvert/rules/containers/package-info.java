/** Internal: rules that copy iterables and mappings. */
@NullMarked
package io.github.pyconvert.rules.containers;

import org.jspecify.annotations.NullMarked;
