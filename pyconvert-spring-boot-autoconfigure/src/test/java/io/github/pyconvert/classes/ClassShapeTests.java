package io.github.pyconvert.classes;

import static io.github.pyconvert.classes.Seen.DATA;
import static io.github.pyconvert.classes.Seen.sees;
import static io.github.pyconvert.testing.Cases.gives;
import static io.github.pyconvert.testing.Cases.refuses;
import static io.github.pyconvert.testing.TestPython.eval;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableBiMap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedSet;
import io.github.pyconvert.PyIgnore;
import io.github.pyconvert.PyOptions;
import io.github.pyconvert.SendAs;
import io.github.pyconvert.ToPython;
import io.github.pyconvert.classes.LombokClasses.Fluent;
import io.github.pyconvert.classes.LombokClasses.Forced;
import io.github.pyconvert.classes.LombokClasses.Job;
import io.github.pyconvert.classes.LombokClasses.Opaque;
import io.github.pyconvert.classes.LombokClasses.Price;
import io.github.pyconvert.classes.LombokClasses.Shelf;
import io.github.pyconvert.classes.LombokClasses.User;
import io.github.pyconvert.schema.PyJsonSchemas;
import io.github.pyconvert.testing.TestPython;
import jakarta.validation.constraints.Min;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

/** Constructors, builders, fields and getters. */
class ClassShapeTests {

    static class Pair<T> {
        private final T left;
        private final int right;

        Pair(T left, @Min(0) int right) {
            this.left = left;
            this.right = right;
        }

        public T getLeft() {
            return left;
        }

        public int getRight() {
            return right;
        }
    }

    public static class Fields {
        public int count = 1;
        public String text;
    }

    public static class Basket {
        public int loose;
        private final Set<String> tags = new TreeSet<>(Comparator.reverseOrder());
        private final List<Integer> sizes = new ArrayList<>();
        private final Map<String, Integer> kept = new HashMap<>();
        private Long id;
        private String note;
        private int count;

        public Long getId() {
            return id;
        }

        public Optional<String> getNote() {
            return Optional.ofNullable(note);
        }

        public Set<String> getTags() {
            return tags;
        }

        public List<Integer> getSizes() {
            return List.copyOf(sizes);
        }

        public Map<String, Integer> getExtras() {
            return kept;
        }

        public int getCount() {
            return count;
        }

        public void setCount(int count) {
            this.count = count;
        }

        public int getTwice() {
            return 2 * count;
        }
    }

    static final class Built {
        private final String host;
        private final int port;

        private Built(Maker maker) {
            host = maker.host;
            port = maker.port;
        }

        static Maker newBuilder() {
            return new Maker();
        }

        public String getHost() {
            return host;
        }

        public int getPort() {
            return port;
        }

        static final class Maker {
            private String host;
            private int port = 80;

            void setHost(String host) {
                this.host = host;
            }

            void setPort(int port) {
                this.port = port;
            }

            Built build() {
                return new Built(this);
            }
        }
    }

    record Secret(
            String user,
            @PyIgnore String password,
            @PyIgnore int tries) {}

    abstract static class Vague {}

    public static class Torn {
        public Torn(int a) {}

        public Torn(String b) {}
    }

    @SuppressWarnings("ClassCanBeStatic")
    class Inner {
        public int n;
    }

    @TestFactory
    Stream<DynamicTest> lombok() {
        return Stream.of(
                gives("{'currency': 'EUR', 'unit_cents': 5}", Price.class, new Price("EUR", 5, null)),
                gives("SimpleNamespace(currency='EUR', unit_cents=5, note='n')", Price.class, new Price("EUR", 5, "n")),
                gives("pd.DataFrame({'currency': ['EUR'], 'unit_cents': [5]})", Price[].class, new Price[] {
                    new Price("EUR", 5, null)
                }),
                refuses("{'currency': 'EUR'}", Price.class, "it lacks 'unit_cents' (or 'unitCents')"),
                refuses("{'label': 'a'}", Forced.class, "it lacks 'score'"),
                gives(
                        "{'name': 'a', 'weight': 1}",
                        Job.class,
                        Job.builder().name("a").retries(3).weight(1).build()),
                gives(
                        "{'name': 'a', 'weight': 1, 'retries': 0, 'ports': [80]}",
                        Job.class,
                        Job.builder()
                                .name("a")
                                .retries(0)
                                .port((short) 80)
                                .weight(1)
                                .build()),
                refuses("{'name': 'a'}", Job.class, "it lacks 'weight'"),
                refuses("{'name': 'a', 'weight': 0}", Job.class, "weight: must be greater than or equal to 1"),
                refuses(
                        "{'name': None, 'weight': 1}",
                        Job.class,
                        "Job rejected it: name is marked non-null but is null"),
                gives("{'size': 2}", Opaque.class, Opaque.builder().withSize(2).build()),
                gives(
                        "{'key': 2, 'room': 'r'}",
                        Shelf.class,
                        Shelf.builder().key((short) 2).room("r").build()),
                gives("{'is_active': True, 'p': 0.5, 'user_ids': [1]}", User.class, new User(true, 0.5, List.of(1L))),
                gives("{'active': True, 'user_i_ds': []}", User.class, new User(true, 0, List.of())),
                gives("{'depth': 4}", Fluent.class, new Fluent().depth(4)));
    }

