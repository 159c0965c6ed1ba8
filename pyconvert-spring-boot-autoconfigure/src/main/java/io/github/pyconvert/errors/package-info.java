/** Internal: the paths, quoted values and limits in a refusal, the same in either direction. */
@NullMarked
package io.github.pyconvert.errors;

import org.jspecify.annotations.NullMarked;
