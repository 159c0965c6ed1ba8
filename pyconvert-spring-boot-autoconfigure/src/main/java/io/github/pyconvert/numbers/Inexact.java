package io.github.pyconvert.numbers;

/** Why a number cannot be had as some type. */
public record Inexact(String reason) {}
