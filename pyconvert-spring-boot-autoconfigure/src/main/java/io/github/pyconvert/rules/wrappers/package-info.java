/** Internal: live Python wrappers of Java objects, and the operations that they ask of them. */
@NullMarked
package io.github.pyconvert.rules.wrappers;

import org.jspecify.annotations.NullMarked;
