/** Internal: the transport to Python in a child process, over Unix sockets in a private folder. */
@NullMarked
package io.github.pyconvert.runtime.process;

import org.jspecify.annotations.NullMarked;
