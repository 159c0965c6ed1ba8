package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.DATA;
import static io.github.pyconvert.classes.Seen.sees;
import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.exec;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.Python;
import io.github.pyconvert.testing.Cases;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.Missing;
import java.io.File;
import java.io.IOException;
import java.math.BigInteger;
import java.net.URI;
import java.net.URL;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Currency;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.numbers.complex.Complex;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.core.convert.converter.GenericConverter.ConvertiblePair;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.format.Formatter;
import org.springframework.util.ClassUtils;
import org.springframework.util.unit.DataSize;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@SuppressWarnings("JavaUtilDate")
class ValueTypeTests {

    record Sku(String code) {}

    record Percent(int points) {}

    record Version(int major) {
        static Version parse(CharSequence text) {
            return new Version(Integer.parseInt(text.toString().substring(1)));
        }
    }

    record Boxed(String text) {}

    record Line(String sku, double unitPrice) {}

    static class Serial extends BigInteger {
        Serial(String digits) {
            super(digits);
        }
    }

    static class Converters {
        @Bean
        Converter<String, Sku> skus() {
            return text -> new Sku(text.toUpperCase(Locale.ROOT));
        }

        @Bean
        Converter<String, Resource> resources() {
            return ClassPathResource::new;
        }

        @Bean
        Converter<String, Class<?>> classes() {
            return name -> ClassUtils.resolveClassName(name, null);
        }

        @Bean
        Formatter<Percent> percents() {
            return new Formatter<>() {
                @Override
                public Percent parse(String text, Locale locale) {
                    return new Percent(Integer.parseInt(text.replace("%", "")));
                }

                @Override
                public String print(Percent percent, Locale locale) {
                    return percent.points + "%";
                }
            };
        }

        @Bean
        GenericConverter boxes() {
            return new GenericConverter() {
                @Override
                public Set<ConvertiblePair> getConvertibleTypes() {
                    return Set.of(new ConvertiblePair(Py.class, Boxed.class));
                }

                @Override
                public Object convert(Object source, TypeDescriptor from, TypeDescriptor to) {
                    return new Boxed(((Py) source).attr("sku").to(String.class));
                }
            };
        }
    }

    @BeforeAll
    static void models() {
        exec("""
                class Roots(pydantic.RootModel[list[int]]): pass
                class RootLine(pydantic.RootModel[dict]): pass
                class Dumped(pydantic.BaseModel):
                    a: int = 1
                    hidden: int = pydantic.Field(2, exclude=True)
                    @pydantic.computed_field
                    def b(self) -> int: return self.a + 2
                class OnlyInt:
                    def __int__(self): return 7
                class OwnReal:
                    def __float__(self): return nan
                __import__('numbers').Real.register(OwnReal)
                """);
    }

    @TestFactory
    Stream<DynamicTest> eachIsDataOnRequestActsAsItOtherwiseAndComesBack() throws IOException {
        return Stream.<Map.Entry<Object, String>>of(
                        Map.entry(URI.create("a:b%20c"), "'a:b%20c'"),
                        Map.entry(URI.create("file:/a").toURL(), "'file:/a'"),
                        Map.entry(Currency.getInstance("EUR"), "'EUR'"),
                        Map.entry(Locale.UK, "'en-GB'"),
                        Map.entry(Locale.ROOT, "'und'"),
                        Map.entry(StandardCharsets.UTF_8, "'UTF-8'"),
                        Map.entry(ZoneId.of("Europe/Paris"), "'Europe/Paris'"),
                        Map.entry(ZoneOffset.ofHours(2), "'+02:00'"),
                        Map.entry(YearMonth.of(2030, 4), "'2030-04'"),
                        Map.entry(Year.of(2030), "2030"),
                        Map.entry(Period.of(1, 2, 3), "'P1Y2M3D'"),
                        Map.entry(new Date(1), "datetime(1970, 1, 1, 0, 0, 0, 1000, timezone.utc)"),
                        Map.entry(
                                Timestamp.from(Instant.ofEpochSecond(0, 1000)),
                                "datetime(1970, 1, 1, 0, 0, 0, 1, timezone.utc)"),
                        Map.entry(java.sql.Date.valueOf("2030-04-03"), "date(2030, 4, 3)"),
                        Map.entry(new Time(Time.valueOf("01:02:03").getTime() + 4), "time(1, 2, 3, 4000)"))
                .flatMap(row -> Stream.of(
                        sees(
                                DATA,
                                row.getKey(),
                                "type(x) is type(P) and x == P or x".replace("P", row.getValue()),
                                "True"),
                        sees(
                                row.getKey(),
                                "x == P, x != P, x in {P}, str(x) == str(P), x.hashCode() is not None"
                                        .replace("P", row.getValue()),
                                "(True, False, True, True, True)"),
                        gives(
                                row.getValue(),
                                row.getKey() instanceof Charset
                                        ? Charset.class
                                        : row.getKey() instanceof ZoneId
                                                ? ZoneId.class
                                                : row.getKey().getClass(),
                                row.getKey())));
    }

