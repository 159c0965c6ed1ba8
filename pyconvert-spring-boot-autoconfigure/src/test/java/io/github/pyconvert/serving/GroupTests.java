package io.github.pyconvert.serving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Py;
import io.github.pyconvert.PyBatch;
import io.github.pyconvert.PyConversionService;
import io.github.pyconvert.PyReplicated;
import io.github.pyconvert.Python;
import io.github.pyconvert.PythonModule;
import io.github.pyconvert.PythonProcesses;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.testing.TestPython;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.LazyInitializationBeanFactoryPostProcessor;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

@ParameterizedClass
@ValueSource(ints = {0, 1})
class GroupTests {

    private static final String VISION = "pyconvert.groups.vision.";
    private static final String AUDIO = "pyconvert.groups.audio.";

    private final int processes;

    GroupTests(int processes) {
        this.processes = processes;
    }

    private ApplicationContextRunner runner(String... properties) {
        return TestPython.runner(
                        "pyconvert.processes=" + processes,
                        "pyconvert.python.env.FOR_ALL_GROUPS=shared",
                        VISION + "processes=2",
                        VISION + "python.env.SENSE=seeing",
                        AUDIO + "python.env.SENSE=hearing")
                .withPropertyValues(properties)
                .withUserConfiguration(Application.class);
    }

    @Test
    void aGroupHasItsOwnProcessesVariablesAndModules() {
        runner().run(context -> {
            Own own = context.getBean(Own.class);
            Seeing seeing = context.getBean(Seeing.class);
            Hearing hearing = context.getBean(Hearing.class);
            Map<String, PythonRuntime> groups =
                    context.getBean(PythonRuntime.class).groups();

            assertThat(groups.get("vision").processes())
                    .hasSize(2)
                    .extracting(ProcessStatus::pid)
                    .contains(seeing.pid());
            assertThat(groups.get("audio").processes()).singleElement().matches(seat -> seat.pid() == hearing.pid());
            assertThat(own.variable("SENSE")).isNull();
            assertThat(seeing.variable("FOR_ALL_GROUPS")).isEqualTo("shared");
            assertThat(seeing.versionOf("pandas"))
                    .isEqualTo(own.versionOf("pandas"))
                    .isNotNull();
            assertThat(context.getBean(Python.class)
                            .importModule("hearing")
                            .attr("pid")
                            .call()
                            .to(long.class))
                    .isEqualTo(hearing.pid());
            assertThat(List.of(own.hasImported("seeing"), own.hasImported("hearing"), hearing.hasImported("seeing")))
                    .containsOnly(false);
            assertThat(seeing.apply(() -> hearing.apply(() -> own.apply(() -> hearing.apply(hearing::pid)))))
                    .isEqualTo(hearing.pid());
        });
    }

    @Test
    void aModuleIsInItsGroupBeforeItsInterfaceIsABean() {
        runner().withInitializer(context ->
                        context.addBeanFactoryPostProcessor(new LazyInitializationBeanFactoryPostProcessor()))
                .run(context -> assertThat(context.getBean(Python.class)
                                .importModule("hearing")
                                .attr("variable")
                                .call("SENSE"))
                        .hasToString("hearing"));
    }

    @Test
    void groupsMayNeedVersionsThatConflict() {
        runner(VISION + "python.requirements=six==1.15.0", AUDIO + "python.requirements=six==1.16.0")
                .run(context -> {
                    assertThat(context.getBean(Seeing.class).versionOf("six")).isEqualTo("1.15.0");
                    assertThat(context.getBean(Hearing.class).versionOf("six")).isEqualTo("1.16.0");
                    assertThat(context.getBean(Hearing.class).versionOf("pandas"))
                            .isNull();
                    assertThat(context.getBean(Own.class).versionOf("pandas")).isNotNull();
                });
    }

