package io.github.pyconvert.runtime.embedded;

import static io.github.pyconvert.testing.Callers.together;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.github.pyconvert.Python;
import io.github.pyconvert.autoconfigure.EnablePython;
import io.github.pyconvert.testing.Forks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;

/** What sharing a process with the JVM must not change, for either of them. */
class ProcessTests {

    @TempDir
    Path folder;

    private static String fork(Map<String, String> environment, String scenario, String... options) {
        return Forks.run(environment, List.of(options), Forks.class, ProcessTests.class.getName(), scenario);
    }

    @ParameterizedTest
    @ValueSource(strings = {"PYTHONFAULTHANDLER", "PYTHONDEVMODE"})
    void theJvmKeepsItsSignalHandlers(String variable) {
        assertThat(fork(Map.of(variable, "1"), "needSignals")).contains(variable + " is ignored");
    }

    static void needSignals() {
        runner().run(context -> {
            context.getBean(Python.class).exec("import faulthandler; faulthandler.enable()");
            String[] texts = new String[1 << 20];
            Arrays.fill(texts, 1, texts.length, "x");
            int caught = 0;
            for (int i = 1; i <= 200 << 20; i++) {
                try {
                    caught += texts[i & (texts.length - 1)].length() - 1;
                } catch (NullPointerException e) {
                    caught++;
                }
            }

            assertThat(caught).isEqualTo(200);
            assertThat(Forks.execute(Map.of(), List.of("sh", "-c", "yes | head -1")))
                    .isEqualTo("y\n");
        });
    }

