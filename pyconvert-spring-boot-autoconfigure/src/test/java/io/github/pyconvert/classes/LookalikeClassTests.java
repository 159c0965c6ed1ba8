package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.sees;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.CharBuffer;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.http.HttpHeaders;
import tools.jackson.databind.json.JsonMapper;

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
    Stream<DynamicTest> gettersAreNotTakenForDataThatIsElsewhere() {
        HttpHeaders headers = new HttpHeaders();
        headers.add("X-A", "1");
        Properties defaults = new Properties();
        defaults.setProperty("a", "b");
        return Stream.of(
                sees(headers, "x", "{'X-A': ['1']}"),
                Cases.gives("{'X-A': ['1']}", HttpHeaders.class, headers),
                sees(new Properties(defaults), "x", "{'a': 'b'}"),
                sees(Seen.DATA, new Ints(), "type(x).__module__", "'java'"),
                Cases.refuses("[1, 2]", LastOnly.class, "LastOnly keeps only 1 of its elements"));
    }

    @Test
    void keysThatDifferOnlyInIdentityAreRefused() {
        IdentityHashMap<String, Integer> twins = new IdentityHashMap<>();
        twins.put("a", 1);
        twins.put("A".toLowerCase(Locale.ROOT), 2);

        assertThatThrownBy(() -> Seen.as(options -> options, twins, "x")).isInstanceOf(PyConversionException.class);
    }

    @Test
    void aRowsGettersAreItsColumnsOnlyIfTheyMayBeItsData() {
        Asking asking = Asking.usual();

        assertThat(asking.asFrame(JsonMapper.shared().readTree("[{\"a\": 1}]"))).isEqualTo("{'a': [1]}");
        assertThatThrownBy(() -> asking.asFrame(List.of(ImmutableList.of(7)))).hasMessageContaining("row 0 is not");
        assertThat(asking.asFrame(List.of(new Ints()))).isEqualTo("{'size': [1]}");
        assertThatThrownBy(() -> Asking.with(options -> PyOptions.defaults(2)).asFrame(List.of(new Ints())))
                .hasMessageContaining("row 0 is not");
        assertThatThrownBy(() -> asking.asFrame(List.of(Map.of(1, "a", 1L, "b"))))
                .hasMessageContaining("the same name");
        assertThatThrownBy(() -> asking.asPolars(List.of(Map.of("at", OffsetTime.MAX))))
                .hasMessageContaining("offsets");
    }

    @Test
    void anIterableThatShowsItsStateIsStillARow() {
        assertThat(Asking.usual().asFrame(List.of(new Basket(List.of("a"))))).isEqualTo("{'lines': [['a']]}");
    }

    public static class Basket implements Iterable<String> {
        private final List<String> lines;

        Basket(List<String> lines) {
            this.lines = lines;
        }

        public List<String> getLines() {
            return lines;
        }

        @Override
        public Iterator<String> iterator() {
            return lines.iterator();
        }
    }

    /** Like the primitive lists of several libraries. */
    public static class Ints implements Serializable {
        private final int size = 1;
        private final transient int[] items = {7};

        public int getSize() {
            return size;
        }

        private void writeObject(ObjectOutputStream out) throws IOException {
            out.writeObject(items);
        }
    }

    public static class LastOnly extends ArrayList<Integer> {
        @Override
        public boolean add(Integer item) {
            clear();
            return super.add(item);
        }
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
