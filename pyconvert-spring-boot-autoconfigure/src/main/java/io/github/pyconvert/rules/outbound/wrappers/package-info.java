/** Internal: rules that give Python a live wrapper of a Java object, and what those wrappers can ask of it. */
@NullMarked
package io.github.pyconvert.rules.outbound.wrappers;

import org.jspecify.annotations.NullMarked;