    @Test
    void noModulesAreInvented() throws IOException {
        Files.createDirectories(folder.resolve("net/real"));
        Files.writeString(folder.resolve("net/real/__init__.py"), "VALUE = 1");

        runner("pyconvert.python.path=" + folder).run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("""
                    import importlib.util, pickle, sys, unittest, warnings
                    from java.util import ArrayList
                    from org.springframework.util import StringUtils
                    assert ArrayList().size() == 0 and StringUtils.capitalize('a') == 'A'
                    import net.real
                    assert net.real.VALUE == 1
                    assert 'org.python' not in sys.modules and importlib.util.find_spec('com') is None

                    class Nameless:
                        __module__ = None
                        def __reduce__(self):
                            return 'Expit'
                    Expit = Nameless()
                    assert pickle.loads(pickle.dumps(Expit)) is Expit
                    with unittest.TestCase().assertWarns(UserWarning):
                        warnings.warn('old')
                    """);

            assertThat(List.of(
                            "import com.acme.typo",
                            "from org.python.core import PyStringMap",
                            "import net.real.typo",
                            "import edu"))
                    .allSatisfy(line ->
                            assertThatThrownBy(() -> python.exec(line)).hasMessageStartingWith("ModuleNotFoundError"));
            assertThatThrownBy(() -> python.exec("from java.util import Typo")).hasMessageStartingWith("ImportError");
        });
    }

    @Test
    void loggingStreamsAndCompiledModulesAreAsInPlainPython() {
        assertThat(fork(Map.of(), "usePlainPython", "-Dfolder=" + folder)).containsOnlyOnce("to both");
        assertThat(folder.resolve("own.log")).content().isEqualTo("WARNING:shop:to both\n");
    }

    static void usePlainPython() {
        String folder = System.getProperty("folder");
        runner("pyconvert.python.path=" + folder)
                .run(context -> context.getBean(Python.class).exec("""
                import importlib, logging, multiprocessing, os, py_compile, sys
                assert 'org' not in sys.modules
                os.chdir('%s')
                logging.basicConfig()
                logging.basicConfig(filename='own.log')
                logging.getLogger('shop').warning('to both')
                assert (sys.stdout.mode, sys.stderr.buffer.mode, sys.stdout.name) == ('w', 'wb', '<stdout>')

                with open('compiled.py', 'w') as source:
                    source.write('VALUE = 1')
                py_compile.compile('compiled.py', 'compiled.pyc')
                os.remove('compiled.py')
                importlib.invalidate_caches()
                assert importlib.import_module('compiled').VALUE == 1

                child = multiprocessing.get_context('fork').Process()
                child.start()
                child.join()
                assert child.exitcode == 0, child.exitcode
                """.formatted(folder)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"close", "exit", "hang"})
    void childrenEndAndExitHandlersRunForABoundedTime(String how) {
        String printed = fork(Map.of(), "leaveChildren", "-Dhow=" + how);

        assertThat(printed).containsSubsequence("bean closed: 1", "handler ran");
        assertThat(Pattern.compile("child (\\d+)")
                        .matcher(printed)
                        .results()
                        .map(pid -> Path.of("/proc", pid.group(1), "cmdline")))
                .hasSize(4)
                .allSatisfy(process ->
                        await().until(() -> !Files.exists(process) || Files.readAllBytes(process).length == 0));
    }

    static void leaveChildren() {
        String how = System.getProperty("how");
        ConfigurableApplicationContext context = new SpringApplicationBuilder(Closing.class)
                .web(WebApplicationType.NONE)
                .run("--pyconvert.pool.shutdown-timeout=2s");
        context.getBean(Python.class).exec("""
                import atexit, multiprocessing, time
                from concurrent.futures import ProcessPoolExecutor
                for method in ('fork', 'spawn'):
                    multiprocessing.get_context(method).Process(target=time.sleep, args=(600,), daemon=True).start()
                pool = ProcessPoolExecutor(2, multiprocessing.get_context('spawn'))
                list(pool.map(time.sleep, [0.3, 0.3]))
                for child in multiprocessing.active_children():
                    print('child', child.pid)
                atexit.register(time.sleep, %d)
                atexit.register(print, 'handler ran')
                """.formatted(how.equals("hang") ? 600 : 0));
        if (how.equals("exit")) {
            System.exit(0);
        }
        context.close();
    }

    @Test
    void joblibAndPickleFindScipysFunctions() {
        Forks.call(ProcessTests.class, "useJoblib");
    }

    static void useJoblib() {
        runner().run(context -> {
            Python python = context.getBean(Python.class);
            python.exec("import joblib, pickle; from scipy import special");
            assertThat(python.eval("pickle.loads(pickle.dumps(special.expit)) is special.expit")
                            .to(boolean.class))
                    .isTrue();
            assertThat(python.eval("joblib.Parallel(n_jobs=2)(joblib.delayed(special.expit)(0) for _ in 'ab')")
                            .to(double[].class))
                    .containsExactly(0.5, 0.5);
        });
    }

    /** Stands in for torch, whose static destructors take the GIL. */
    @Test
    void theJvmExitsThoughANativeDestructorWantsTheGil() throws IOException {
        Files.writeString(folder.resolve("greedy.c"), """
                int PyGILState_Ensure(void);
                void PyGILState_Release(int);
                __attribute__((destructor)) static void end(void) { PyGILState_Release(PyGILState_Ensure()); }
                """);
        Forks.execute(Map.of(), List.of("cc", "-shared", "-fPIC", "-o", folder + "/greedy.so", folder + "/greedy.c"));

        assertThat(together(
                        3,
                        run -> fork(
                                Map.of(),
                                "loadAndClose",
                                "-Dload=__import__('ctypes').CDLL('" + folder + "/greedy.so')")))
                .allMatch(printed -> printed.contains("closed"));
    }

    static void loadAndClose() {
        runner().run(context -> {
            Python python = context.getBean(Python.class);
            python.exec(System.getProperty("load"));
            together(4, caller -> python.eval("__import__('time').sleep(0.1)"));
        });
        System.out.println("closed");
        System.exit(0);
    }

    @EnablePython
    record Closing(Python python) implements DisposableBean {

        @Override
        public void destroy() throws InterruptedException {
            Thread.sleep(200);
            System.out.println("bean closed: " + python.eval("1"));
        }
    }
}
