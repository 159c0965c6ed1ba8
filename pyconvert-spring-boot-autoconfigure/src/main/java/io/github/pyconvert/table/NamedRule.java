package io.github.pyconvert.table;

import io.github.pyconvert.PyOutboundRule;
import io.github.pyconvert.PyRule;

/**
 * A rule bean with its place in the table.
 *
 * @param <R> {@link PyRule} or {@link PyOutboundRule}
 * @param usesPython whether its bean depends on one that can make handles
 */
public record NamedRule<R>(String name, R rule, int order, boolean builtIn, boolean enabled, boolean usesPython) {}