    @TestFactory
    Stream<DynamicTest> kotlin() {
        return Stream.of(
                gives("{'label': 'spam'}", Verdict.class, new Verdict("spam", 0)),
                gives("{'score': 0.5}", Verdict.class, new Verdict("none", 0.5)),
                refuses("{'label': None}", Verdict.class, "label: its Kotlin type is not nullable"),
                gives("{'title': 't', 'tags': []}", Document.class, new Document("t", List.of(), null, Map.of())),
                gives(
                        "{'title': 't', 'tags': ['a'], 'note': nan, 'ranks': {'a': [None]}}",
                        Document.class,
                        new Document("t", List.of("a"), null, Map.of("a", Collections.singletonList(null)))),
                refuses("{'tags': []}", Document.class, "it lacks 'title'"),
                refuses("{'title': 't', 'tags': None}", Document.class, "tags: its Kotlin type is not nullable"),
                refuses(
                        "{'title': 't', 'tags': ['a', None]}",
                        Document.class,
                        "tags[1]: its Kotlin type is not nullable"),
                refuses(
                        "{'title': 't', 'tags': [], 'ranks': {'a': None}}",
                        Document.class,
                        "ranks['a']: its Kotlin type is not nullable"),
                gives(
                        "{'content': 1, 'spare': [2]}",
                        new ParameterizedTypeReference<Crate<Short>>() {},
                        new Crate<>((short) 1, List.of((short) 2))),
                gives("{'is_open': True, 'user_ids': [3]}", Switch.class, new Switch(true, Set.of(3L))),
                gives("{'class': 'c', 'p_value': 0.5}", Renamed.class, new Renamed("c", 0.5, 1)),
                refuses("{'class': 'c', 'count': 0}", Renamed.class, "count: must be greater than or equal to 1"),
                gives("{'user': 'u', 'token': 't'}", Login.class, new Login("u", "unset")),
                refuses("{'name': None}", Form.class, "name: its Kotlin type is not nullable"),
                gives("{'prize': 1}", Outcome.class, new Outcome.Won(1)),
                refuses("{}", Registry.class, "Registry cannot be built: it has no primary constructor"),
                refuses(
                        "{'sku': 'b', 'count': 2}",
                        Bin.class,
                        "sku: Bin has no way to store it, and gives another value for it"));
    }

    @Test
    void aKotlinClassGetsItsOtherPropertiesAfterItsConstructor() {
        Draft draft = eval("{'id': 1, 'reviewer': None, 'notes': ['n']}").to(Draft.class);
        assertThat(Arrays.asList(draft.getId(), draft.getTitle(), draft.getReviewer(), draft.getNotes()))
                .containsExactly(1, "untitled", null, List.of("n"));
    }

    @Test
    void aConstructorABuilderOrPublicFieldsWillDo() {
        Pair<Short> pair = eval("{'left': 1, 'right': 2}").to(new ParameterizedTypeReference<Pair<Short>>() {});
        assertThat(List.<Object>of(pair.getLeft(), pair.getRight())).containsExactly((short) 1, 2);
        assertThat(eval("{'text': 'a'}").to(Fields.class))
                .extracting("count", "text")
                .containsExactly(1, "a");
        assertThat(eval("{'host': 'h'}").to(Built.class))
                .extracting("host", "port")
                .containsExactly("h", 80);
    }

    @Test
    void everyKeyThatNamesAPropertyIsStored() {
        Basket basket =
                eval("{'id': 7, 'note': 'n', 'loose': 1, 'tags': ['a', 'b'], 'sizes': [3], 'extras': {'k': 4}, 'count': 2, 'twice': 4}")
                        .to(Basket.class);
        assertThat(Seen.as(options -> options, basket, "x"))
                .isEqualTo(Seen.as(
                        options -> options, eval("lambda x: x").call(basket).to(Basket.class), "x"));
        assertThat(basket)
                .extracting("id", "note", "loose", "sizes", "extras")
                .containsExactly(7L, Optional.of("n"), 1, List.of(3), Map.of("k", 4));
        assertThat(basket.getTags()).containsExactly("b", "a");
    }

    @TestFactory
    Stream<DynamicTest> refusalsSayWhatIsLacking() {
        return Stream.of(
                refuses(
                        "{'count': 2, 'twice': 5}",
                        Basket.class,
                        "twice: Basket has no way to store it, and gives another value for it"),
                refuses("{'left': 1, 'right': -1}", Pair.class, "right: must be greater than or equal to 0"),
                refuses("{'port': 1}", Built.class, "it lacks 'host'"),
                refuses(
                        "{}",
                        Vague.class,
                        "Vague cannot be built: it is abstract, and has no builder, @JsonCreator or @JsonSubTypes"),
                refuses(
                        "{'a': 1}",
                        Torn.class,
                        "Torn cannot be built: it has several constructors, and none without parameters or with @JsonCreator or @ConstructorProperties"),
                refuses("{'n': 1}", Inner.class, "Inner cannot be built: it is an inner class; make it static"));
    }

