/** An order service whose pricing and analysis are written in Python. */
@NullMarked
package io.github.pyconvert.sample;

import org.jspecify.annotations.NullMarked;
