package io.github.pyconvert.view;

import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import io.github.pyconvert.Py;
import io.github.pyconvert.runtime.BoundPython;
import io.github.pyconvert.testing.Exhaustive;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.value.Tuple;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import junit.framework.TestCase;
import junit.framework.TestSuite;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.core.ParameterizedTypeReference;

/** Guava testlib's suites for the JDK's collection interfaces. */
@Exhaustive
class CollectionViewContractTests {

    @TestFactory
    Stream<DynamicTest> list() {
        return lists("list", ListFeature.GENERAL_PURPOSE);
    }

    @TestFactory
    Stream<DynamicTest> deque() {
        return lists("deque", ListFeature.GENERAL_PURPOSE);
    }

    @TestFactory
    Stream<DynamicTest> tuple() {
        return lists("tuple", CollectionFeature.NONE);
    }

    @TestFactory
    Stream<DynamicTest> set() {
        return sets("set", CollectionFeature.GENERAL_PURPOSE);
    }

    @TestFactory
    Stream<DynamicTest> frozenset() {
        return sets("frozenset", CollectionFeature.NONE);
    }

    @TestFactory
    Stream<DynamicTest> dict() {
        return maps("dict", MapFeature.GENERAL_PURPOSE, CollectionFeature.SUPPORTS_ITERATOR_REMOVE);
    }

    @TestFactory
    Stream<DynamicTest> mappingProxy() {
        return maps("lambda items: types.MappingProxyType(dict(items))");
    }

    private static Stream<DynamicTest> lists(String constructor, Feature<?> feature) {
        Py make = TestPython.eval(constructor);
        return tests(ListTestSuiteBuilder.using(new TestStringListGenerator() {
                    @Override
                    protected List<String> create(String[] items) {
                        return make.call(Arrays.asList(items)).to(new ParameterizedTypeReference<PyList<String>>() {});
                    }
                })
                .named(constructor)
                .withFeatures(feature, CollectionFeature.ALLOWS_NULL_VALUES, CollectionSize.ANY)
                .createTestSuite());
    }

    private static Stream<DynamicTest> sets(String constructor, Feature<?> feature) {
        Py make = TestPython.eval(constructor);
        return tests(SetTestSuiteBuilder.using(new TestStringSetGenerator() {
                    @Override
                    protected Set<String> create(String[] items) {
                        return make.call(Arrays.asList(items)).to(new ParameterizedTypeReference<PySet<String>>() {});
                    }
                })
                .named(constructor)
                .withFeatures(feature, CollectionFeature.ALLOWS_NULL_VALUES, CollectionSize.ANY)
                .createTestSuite());
    }

    private static Stream<DynamicTest> maps(String constructor, Feature<?>... features) {
        Py make = TestPython.eval(constructor);
        return tests(MapTestSuiteBuilder.using(new TestStringMapGenerator() {
                    @Override
                    protected Map<String, String> create(Map.Entry<String, String>[] entries) {
                        return make.call(Arrays.stream(entries)
                                        .map(e -> Tuple.of(e.getKey(), e.getValue()))
                                        .toList())
                                .to(new ParameterizedTypeReference<PyDict<String, String>>() {});
                    }
                })
                .named("mapping")
                .withFeatures(features)
                .withFeatures(
                        MapFeature.ALLOWS_NULL_KEYS,
                        MapFeature.ALLOWS_NULL_VALUES,
                        MapFeature.ALLOWS_ANY_NULL_QUERIES,
                        CollectionFeature.KNOWN_ORDER,
                        CollectionSize.ANY)
                .createTestSuite());
    }

    /** Each runs on a worker, which spares the suites' millions of small operations a hop each. */
    private static Stream<DynamicTest> tests(junit.framework.Test test) {
        if (test instanceof TestSuite suite) {
            return Collections.list(suite.tests()).stream().flatMap(CollectionViewContractTests::tests);
        }
        TestCase single = (TestCase) test;
        return Stream.of(DynamicTest.dynamicTest(
                single.getName(),
                () -> ((BoundPython) TestPython.python()).run("test", () -> {
                    try {
                        single.runBare();
                        return null;
                    } catch (Throwable failure) {
                        throw new AssertionError(single.getName(), failure);
                    }
                })));
    }
}
