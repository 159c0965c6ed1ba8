/** Spring Boot auto-configuration. Applications name only {@code PyConvertAutoConfiguration} and {@code EnablePython}. */
@NullMarked
package io.github.pyconvert.autoconfigure;

import org.jspecify.annotations.NullMarked;
