package io.github.pyconvert.runtime;

import static io.github.pyconvert.testing.TestPython.bean;
import static io.github.pyconvert.testing.TestPython.python;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.pyconvert.Py;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WalkerTests {

    @TempDir
    Path folder;

    private static Py check(String name) {
        return python().importModule("walker_checks")
                .attr(name)
                .call(python().importModule("_pyconvert.runtime.walker").attr("native"));
    }

    /** What a new Python says of its walker. */
    private String start(String compiler) throws Exception {
        ProcessBuilder command = new ProcessBuilder(
                        bean(PythonRuntime.class).environment().executable().toString(),
                        "-Bc",
                        "import sys; from _pyconvert.runtime import walker; print(walker.start(sys.argv[1], None), bool(walker.native))",
                        folder.toString())
                .redirectErrorStream(true);
        command.environment().put("PYTHONPATH", "src/main/resources/io/github/pyconvert/python");
        command.environment().put("CC", compiler);
        return new String(command.start().getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    }

    @Test
    void itIsInUse() {
        assertThat(bean(PythonRuntime.class).walker()).isEqualTo("C");
    }

    @Test
    void itIsCompiledOnceAndItsLackIsExplained() throws Exception {
        assertThat(start("no-such-compiler")).isEqualTo("the C compiler 'no-such-compiler' is not on the PATH False");
        assertThat(start("false")).isEqualTo("'false' exited with status 1 False");
        assertThat(folder).isEmptyDirectory();

        assertThat(start("")).isEqualTo("None True");
        assertThat(start("no-such-compiler")).isEqualTo("None True");
        assertThat(folder.toFile().list()).hasSize(1);
    }

    @Test
    void itLeavesReferenceCountsAsTheyWere() {
        assertThat(check("changed_counts").to(String[].class)).isEmpty();
        assertThat(check("bytes_left_behind").to(Long.class)).isLessThan(8000);
    }

    @Test
    void aGetterMayEmptyTheListThatIsBeingRead() {
        assertThat(check("read_while_emptied").to(Object[].class)).containsExactly(1L, "valuevalue");
    }

    @Test
    void whatItWritesIsReadBackTheSame() {
        assertThat(check("misread").to(String[].class)).isEmpty();
    }

    @Test
    void textsAtOneAddressAreNotMistakenForEachOther() {
        assertThat(check("fresh_texts").to(String[].class)).containsExactly("text 0", "text 1", "text 2", "text 3");
    }
}
