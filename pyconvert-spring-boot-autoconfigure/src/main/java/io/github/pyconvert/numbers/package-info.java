/** Internal: exact arithmetic, and primitive arrays of any type. It knows nothing of Python or of options. */
@NullMarked
package io.github.pyconvert.numbers;

import org.jspecify.annotations.NullMarked;
