/** Internal: chooses and runs the rules from Python to Java. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.inbound;
