package io.github.pyconvert.sample;

import java.math.BigDecimal;

record Money(BigDecimal amount) {}
