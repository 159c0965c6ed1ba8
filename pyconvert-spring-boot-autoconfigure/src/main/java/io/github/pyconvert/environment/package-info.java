/**
 * Finds, checks or builds a Python environment. Internal: its public types serve other pyconvert packages and may
 * change in any release.
 */
@NullMarked
package io.github.pyconvert.environment;

import org.jspecify.annotations.NullMarked;