    @Test
    void aHandleStaysInItsGroup() {
        runner().run(context -> {
            Own own = context.getBean(Own.class);
            Seeing seeing = context.getBean(Seeing.class);
            Hearing hearing = context.getBean(Hearing.class);
            Py seen = seeing.make();

            assertThat(seeing.size(seen)).isEqualTo(1);
            assertThat(context.getBean(PyConversionService.class).convert(seen, long[].class))
                    .hasSize(1);
            for (Object foreign : List.of(seen, List.of(seen), seeing.items(), seeing.load())) {
                assertThatThrownBy(() -> hearing.size(foreign))
                        .hasMessageContaining(
                                "belongs to the group 'vision', and cannot be passed to the group 'audio'");
                assertThatThrownBy(() -> own.size(foreign))
                        .hasMessageContaining("passed to the application's own Python");
            }
            for (Object foreign : List.of(own.make(), own.items(), own.load())) {
                assertThatThrownBy(() -> seeing.size(foreign))
                        .hasMessageContaining("belongs to the application's own Python");
            }
        });
    }

    @Test
    void aRestartReachesEveryGroupAndItsReplicas() {
        runner().run(context -> {
            Model model = context.getBean(Hearing.class).load();
            long before = model.pids(0);

            context.getBean(PythonProcesses.class).restart().join();

            assertThat(model.pids(0))
                    .isNotEqualTo(before)
                    .isEqualTo(context.getBean(Hearing.class).pid());
            assertThat(context.getBean(PythonRuntime.class)
                            .groups()
                            .get("vision")
                            .processes())
                    .allMatch(seat -> seat.cause().contains("of the group 'vision' was retired for a restart"));
        });
    }

    @Test
    void healthIsDownWhileOneGroupCannotServe(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("version"), "1");
        runner(AUDIO + "python.env.VERSION_FILE=" + file)
                .withUserConfiguration(WithFile.class)
                .run(context -> {
                    HealthIndicator health = context.getBean(HealthIndicator.class);
                    SimpleMeterRegistry meters = new SimpleMeterRegistry();
                    context.getBean(MeterBinder.class).bindTo(meters);
                    assertThat(health.health().getStatus().getCode()).isEqualTo("UP");
                    Files.delete(file);

                    ProcessHandle.of(context.getBean(Hearing.class).pid())
                            .orElseThrow()
                            .destroyForcibly();

                    await().until(() -> health.health().getStatus().getCode().equals("DOWN"));
                    assertThat(context.getBean(Seeing.class).pid()).isPositive();
                    await().until(() -> meters.get("pyconvert.group.process.replacements")
                                    .tag("group", "audio")
                                    .gauge()
                                    .value()
                            > 0);
                });
    }

    @Test
    void mistakesStopTheStartAndLeaveNoProcess() {
        runner().withUserConfiguration(Misspelt.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContainingAll("the group 'visoin', which is not configured", "vision"));
        runner().withUserConfiguration(Forgotten.class)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContaining("'seeing' into a group, and another names none"));
        runner(AUDIO + "processes=0")
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining(AUDIO + "processes"));
        runner(AUDIO + "python.requirments=six")
                .run(context -> assertThat(context).getFailure().rootCause().hasMessageContaining("requirments"));
        Set<ProcessHandle> before = ProcessHandle.current().children().collect(Collectors.toSet());
        runner(AUDIO + "python.executable=/no/such/python")
                .run(context ->
                        assertThat(context).getFailure().hasMessageContaining("The group 'audio' cannot start"));
        assertThat(ProcessHandle.current().children()).isSubsetOf(before);
    }

    interface Functions {
        String variable(String name);

        long pid();

        boolean hasImported(String name);

        String versionOf(String name);

        Py make();

        Py items();

        int size(Object value);

        long apply(LongSupplier callback);

        @PyReplicated
        Model load();
    }

    interface Model {
        @PyBatch
        long pids(int item);
    }

    @PythonModule("grouped")
    interface Own extends Functions {}

    @PythonModule(value = "seeing", group = "vision")
    interface Seeing extends Functions {}

    @PythonModule(value = "hearing", group = "audio")
    interface Hearing extends Functions {}

    @PythonModule(value = "versioned", group = "Au-dio")
    interface Versioned {}

    @PythonModule(value = "seeing", group = "visoin")
    interface Unknown {}

    @PythonModule("seeing")
    interface NoGroup {}

    @EnablePython(modules = {Own.class, Seeing.class, Hearing.class})
    static class Application {}

    @EnablePython(modules = Versioned.class)
    static class WithFile {}

    @EnablePython(modules = Unknown.class)
    static class Misspelt {}

    @EnablePython(modules = NoGroup.class)
    static class Forgotten {}
}
