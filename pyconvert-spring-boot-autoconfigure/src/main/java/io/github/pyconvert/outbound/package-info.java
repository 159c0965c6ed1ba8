/** Internal: chooses and runs the rules from Java to Python. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.outbound;
