package io.github.pyconvert.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;

/** Marks a test of something that worker processes do differently, such as sharing memory with the JVM. */
@Tag("embedded")
@Retention(RetentionPolicy.RUNTIME)
public @interface EmbeddedOnly {}
