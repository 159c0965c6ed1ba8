/** Internal: requests and replies as bytes, and what a transport must offer. A reply is only ever plain data. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.runtime.wire;
