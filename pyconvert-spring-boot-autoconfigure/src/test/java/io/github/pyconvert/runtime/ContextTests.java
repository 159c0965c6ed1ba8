package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.TestPython.eval;
import static io.github.pyconvert.testing.TestPython.exec;
import static io.github.pyconvert.testing.TestPython.runner;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.github.pyconvert.Python;
import io.github.pyconvert.environment.PythonEnvironmentException;
import io.github.pyconvert.testing.Forks;
import io.github.pyconvert.testing.TestPython;
import io.github.pyconvert.view.PyArray;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ContextTests {

    @TempDir
    Path folder;

    @Test
    void twoContextsWorkSideBySideWithNamespacesOfTheirOwn() {
        exec("only_here = 1");
        runner().run(context -> {
            Python other = context.getBean(Python.class);

            assertThat(other.eval("'only_here' in globals()").to(boolean.class)).isFalse();
            assertThat(other.eval("len").call(eval("[1, 2]")).to(int.class)).isEqualTo(2);
        });
        assertThat(eval("only_here").to(int.class)).isOne();
    }

    @Test
    void anEditedModuleRunsAfterARestart() throws IOException {
        Files.createDirectory(folder.resolve("edited"));
        Files.writeString(folder.resolve("edited/__init__.py"), "from .inner import VERSION");
        for (int version : new int[] {1, 2}) {
            Files.writeString(folder.resolve("edited/inner.py"), "VERSION = " + version);

            runner("pyconvert.python.path=" + folder)
                    .run(context -> assertThat(context.getBean(Python.class)
                                    .importModule("edited")
                                    .attr("VERSION")
                                    .to(int.class))
                            .isEqualTo(version));
        }
        assertThat(folder.resolve("edited/__pycache__")).doesNotExist();
    }

    @Test
    void whatCannotChangeIsReportedAsAConflict() throws IOException {
        exec("pass");
        Files.writeString(folder.resolve("pricing.py"), "");

        for (String setting : List.of(
                "pyconvert.python.requirements=a-package-that-is-not-installed", "pyconvert.python.path=" + folder)) {
            runner(setting)
                    .run(context -> assertThat(context)
                            .getFailure()
                            .rootCause()
                            .isInstanceOf(PythonEnvironmentException.class)
                            .hasMessageStartingWith("Conflict"));
        }
        runner("pyconvert.python.requirements=numpy")
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void whatWouldEndOrBreakAJvmDoesNot() {
        assertThat(Forks.call(ContextTests.class, "survive")).contains("survived");
    }

    /** The other tests' prelude imports much that an application would not. */
    @Test
    void anInterpreterThatHasImportedNothingConvertsAlike() {
        Forks.call(ContextTests.class, "convertWithNothingImported");
    }

    static void convertWithNothingImported() {
        runner().run(context -> {
            Python python = context.getBean(Python.class);

            assertThat(python.eval("[1, 2.5, True, {'a': (1j, range(1))}, {b'x'.decode()}]")
                            .to(List.class)
                            .toString())
                    .isEqualTo("[1, 2.5, true, {a=[(0.0,1.0), range(0, 1)]}, [x]]");
            assertThat(python.eval("[1, 2.0, True, '4']").to(int[].class)).containsExactly(1, 2, 1, 4);
            assertThat(python.eval("bytearray(1)").to(Object.class)).isInstanceOf(PyArray.class);
            assertThat(python.eval("'numpy' in __import__('sys').modules").to(boolean.class))
                    .isFalse();
        });
    }

    static void survive() {
        assertThatThrownBy(() -> exec("import argparse; argparse.ArgumentParser().parse_args(['--wrong'])"))
                .hasMessage("SystemExit: 2");
        assertThatThrownBy(() -> eval("(sys.exit(3) for _ in 'x')").to(List.class))
                .hasRootCauseMessage("SystemExit: 3");
        exec("""
                import multiprocessing
                for method in ('spawn', 'fork'):
                    with multiprocessing.get_context(method).Pool(1) as pool:
                        assert pool.apply(eval, ('__import__("sys").prefix',)) == sys.prefix
                        pool.apply(print, ('printed by a child',))
                    child = multiprocessing.get_context(method).Process(target=__import__('time').sleep, args=(600,))
                    child.start()
                    child.join(0.5)
                    child.terminate()
                    child.join(20)
                    assert child.exitcode == -15, child.exitcode
                """);
        assertThat(eval("sys.executable").toString())
                .isEqualTo(TestPython.bean(PythonRuntime.class)
                        .environment()
                        .executable()
                        .toString());
        assertThat(eval("np.linalg.solve(np.eye(400), np.ones(400))").to(double[].class))
                .containsOnly(1);
        System.out.println("survived");
    }
}
