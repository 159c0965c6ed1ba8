/** Internal: the schema generator. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.schema.internal;
