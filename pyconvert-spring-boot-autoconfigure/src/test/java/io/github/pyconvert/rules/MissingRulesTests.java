package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.list;
import static io.github.pyconvert.testing.Cases.refuses;

import io.github.pyconvert.value.Missing;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

class MissingRulesTests {

    @TestFactory
    Stream<DynamicTest> none() {
        return Stream.of(
                gives("None", Object.class, null),
                gives("None", String.class, null),
                gives("None", int[].class, null),
                gives("None", Void.class, null),
                refuses("None", int.class, "a primitive cannot be null"),
                gives("None", Missing.class, Missing.VALUE),
                gives("None", Optional.class, Optional.empty()),
                gives("None", OptionalInt.class, OptionalInt.empty()),
                gives("None", OptionalLong.class, OptionalLong.empty()),
                gives("None", OptionalDouble.class, OptionalDouble.empty()),
                gives("[4, None]", new ParameterizedTypeReference<List<Integer>>() {}, list(4, null)),
                refuses("[4, None]", int[].class, "[1]: a primitive cannot be null"));
    }

    @TestFactory
    Stream<DynamicTest> optionals() {
        return Stream.of(
                gives("4", new ParameterizedTypeReference<Optional<Short>>() {}, Optional.of((short) 4)),
                gives("4", OptionalInt.class, OptionalInt.of(4)),
                gives("4", OptionalLong.class, OptionalLong.of(4)),
                gives("[4]", new ParameterizedTypeReference<Optional<List<Integer>>>() {}, Optional.of(List.of(4))),
                refuses("4.5", OptionalInt.class, "it has a fractional part"));
    }

    @TestFactory
    Stream<DynamicTest> nan() {
        return Stream.of(
                gives("nan", Missing.class, Missing.VALUE),
                gives("nan", Void.class, null),
                refuses("1.0", Missing.class, "no rule applies"),
                gives("nan", OptionalInt.class, OptionalInt.empty()),
                gives("nan", new ParameterizedTypeReference<Optional<String>>() {}, Optional.empty()),
                gives("nan", OptionalDouble.class, OptionalDouble.of(Double.NaN)),
                gives("[nan, 2.0]", new ParameterizedTypeReference<List<@Nullable Integer>>() {}, list(null, 2)),
                gives("[nan]", new ParameterizedTypeReference<List<@Nullable Double>>() {}, list(Double.NaN)),
                refuses("[nan, 2.0]", new ParameterizedTypeReference<List<Integer>>() {}, "[0]: it is NaN"));
    }
}
