package io.github.pyconvert.environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnusablePythonTests {

    @TempDir
    Path temp;

    private void assertRefused(String base, Host host, String cause, String fix) {
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> Environments.resolve(new EnvironmentRequest(null, base, List.of(), null, temp), host))
                .withMessageContaining(cause)
                .satisfies(ex -> assertThat(ex.getAction()).contains(fix));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sys.version_info = (3, 9, 1)                           | is too old        | 3.10 or newer
            sys.implementation.name = "pypy"                       | pypy, not CPython | Install CPython
            config["Py_GIL_DISABLED"] = 1                          | free-threaded     | with the GIL
            config.update(INSTSONAME="", LDLIBRARY="", LDVERSION="x") | no shared libpython | --enable-shared
            sys.modules["_ctypes"] = None                          | no ctypes         | libffi
            sys.modules["ensurepip"] = None                        | no venv or ensurepip | -venv
            config.update(INCLUDEPY="/none", installed_base="/none") | Python.h        | -dev
            config["CC"] = "no-such-cc -pthread"                   | no-such-cc        | Install a C compiler
            """)
    void alteredInterpreter(String alteration, String cause, String fix) throws IOException {
        Files.writeString(
                temp.resolve("sitecustomize.py"),
                "import sys, sysconfig\nconfig = sysconfig.get_config_vars()\n" + alteration);
        assertRefused(
                Fixtures.basePython().toString(), Fixtures.host("PYTHONPATH", temp.toString(), "CC", ""), cause, fix);
    }

    @Test
    void noPython() {
        assertRefused(null, Fixtures.host("PATH", temp.toString()), "No Python was found", "Install CPython");
    }

    @Test
    void notPython() throws IOException {
        assertRefused(
                Fixtures.script(temp.resolve("tool"), "echo hello").toString(),
                Fixtures.host(),
                "did not report a version",
                "choose another");
    }

    @Test
    void wrongPythonHome() throws IOException {
        assertRefused(
                Fixtures.basePython().toString(),
                Fixtures.host("PYTHONHOME", temp.toString()),
                "does not run",
                "Unset PYTHONHOME");
    }

    @Test
    void noJdk() throws IOException {
        assertRefused(
                Fixtures.basePython().toString(),
                new Host(Fixtures.host().variables(), "Linux", temp, temp),
                "jni.h",
                "JAVA_HOME");
    }

    @Test
    void cacheThatOthersCanWrite() throws IOException {
        Files.setPosixFilePermissions(temp, PosixFilePermissions.fromString("rwxrwxr-x"));
        assertRefused(null, Fixtures.host(), "Other users can write", "chmod go-w");
    }

    @Test
    void hangingInterpreterIsGivenUpOn() throws IOException {
        ProcessBuilder command =
                Fixtures.host().command(List.of(Fixtures.basePython().toString(), "-"));

        assertThatExceptionOfType(IOException.class)
                .isThrownBy(() -> new ChildProcess(Credentials.UNKNOWN, line -> {})
                        .run(command, "import time; time.sleep(600)", Duration.ofSeconds(1)))
                .withMessage("it did not finish within 1 s.");
    }
}
