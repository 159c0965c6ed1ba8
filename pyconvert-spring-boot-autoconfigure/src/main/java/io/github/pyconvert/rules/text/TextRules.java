package io.github.pyconvert.rules.text;

import static java.util.Objects.requireNonNull;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.PyParts;
import io.github.pyconvert.PyReader;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyType;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.rules.support.Conditions;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.rules.support.Scalars;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.UUID;

/** Strings, bytes, UUIDs, paths and classes. */
public final class TextRules {

    private static final String PY = "_pyconvert.rules.text:";

    private static final PyReader UUID_BITS = PyReader.attributes("int");
    private static final PyReader PATH = PyReader.of(PY + "paths");
    private static final PyReader CLASS_NAME = PyReader.of(PY + "class_names");

    private TextRules() {}

    public static void addTo(RuleList rules) {
        rules.add("str", "builtins:str", String.class, Object.class).convert(new StrToString());
        rules.add("str-to-char", "builtins:str", Character.class)
                .note("one UTF-16 unit")
                .convert(TextRules::character);
        rules.add("str-to-chars", "builtins:str", char[].class)
                .convert((value, context) -> Scalars.string(value, context).toCharArray());
        rules.add("str-to-bytes", "builtins:str", byte[].class).note("as UTF-8").convert(TextRules::encode);
        rules.add("bytes-to-array", byteArray("builtins:bytes"));
        rules.add("bytes", "builtins:bytes", ByteBuffer.class, Object.class)
                .note("read-only")
                .convert((value, context) ->
                        ByteBuffer.wrap(Scalars.bytes(value, context)).asReadOnlyBuffer());
        rules.add("bytes-to-string", decoded("builtins:bytes"));
        rules.add("bytearray-to-array", byteArray("builtins:bytearray"));
        rules.add("bytearray-to-string", decoded("builtins:bytearray"));
        rules.add("uuid", "uuid:UUID", UUID.class, Object.class).convert(TextRules::uuid);
        rules.add("path", "pathlib:PurePath", Path.class, Object.class).convert(TextRules::path);
        rules.add("type-to-string", "builtins:type", String.class)
                .note("the qualified name, such as `builtins.int`")
                .convert((value, context) -> context.javaObject(value) instanceof Class<?> java
                        ? java.getName()
                        : context.read(value, CLASS_NAME).getString(0));
        rules.add("type", "builtins:type", PyType.class).convert((value, context) -> context.asType(value));
    }

    public static Object path(String text, PyContext context) {
        try {
            return Path.of(text);
        } catch (InvalidPathException e) {
            return context.decline("not a path on this system: " + e.getReason());
        }
    }

    private static PyRule byteArray(String from) {
        return PyRule.from(from)
                .to(byte[].class)
                .scope(Object.class)
                .description("on request, and in `copy` mode")
                .when(Conditions.targetIs(byte[].class).or(Conditions.inMode(PyOptions.Untyped.COPY)))
                .convert(Scalars::bytes);
    }

    private static PyRule decoded(String from) {
        return PyRule.from(from).to(String.class).description("as strict UTF-8").convert((value, context) -> {
            try {
                return StandardCharsets.UTF_8
                        .newDecoder()
                        .decode(ByteBuffer.wrap(Scalars.bytes(value, context)))
                        .toString();
            } catch (CharacterCodingException e) {
                return context.decline("it is not valid UTF-8");
            }
        });
    }

    private static Object encode(Py value, PyContext context) {
        try {
            ByteBuffer encoded =
                    StandardCharsets.UTF_8.newEncoder().encode(CharBuffer.wrap(Scalars.string(value, context)));
            byte[] bytes = new byte[encoded.remaining()];
            encoded.get(bytes);
            return bytes;
        } catch (CharacterCodingException e) {
            return context.decline("UTF-8 cannot hold a lone surrogate");
        }
    }

    private static Object character(Py value, PyContext context) {
        String text = Scalars.string(value, context);
        return text.length() == 1
                ? (Object) text.charAt(0)
                : context.decline("it is " + text.length() + " UTF-16 units long, not 1");
    }

    private static Object uuid(Py value, PyContext context) {
        BigInteger bits =
                ExactNumbers.big(requireNonNull(context.read(value, UUID_BITS).scalar(0)));
        return new UUID(bits.shiftRight(Long.SIZE).longValue(), bits.longValue());
    }

    private static Object path(Py value, PyContext context) {
        PyParts parts = context.read(value, PATH);
        return parts.has(0)
                ? path(parts.getString(0), context)
                : context.decline("it is a path of another kind of system");
    }

    private static final class StrToString implements PyConversion {

        @Override
        public Object convert(Py value, PyContext context) {
            return Scalars.string(value, context);
        }

        @Override
        public Object shortcut(Object scalar) {
            return scalar;
        }
    }
}
