/** Internal: the schema generator. */
@NullMarked
package io.github.pyconvert.schema.internal;

import org.jspecify.annotations.NullMarked;
