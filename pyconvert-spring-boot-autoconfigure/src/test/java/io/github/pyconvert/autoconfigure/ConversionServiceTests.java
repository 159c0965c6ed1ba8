package io.github.pyconvert.autoconfigure;

import static io.github.pyconvert.testing.TestPython.python;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyConversionException;
import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.PyTypeDescriptor;
import io.github.pyconvert.Python;
import io.github.pyconvert.client.InterfaceRules;
import io.github.pyconvert.rules.BuiltInRules;
import io.github.pyconvert.rules.support.RuleList;
import io.github.pyconvert.testing.TestPython;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import jep.SharedInterpreter;
import jep.python.PyObject;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.AbstractApplicationContextRunner;
import org.springframework.boot.test.context.runner.ReactiveWebApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.webflux.autoconfigure.WebFluxAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.ConverterNotFoundException;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.ConditionalGenericConverter;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.GenericConverter;
import org.springframework.core.convert.converter.GenericConverter.ConvertiblePair;
import org.springframework.core.convert.support.DefaultConversionService;

class ConversionServiceTests {

    record Point(int x, int y) {}

    record Label(String text) {}

    record Size(long value) {}

    record Client(ConversionService conversions, int number) {}

    List<@Nullable Integer> field;

    @Configuration(proxyBeanMethods = false)
    static class Application {

        @Bean
        Client client(ConversionService conversions, @Value("${number:7}") int number) {
            return new Client(conversions, number);
        }

        @Bean
        Converter<Py, Label> labels() {
            return value -> new Label(value.repr());
        }

        @Bean
        ConditionalGenericConverter sizes() {
            return new ConditionalGenericConverter() {
                @Override
                public Set<ConvertiblePair> getConvertibleTypes() {
                    return Set.of(new ConvertiblePair(Py.class, Size.class));
                }

                @Override
                public boolean matches(TypeDescriptor source, TypeDescriptor target) {
                    return source instanceof PyTypeDescriptor python
                            && python.getPythonType().isA("collections.abc:Sized");
                }

                @Override
                public Object convert(Object source, TypeDescriptor sourceType, TypeDescriptor targetType) {
                    return new Size(((Py) source).length());
                }
            };
        }
    }

    static Stream<AbstractApplicationContextRunner<?, ?, ?>> applications() {
        return Stream.of(
                runner(),
                new WebApplicationContextRunner()
                        .withPropertyValues(TestPython.REQUIREMENTS)
                        .withConfiguration(
                                AutoConfigurations.of(PyConvertAutoConfiguration.class, WebMvcAutoConfiguration.class)),
                new ReactiveWebApplicationContextRunner()
                        .withPropertyValues(TestPython.REQUIREMENTS)
                        .withConfiguration(AutoConfigurations.of(
                                PyConvertAutoConfiguration.class, WebFluxAutoConfiguration.class)));
    }

