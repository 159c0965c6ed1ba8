/** Internal: rules for enums and flags. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.enums;
