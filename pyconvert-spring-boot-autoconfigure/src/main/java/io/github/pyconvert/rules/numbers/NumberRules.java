package io.github.pyconvert.rules.numbers;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyContext;
import io.github.pyconvert.PyConversion;
import io.github.pyconvert.PyRule;
import io.github.pyconvert.PyTarget;
import io.github.pyconvert.numbers.ExactNumbers;
import io.github.pyconvert.rules.support.Handover;
import io.github.pyconvert.rules.support.RuleList;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.apache.commons.numbers.complex.Complex;
import org.apache.commons.numbers.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/** Booleans and numbers. */
public final class NumberRules {

    private NumberRules() {}

    public static void addTo(RuleList rules) {
        rules.add("bool", "builtins:bool", Boolean.class, Object.class).convert(new SameScalar());
        rules.add("int", natural("numbers:Integral", NumberKind.INTEGRAL, Long.class));
        rules.add("big-int", natural("numbers:Integral", NumberKind.INTEGRAL, BigInteger.class));
        rules.add("fraction", natural("numbers:Rational", NumberKind.RATIONAL, BigFraction.class));
        rules.add("float", natural("builtins:float", NumberKind.FLOAT, Double.class));
        rules.add("complex", natural("builtins:complex", NumberKind.COMPLEX, Complex.class));
        rules.add("decimal", natural("decimal:Decimal", NumberKind.DECIMAL, BigDecimal.class));
        rules.add("number", anyNumber(Number.class));
        rules.add("number-to-complex", anyNumber(Complex.class));
        rules.add("long-complex", "numpy:clongdouble", Object.class)
                .note("to a number type, if a `complex` holds it exactly")
                .when((type, target) -> isNumber(target))
                .convert(new Handover(NumberReaders.NARROWED));
        rules.add("number-to-subclass", "numbers:Number", Number.class)
                .order(PyRule.CAST_ORDER)
                .note("a subclass of `BigInteger` or `BigDecimal` with a constructor for its base or for text")
                .prepare((type, target) -> BigSubclass.of(target));
        rules.add("index", "__index__", Object.class)
                .note("to a number type, as the `int` that it stands for")
                .when((type, target) -> !type.isA("numbers:Number")
                        && !type.isA("builtins:int")
                        && !type.isA("numpy:ndarray")
                        && !type.isA("numpy:bool_")
                        && isNumber(target))
                .convert(new Handover(NumberReaders.INTEGERS));
    }

    /** What a family of numbers becomes when nothing narrower is asked for. */
    public static PyRule natural(String from, NumberKind kind, Class<?> to) {
        return PyRule.from(from)
                .to(to)
                .scope(Object.class)
                .when((type, target) -> NumberKind.of(type) == kind)
                .prepare((type, target) -> NumberConversion.of(type, to, target.options(), false));
    }

    public static boolean isNumber(PyTarget target) {
        return ExactNumbers.to(target.boxedType(), target.options().acceptNan(), false) != null;
    }

    private static PyRule anyNumber(Class<?> to) {
        return PyRule.from("numbers:Number")
                .to(to)
                .description("any type that holds the value")
                .prepare((type, target) -> NumberConversion.of(type, target.boxedType(), target.options(), false));
    }

    private static final class SameScalar implements PyConversion {

        @Override
        public @Nullable Object convert(Py value, PyContext context) {
            return context.scalar(value);
        }

        @Override
        public Object shortcut(Object scalar) {
            return scalar;
        }
    }
}
