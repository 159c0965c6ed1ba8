/** Internal: Java types with their annotations, properties and names. It never enters Python. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.model;
