package io.github.pyconvert.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.BDDMockito.given;

import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.schema.PyJsonSchemas;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

@SpringBootTest(
        classes = WithoutPythonTests.Application.class,
        properties = {
            "pyconvert.enabled=false",
            "pyconvert.python.executable=no-such-python",
            "management.endpoints.web.exposure.include=*"
        },
        webEnvironment = SpringBootTest.WebEnvironment.NONE)
class WithoutPythonTests {

    @PythonModule("no_such_module")
    interface Mocked {
        int answer();
    }

    @PythonModule("no_such_module")
    interface Left {
        int answer();
    }

    @Configuration(proxyBeanMethods = false)
    @EnablePython(modules = {Mocked.class, Left.class})
    static class Application {}

    @MockitoBean
    Mocked mocked;

    @Autowired
    ApplicationContext context;

    @Test
    void aMockedInterfaceNeedsNoPython() {
        given(mocked.answer()).willReturn(42);
        assertThat(context.getBean(Mocked.class).answer()).isEqualTo(42);
        assertThat(context.getBeanNamesForType(PythonRuntime.class)).isEmpty();
    }

    @Test
    void anythingElseSaysWhyItFails() {
        assertThatThrownBy(context.getBean(Left.class)::answer)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageStartingWith("Left.answer needs Python, but pyconvert.enabled is false");
        List<Runnable> others = List.of(
                () -> context.getBean(Python.class).exec(""),
                () -> context.getBean(PyConversionService.class).toPython(1),
                () -> context.getBean(PyJsonSchemas.class).generate(int.class));
        assertThat(others).allSatisfy(use -> assertThatThrownBy(use::run).hasMessageContaining("pyconvert.enabled"));
    }

    @Test
    void javasOwnConversionsStillWork() {
        PyConversionService service = context.getBean(PyConversionService.class);
        assertThat(service.convert("2s", Duration.class)).hasSeconds(2);
        assertThat(service.convert("1,2", new ParameterizedTypeReference<List<Integer>>() {}))
                .containsExactly(1, 2);
    }
}
