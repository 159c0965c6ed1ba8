/** Internal: views of files. */
@NullMarked
package io.github.pyconvert.view.files;

import org.jspecify.annotations.NullMarked;
