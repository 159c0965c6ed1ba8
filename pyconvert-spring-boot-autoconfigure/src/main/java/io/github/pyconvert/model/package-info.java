/** Internal: Java types with their annotations, properties and names. It never enters Python. */
@NullMarked
package io.github.pyconvert.model;

import org.jspecify.annotations.NullMarked;
