package io.github.pyconvert.environment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostTests {

    @ParameterizedTest
    @CsvSource({
        "Linux, XDG_CACHE_HOME, /xdg, /xdg/pyconvert",
        "Linux, XDG_CACHE_HOME, relative, /home/me/.cache/pyconvert",
        "Mac OS X, OTHER, /x, /home/me/Library/Caches/pyconvert",
        "Windows 11, LOCALAPPDATA, /local, /local/pyconvert",
        "Windows 11, OTHER, /x, /home/me/AppData/Local/pyconvert"
    })
    void cacheDirectory(String os, String variable, String value, Path expected) {
        assertThat(new Host(Map.of(variable, value), os, Path.of("/jdk"), Path.of("/home/me")).cacheDirectory())
                .isEqualTo(expected);
    }

    @Test
    void windowsVariablesAreLookedUpInAnyCase(@TempDir Path folder) throws IOException {
        Path python = Fixtures.script(folder.resolve("python.exe"), "");
        Map<String, String> variables = Map.of("Path", folder.toString());

        assertThat(Installations.onPath(new Host(variables, "Windows 11", folder, folder)))
                .containsExactly(python);
        assertThat(new Host(variables, "Linux", folder, folder).variable("PATH"))
                .isEmpty();
    }
}
