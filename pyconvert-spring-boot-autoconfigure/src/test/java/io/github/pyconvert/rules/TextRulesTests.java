package io.github.pyconvert.rules;

import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.map;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

class TextRulesTests {

    enum Color {
        RED,
        GREEN,
        BLUE
    }

    enum Twins {
        ab,
        AB
    }

    enum Access {
        READ,
        WRITE
    }

    @TestFactory
    Stream<DynamicTest> stringsAndBytes() {
        return Stream.of(
                gives("'k\\x00v'", Object.class, "k\0v"),
                gives("'a\\U0001F680'", String.class, "a\uD83D\uDE80"),
                gives("'\\ud800x\\udfff\\ufffd'", String.class, "\ud800x\udfff\ufffd"),
                gives("{'k\\x00v': 'a\\U0001F680'}", Map.class, map("k\0v", "a\uD83D\uDE80")),
                gives("'\\xe9' * 3_000_000", String.class, "\u00e9".repeat(3_000_000)),
                gives("Loud('quiet')", CharSequence.class, "quiet"),
                gives("'x'", char.class, 'x'),
                refuses("'\\U0001F680'", char.class, "it is 2 UTF-16 units long, not 1"),
                gives("'ab'", char[].class, new char[] {'a', 'b'}),
                gives("'\\xe9'", byte[].class, new byte[] {(byte) 0xC3, (byte) 0xA9}),
                refuses("'\\ud800'", byte[].class, "UTF-8 cannot hold a lone surrogate"),
                refuses("'ab'", new ParameterizedTypeReference<List<String>>() {}, "no rule applies"),
                refuses("'ab'", String[].class, "no rule applies"),
                gives("b'\\xff\\x00'", Object.class, ByteBuffer.wrap(new byte[] {-1, 0})),
                gives("b'\\xff'", byte[].class, new byte[] {-1}),
                gives("bytearray(b'\\xff')", byte[].class, new byte[] {-1}),
                gives("bytearray('\\xe9', 'utf-8')", String.class, "\u00e9"),
                refuses("b'\\xff'", String.class, "it is not valid UTF-8"),
                refuses("object()", String.class, "no rule applies"));
    }

    @Test
    void bytesAreReadOnlyAndACopyIsTheCallersOwn() {
        Py bytes = eval("b'a'");
        bytes.to(byte[].class)[0] = 0;

        assertThat(bytes.to(byte[].class)).containsExactly('a');
        assertThat(bytes.to(ByteBuffer.class).isReadOnly()).isTrue();
    }

    @TestFactory
    Stream<DynamicTest> identifiers() {
        return Stream.of(
                gives(
                        "UUID('f23e4567-e89b-12d3-a456-426614174000')",
                        Object.class,
                        UUID.fromString("f23e4567-e89b-12d3-a456-426614174000")),
                gives("UUID(int=1)", UUID.class, new UUID(0, 1)),
                gives("pathlib.PurePosixPath('a/b')", Object.class, Path.of("a/b")),
                refuses("pathlib.PureWindowsPath('a/b')", Path.class, "it is a path of another kind of system"),
                gives("int", String.class, "builtins.int"),
                gives("Decimal", String.class, "decimal.Decimal"));
    }

    @TestFactory
    Stream<DynamicTest> enumsAndFlags() {
        var flags = new ParameterizedTypeReference<EnumSet<Access>>() {};
        return Stream.of(
                gives("'RED'", Color.class, Color.RED),
                gives("'green'", Color.class, Color.GREEN),
                refuses("'pink'", Color.class, "not one of [RED, GREEN, BLUE]"),
                gives("'ab'", Twins.class, Twins.ab),
                refuses("'Ab'", Twins.class, "ignoring case, it could be any of [ab, AB]"),
                refuses("0", Color.class, "no rule applies"),
                gives("Color.green", Color.class, Color.GREEN),
                gives("Shade.RED", Color.class, Color.RED),
                gives("Shade.OTHER", Color.class, Color.BLUE),
                gives("Color.RED", new ParameterizedTypeReference<Optional<Color>>() {}, Optional.of(Color.RED)),
                refuses("Color.MAUVE", Color.class, "not one of [RED, GREEN, BLUE]; no rule applies"),
                gives("Color.green", int.class, 2),
                gives("Shade.RED", String.class, "green"),
                gives("Access.ALL", flags, EnumSet.allOf(Access.class)),
                gives("Access.READ", flags, EnumSet.of(Access.READ)),
                gives("Access(0)", flags, EnumSet.noneOf(Access.class)),
                refuses("Access.RUN", flags, "RUN is not one of [READ, WRITE]"),
                gives("enum.IntFlag('Bits', {'WRITE': 1, 'READ': 8})(1)", flags, EnumSet.of(Access.WRITE)),
                gives("2", flags, EnumSet.of(Access.WRITE)),
                refuses("4", flags, "it has a bit beyond the 2 constants"),
                refuses("-1", flags, "it has a bit beyond the 2 constants"),
                refuses("'READ'", flags, "no rule applies"),
                gives("['write']", flags, EnumSet.of(Access.WRITE)));
    }
}
