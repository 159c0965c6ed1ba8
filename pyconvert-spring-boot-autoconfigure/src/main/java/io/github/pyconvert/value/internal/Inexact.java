package io.github.pyconvert.value.internal;

/** Why a number cannot be had as some type. */
public record Inexact(String reason) {}
