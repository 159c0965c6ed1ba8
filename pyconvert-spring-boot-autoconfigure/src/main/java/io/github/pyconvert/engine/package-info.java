/** Internal: chooses, orders and runs the rules, and keeps track of targets, paths and limits. */
@NullMarked
package io.github.pyconvert.engine;

import org.jspecify.annotations.NullMarked;
