package io.github.pyconvert;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes an interface method use an attribute instead of calling a function. Without parameters it reads the attribute,
 * anew on each call. A {@code void} method with one parameter sets it: {@code setWidth(int)} sets {@code width}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface PyAttribute {}
