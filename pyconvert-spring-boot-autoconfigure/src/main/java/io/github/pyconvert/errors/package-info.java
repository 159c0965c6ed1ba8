/** Internal: the paths, quoted values and limits in a refusal, the same in either direction. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.errors;