    @ParameterizedTest
    @MethodSource("applications")
    void aPlainConversionServiceConvertsHandles(AbstractApplicationContextRunner<?, ?, ?> application) {
        application.withUserConfiguration(Application.class).run(started -> {
            ApplicationContext context = started;
            ConversionService conversions = context.getBean(Client.class).conversions();
            Python python = python(context);

            assertThat(conversions.convert(python.eval("{'x': 1, 'y': 2}"), Point.class))
                    .isEqualTo(new Point(1, 2));
            assertThat(conversions.convert(python.eval("5"), Object.class)).isEqualTo(5L);
            assertThat(conversions.convert(python.eval("None"), String.class)).isNull();
            assertThat(conversions.convert(
                            python.eval("[nan, 1]"),
                            new TypeDescriptor(getClass().getDeclaredField("field"))))
                    .isEqualTo(Arrays.asList(null, 1));
            assertThat(conversions.convert(
                            python.eval("[1]"),
                            TypeDescriptor.collection(List.class, TypeDescriptor.valueOf(Short.class))))
                    .isEqualTo(List.of((short) 1));
            assertThatThrownBy(() -> conversions.convert(python.eval("5"), List.class))
                    .isInstanceOf(PyConversionException.class);
            assertThatThrownBy(() -> conversions.convert(python.eval("[5]"), Integer.class))
                    .isInstanceOf(PyConversionException.class);

            assertThat(conversions.convert(python.eval("{'text': 'a'}"), Label.class))
                    .isEqualTo(new Label("{'text': 'a'}"));
            assertThat(python.eval("[{'text': 'a'}, None]").to(Label[].class))
                    .containsExactly(new Label("{'text': 'a'}"), null);
            assertThat(conversions.convert(python.eval("[7]"), Size.class)).isEqualTo(new Size(1));

            assertThat(conversions.convert("1,2", int[].class)).containsExactly(1, 2);
            assertThat(context.getBean(Client.class).number()).isEqualTo(7);
            if (!(conversions instanceof PyConversionService)) {
                assertThatThrownBy(() -> conversions.convert("request text", Py.class))
                        .isInstanceOf(ConverterNotFoundException.class);
            }
        });
    }

    @Test
    void anApplicationsOwnServiceAndConverterAreStillTheOnesInjected() {
        ConversionService own = new DefaultConversionService();
        runner().withBean("own", ConversionService.class, () -> own)
                .withUserConfiguration(Application.class)
                .run(context -> {
                    assertThat(context.getBean(Client.class).conversions()).isSameAs(own);
                    assertThat(context.getBean(GenericConverter.class)).isSameAs(context.getBean("sizes"));
                    assertThat(context).hasSingleBean(PyConversionService.class).doesNotHaveBean("conversionService");
                });
    }

    @Test
    void everyBuiltInRuleIsAConverterBean() {
        RuleList all = BuiltInRules.addTo(new RuleList(), target -> null);
        InterfaceRules.addTo(all, text -> text);
        runner().run(context -> assertThat(context.getBeansOfType(ConditionalGenericConverter.class))
                .hasSize(all.inbound.size() + all.outbound.size()));
    }

    @Test
    void convertsAnyJavaValueToAHandle() {
        PyConversionService service = TestPython.bean(PyConversionService.class);

        assertThat(service.convert(null, Py.class).isNone()).isTrue();
        assertThat(service.convert(new Point(1, 2), Py.class).repr()).isEqualTo("{'x': 1, 'y': 2}");
        assertThat(service.canConvert(Point.class, Py.class)).isTrue();
        assertThat(service.canConvert(Point.class, UUID.class)).isFalse();
    }

    @Test
    void handlesInsideAJavaCollectionNeverReachSpringsDefaults() {
        PyConversionService service = TestPython.bean(PyConversionService.class);
        List<Py> handles = List.of(TestPython.eval("1"), TestPython.eval("2"));

        assertThat(service.convert(handles, int[].class)).containsExactly(1, 2);
        assertThatThrownBy(() -> service.convert(handles, String.class)).isInstanceOf(PyConversionException.class);
    }

    @Test
    void takesJepsOwnHandlesAndWrappers() {
        PyConversionService service = TestPython.bean(PyConversionService.class);
        Object original = new Object();
        try (SharedInterpreter jep = new SharedInterpreter()) {
            jep.set("original", original);
            PyObject point = jep.getValue("{'x': 1, 'y': 2}", PyObject.class);

            assertThat(service.convert(point, Point.class)).isEqualTo(new Point(1, 2));
            assertThat(service.convert(jep.getValue("[original]", PyObject.class), Object[].class)[0])
                    .isSameAs(original);
            point.close();
            assertThatThrownBy(() -> service.convert(point, Point.class))
                    .hasMessageContaining("This PyObject is closed");
        }
        TestPython.exec("from java.util import ArrayList");
        assertThat(TestPython.eval("ArrayList()").to(Object.class)).isInstanceOf(ArrayList.class);
    }
}
