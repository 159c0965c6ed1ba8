/** Internal: live Python wrappers of Java objects, and the operations that they ask of them. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.wrappers;