    @TestFactory
    Stream<DynamicTest> anIgnoredPropertyCrossesInNeitherDirection() {
        return Stream.of(
                sees(new Secret("u", "p", 1), "x", "{'user': 'u'}"),
                gives("{'user': 'u', 'password': 'p', 'tries': 2}", Secret.class, new Secret("u", null, 0)),
                gives("('u',)", Secret.class, new Secret("u", null, 0)));
    }

    @TestFactory
    Stream<DynamicTest> anImmutableObjectIsAWrapperUnlessDataIsAskedFor() {
        Price price = new Price("EUR", 5, null);
        String dict = "{'currency': 'EUR', 'unit_cents': 5, 'note': None}";
        User user = new User(true, 0.5, null);
        return Stream.of(
                sees(
                        price,
                        "x.getCurrency(), x['unit_cents'], 'note' in x, x == " + dict
                                + ", x != {}, x == None, {x: 1}[x]",
                        "('EUR', 5, True, True, True, False, 1)"),
                sees(price, "dict(x), {**x} == x", "(" + dict + ", True)"),
                sees(price, "str(x)", "'" + price + "'"),
                sees(
                        new Pair<>(1, 2),
                        "str(x), np.array([x]).shape, isinstance(x, collections.abc.Iterable)",
                        "(\"{'left': 1, 'right': 2}\", (1,), False)"),
                sees(DATA, List.of(price), "x", "[" + dict + "]"),
                sees(DATA, ToPython.copy(price), "x", dict),
                sees(DATA, new Login("u", "t"), "x", "{'user': 'u'}"),
                sees(DATA, new Fields(), "x", "{'count': 1, 'text': None}"),
                sees(DATA, Opaque.builder().build(), "x", "<Java Opaque>"),
                sees(DATA, user, "x", "{'active': True, 'p': 0.5, 'user_i_ds': None}"),
                sees(
                        new SendAs.InMode(PyOptions.Arguments.DATA, List.of(user, price)),
                        "x",
                        "[{'active': True, 'p': 0.5}, " + dict + "]"));
    }

    @TestFactory
    Stream<DynamicTest> guava() {
        var shorts = new ParameterizedTypeReference<ImmutableList<Short>>() {};
        return Stream.of(
                gives("[1, 1]", shorts, List.of((short) 1, (short) 1)),
                refuses("[None]", shorts, "ImmutableList does not take null"),
                gives(
                        "['b', 'a', 'b']",
                        new ParameterizedTypeReference<ImmutableSet<String>>() {},
                        ImmutableSet.of("b", "a")),
                refuses(
                        "{1, '1'}",
                        new ParameterizedTypeReference<ImmutableSet<String>>() {},
                        "two elements become the same String"),
                gives(
                        "['b', 'a']",
                        new ParameterizedTypeReference<ImmutableSortedSet<String>>() {},
                        ImmutableSet.of("a", "b")),
                gives(
                        "['a', 'a']",
                        new ParameterizedTypeReference<ImmutableMultiset<String>>() {},
                        ImmutableMultiset.of("a", "a")),
                gives(
                        "{'b': [1], 'a': []}",
                        new ParameterizedTypeReference<ImmutableMap<String, ImmutableList<Integer>>>() {},
                        ImmutableMap.of("b", List.of(1), "a", List.of())),
                gives(
                        "DataLine('a', 1.5)",
                        new ParameterizedTypeReference<ImmutableMap<String, Object>>() {},
                        ImmutableMap.of("sku", "a", "unit_price", 1.5)),
                gives("{'a': 1}", new ParameterizedTypeReference<ImmutableBiMap<String, Integer>>() {}, Map.of("a", 1)),
                gives(
                        "{'a': [1, 2]}",
                        new ParameterizedTypeReference<ImmutableListMultimap<String, Integer>>() {},
                        ImmutableListMultimap.of("a", 1, "a", 2)));
    }

    @Test
    void aSchemaRequiresWhatTheConversionDoes() {
        PyJsonSchemas schemas = TestPython.bean(PyJsonSchemas.class);
        assertThat(schemas.generate(Job.class).at("/$defs/Job/required")).hasToString("[\"name\",\"weight\"]");
        assertThat(schemas.generate(Document.class).at("/$defs/Document/required"))
                .hasToString("[\"title\",\"tags\"]");
        assertThat(schemas.generate(Document.class).at("/$defs/Document/properties/title/type"))
                .hasToString("\"string\"");
        assertThat(schemas.generate(Secret.class).at("/$defs/Secret/properties").propertyNames())
                .containsExactly("user");
    }
}
