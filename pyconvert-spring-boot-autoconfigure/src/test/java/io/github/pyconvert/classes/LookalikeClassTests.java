package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.sees;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.TestPython;
import java.math.BigDecimal;
import java.nio.CharBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Java values that resemble what a general rule takes. */
class LookalikeClassTests {

    @TestFactory
    @SuppressWarnings("UnnecessaryStringBuilder") // It is what is sent.
    Stream<DynamicTest> textIsText() {
        return Stream.of(
                sees(new Utf8(), "x", "'text'"),
                sees(Seen.DATA, List.of(new StringBuilder("a"), CharBuffer.wrap("b")), "x", "['a', 'b']"),
                sees(new StringBuilder("a"), "x.append('b').toString()", "'ab'"));
    }

    @TestFactory
    Stream<DynamicTest> aLiveMapFindsItsOwnKeys() {
        Instant fine = Instant.ofEpochSecond(1, 123_456_789);
        String update = "[x.__setitem__(key, x[key] + 1) for key in list(x)] and list(x.values())";
        return Stream.of(
                sees(live(new BigDecimal("2.50")), "x[__import__('decimal').Decimal('2.5')]", "1"),
                sees(live(new BigDecimal("2.50")), "__import__('decimal').Decimal('2.51') in x", "False"),
                sees(live(fine), update, "[2]"),
                sees(live(fine.atZone(ZoneId.of("Europe/Paris"))), update, "[2]"),
                sees(live(LocalTime.ofNanoOfDay(1001)), update, "[2]"),
                sees(live(Duration.ofNanos(-1001)), update, "[2]"),
                sees(live(fine), "x.pop(next(iter(x))), len(x)", "(1, 0)"));
    }

    @Test
    void keysThatPythonCannotTellApartAreRefused() {
        ToPython map =
                ToPython.view(new HashMap<>(Map.of(Instant.ofEpochSecond(0, 1), 1, Instant.ofEpochSecond(0, 2), 2)));

        assertThatThrownBy(() -> Seen.as(options -> options, map, "x[next(iter(x))]"))
                .hasMessageContaining("the same key in Python");
    }

    @Test
    void aCycleOfEntitiesIsRefusedWithTheRemedy() {
        Partner one = new Partner();
        one.setOther(new Partner());
        one.getOther().setOther(one);

        assertThatThrownBy(() -> Seen.as(options -> options, one, "x"))
                .hasMessageContainingAll("@PyIgnore", "@JsonBackReference");
    }

    @Test
    void aPublicInterfaceMayReturnAClassThatIsNot() {
        Py object = TestPython.eval("type('Shop', (), {'one': lambda _: {'id': 1}, 'all': lambda _: [[{'id': 2}]]})()");

        assertThat(object.to(Shop.class).one()).isEqualTo(new Hidden(1));
        assertThat(object.to(Shop.class).all()[0]).containsExactly(new Hidden(2));
        assertThat(TestPython.eval("lambda: {'id': 3}").to(Maker.class).make()).isEqualTo(new Hidden(3));
    }

    @Test
    void aKotlinValueClassIsNotTakenForItsInnerValue() {
        Py object = TestPython.eval("type('Echo', (), {'same': lambda _, value: value})()");

        assertThatThrownBy(() -> object.to(WithValueClasses.class))
                .hasMessageContainingAll("count-", "wait-", "Kotlin passes a value class");
    }

    @Test
    void aBeansNullIsNoneWhereTheFieldMayBeAndOtherwiseItsDefault() {
        Described module = TestPython.python().importModule("lookalikes").to(Described.class);

        assertThat(module.described(List.of(new Options()), new Options()))
                .isEqualTo("[Options(nick_name=None, size=5)] nick_name=None size=5");
    }

    private static ToPython live(Object key) {
        return ToPython.view(new HashMap<>(Map.of(key, 1)));
    }

    interface Described {
        String described(List<Options> options, Options model);
    }

    public static class Options {
        private String nickName;
        private Integer size;

        public String getNickName() {
            return nickName;
        }

        public void setNickName(String nickName) {
            this.nickName = nickName;
        }

        public Integer getSize() {
            return size;
        }
    }

    record Hidden(int id) {}

    public interface Shop {
        Hidden one();

        Hidden[][] all();
    }

    public interface Maker {
        Hidden make();
    }

    public static class Partner {
        private Partner other;

        public Partner getOther() {
            return other;
        }

        public void setOther(Partner other) {
            this.other = other;
        }
    }

    /** A JavaBean too, as Avro's is. */
    public static class Utf8 implements CharSequence {
        private String text = "text";

        public int getByteLength() {
            return text.length();
        }

        public void setByteLength(int length) {
            text = text.substring(0, length);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public char charAt(int index) {
            return text.charAt(index);
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text;
        }
    }
}
