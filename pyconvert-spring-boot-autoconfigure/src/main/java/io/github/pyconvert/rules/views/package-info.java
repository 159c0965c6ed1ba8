/** Internal: rules whose results stay tied to their Python object. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.rules.views;
