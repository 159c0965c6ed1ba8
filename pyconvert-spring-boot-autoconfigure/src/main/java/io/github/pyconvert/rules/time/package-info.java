/** Internal: rules for dates, times and durations. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.time;
