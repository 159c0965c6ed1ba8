/** Internal: views of files. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.view.files;
