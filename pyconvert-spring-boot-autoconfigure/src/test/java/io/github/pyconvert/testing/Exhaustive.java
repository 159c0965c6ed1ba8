package io.github.pyconvert.testing;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.junit.jupiter.api.Tag;

/** Marks a long soak or a large matrix, which runs only with {@code -Pexhaustive} or when it is named. */
@Tag("exhaustive")
@Retention(RetentionPolicy.RUNTIME)
public @interface Exhaustive {}
