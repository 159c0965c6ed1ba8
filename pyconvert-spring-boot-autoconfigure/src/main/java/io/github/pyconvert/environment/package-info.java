/**
 * Finds, checks or builds a Python environment. Internal: its public types serve other pyconvert packages and may
 * change in any release.
 */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.environment;
