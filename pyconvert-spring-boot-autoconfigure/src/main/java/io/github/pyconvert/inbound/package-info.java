/** Internal: chooses and runs the rules from Python to Java. */
@NullMarked
package io.github.pyconvert.inbound;

import org.jspecify.annotations.NullMarked;
