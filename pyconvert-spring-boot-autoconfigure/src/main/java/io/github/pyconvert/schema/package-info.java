/** JSON Schema for conversion targets. Needs victools' {@code jsonschema-generator} on the class path. */
@NullMarked
package io.github.pyconvert.schema;

import org.jspecify.annotations.NullMarked;
