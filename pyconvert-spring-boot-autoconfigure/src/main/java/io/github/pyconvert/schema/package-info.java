/** JSON Schema for conversion targets. Needs victools' {@code jsonschema-generator} on the class path. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.schema;
