/** Spring Boot auto-configuration. Applications name only {@code PyConvertAutoConfiguration} and {@code EnablePython}. */
@org.jspecify.annotations.NullMarked
package io.github.pyconvert.autoconfigure;
