/** Spring Boot auto-configuration. Only {@code PyConvertAutoConfiguration} is meant to be named by applications. */
@NullMarked
package io.github.pyconvert.autoconfigure;

import org.jspecify.annotations.NullMarked;