    @TestFactory
    Stream<DynamicTest> exactOrRefused() {
        return Stream.of(
                gives("'en_GB'", Locale.class, Locale.UK),
                gives("ZoneInfo('Europe/Paris')", ZoneId.class, ZoneId.of("Europe/Paris")),
                gives("timezone(timedelta(hours=-3))", ZoneOffset.class, ZoneOffset.ofHours(-3)),
                gives("'1970-01-01T01:00:01+01:00'", Date.class, new Date(1000)),
                gives("datetime(2030, 4, 3, 1, 2)", Timestamp.class, Timestamp.valueOf("2030-04-03 01:02:00")),
                refuses("'not a locale'", Locale.class, "expected the form en-GB"),
                refuses("'euro'", Currency.class, "expected the form EUR"),
                refuses("'a b'", URI.class, "expected the form https://example.com/a"),
                refuses("'relative'", URL.class, "expected the form https://example.com/a"),
                refuses("datetime(2030, 1, 1)", Date.class, "it has no time zone"),
                refuses("datetime(2030, 1, 1, 0, 0, 0, 1, timezone.utc)", Date.class, "it is finer than a millisecond"),
                refuses(
                        "date(1582, 10, 10)",
                        java.sql.Date.class,
                        "the JVM's calendar and time zone have no such time"),
                refuses("2030.5", Year.class, "it has a fractional part"),
                Cases.with(options -> options.text(false)).refuse("'EUR'", Currency.class, "no rule applies"));
    }

    @Test
    void aValueWithNoExactFormIsRefusedAsDataAndIsStillAWrapper() {
        java.sql.Date noon =
                new java.sql.Date(Timestamp.valueOf("2030-04-03 12:00:00").getTime());
        assertThatThrownBy(() -> Seen.as(DATA, noon, "x"))
                .hasMessageEndingWith("it is not at midnight in the JVM's time zone");
        assertThat(Seen.as(options -> options, noon, "str(x), x in {x}")).isEqualTo("('2030-04-03', True)");
    }

    @TestFactory
    Stream<DynamicTest> jsonTrees() throws IOException {
        String json = "{\"a\": [1, 2.5, null, true], \"b\": {\"c\": \"d\"}, \"e\": 4294967296}";
        String python = "{'a': [1, 2.5, None, True], 'b': {'c': 'd'}, 'e': 4294967296}";
        return Stream.of(
                        Map.entry(JsonNode.class, JsonMapper.shared().readTree(json)),
                        Map.entry(
                                com.fasterxml.jackson.databind.JsonNode.class,
                                new com.fasterxml.jackson.databind.ObjectMapper().readTree(json)))
                .flatMap(row -> Stream.of(
                        gives(python, row.getKey(), row.getValue()),
                        Cases.with(options -> options.untypedElement(PyOptions.Untyped.HANDLE))
                                .give(python, row.getValue().getClass(), row.getValue()),
                        sees(DATA, row.getValue(), "x", python),
                        sees(
                                row.getValue(),
                                "x == " + python
                                        + ", x['b'], dict(x)['e'], x.size(), len(list(x)), x.at('/b/c') in {'d'}",
                                "(True, {'c': 'd'}, 4294967296, 3, 3, True)"),
                        refuses("{'a': [nan]}", row.getKey(), "a.0: JSON has no form for NaN"),
                        refuses("{1: 2}", row.getKey(), "JSON has no form for a key that is not text")));
    }

    @TestFactory
    Stream<DynamicTest> aStaticFactoryReadsText() {
        return Stream.of(
                gives("'v2'", Version.class, new Version(2)),
                gives("'2KB'", DataSize.class, DataSize.ofKilobytes(2)),
                refuses("'vx'", Version.class, "Version rejected it: For input string: \"x\""),
                refuses("'/etc'", File.class, "no rule applies"),
                refuses("'a'", Sku.class, "no rule applies"),
                Cases.with(options -> options.text(false)).refuse("'v2'", Version.class, "no rule applies"));
    }

    @Test
    void theApplicationsConvertersReadTextButLoadNothing() {
        TestPython.runner().withUserConfiguration(Converters.class).run(context -> {
            Python python = TestPython.python(context);
            assertThat(python.eval("['a', {'code': 'b'}]").to(Sku[].class)).containsExactly(new Sku("A"), new Sku("b"));
            assertThat(python.eval("'5%'").to(Percent.class)).isEqualTo(new Percent(5));
            assertThat(python.eval("[DataLine('a', 1), None]").to(Boxed[].class))
                    .containsExactly(new Boxed("a"), null);
            assertThatThrownBy(() -> python.eval("'application.properties'").to(Resource.class))
                    .isInstanceOf(PyConversionException.class);
            assertThatThrownBy(() -> python.eval("'java.util.List'").to(Class.class))
                    .isInstanceOf(PyConversionException.class);
        });
    }

    @TestFactory
    Stream<DynamicTest> pydantic() {
        return Stream.of(
                gives("Roots([1, 2])", int[].class, new int[] {1, 2}),
                gives("[Roots([1])]", new ParameterizedTypeReference<List<Object>>() {}, List.of(List.of(1L))),
                gives("RootLine({'sku': 'a', 'unit_price': 1})", Line.class, new Line("a", 1)),
                gives("RootLine({'k': 1})", Map.class, Map.of("k", 1L)),
                gives("pydantic.HttpUrl('https://example.com/a')", URI.class, URI.create("https://example.com/a")),
                gives("pydantic.PostgresDsn('postgres://u@h/d')", String.class, "postgres://u@h/d"),
                gives(
                        "__import__('pydantic_core').Url('https://example.com/a')",
                        String.class,
                        "https://example.com/a"),
                gives("Dumped()", Map.class, Cases.map("a", 1L, "b", 3L)));
    }

    @TestFactory
    Stream<DynamicTest> rareNumbers() {
        return Stream.of(
                gives("np.clongdouble(1.5)", Complex.class, Complex.ofCartesian(1.5, 0)),
                gives("OwnReal()", Missing.class, Missing.VALUE),
                gives("np.longdouble('nan')", Missing.class, Missing.VALUE),
                Cases.with(options -> options.lossy(true)).give("OnlyInt()", int.class, 7),
                refuses("OnlyInt()", int.class, "no rule applies"),
                gives("2**70", Serial.class, new Serial(BigInteger.TWO.pow(70).toString())),
                refuses("0.5", Serial.class, "it has a fractional part"));
    }
}
