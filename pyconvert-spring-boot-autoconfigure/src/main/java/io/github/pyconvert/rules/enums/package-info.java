/** Internal: rules for enums and flags. */
@NullMarked
package io.github.pyconvert.rules.enums;

import org.jspecify.annotations.NullMarked;
