/** Internal: chooses and runs the rules from Java to Python. */
@NullMarked
package io.github.pyconvert.outbound;

import org.jspecify.annotations.NullMarked;
