/** Internal: rules for dates, times and durations. */
@NullMarked
package io.github.pyconvert.rules.time;

import org.jspecify.annotations.NullMarked;
