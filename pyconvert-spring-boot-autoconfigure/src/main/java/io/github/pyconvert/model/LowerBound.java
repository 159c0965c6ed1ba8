package io.github.pyconvert.model;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** On the argument of a {@code Class<? super T>}. */
@Retention(RetentionPolicy.RUNTIME)
public @interface LowerBound {}
