package io.github.pyconvert.environment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.io.DefaultResourceLoader;

class ModuleFoldersTests {

    @TempDir
    Path temp;

    private List<Path> resolve(String location, Path... classPath) throws IOException {
        URL[] urls = new URL[classPath.length];
        for (int i = 0; i < urls.length; i++) {
            urls[i] = classPath[i].toUri().toURL();
        }
        try (URLClassLoader loader = new URLClassLoader(urls, null)) {
            return ModuleFolders.resolve(List.of(location), new DefaultResourceLoader(loader), temp.resolve("cache"));
        }
    }

    private Path jar(String name, String data) throws IOException {
        return Fixtures.jar(
                temp.resolve(name), Map.of("python/", "", "python/shop/data.csv", data, "pythonic.txt", ""));
    }

    @Test
    void everyRootCountsInClassPathOrder() throws IOException {
        Path onDisk = Files.createDirectories(temp.resolve("my classes/python"));

        List<Path> folders = resolve("classpath:python/", jar("a b.jar", "1"), onDisk.getParent(), jar("c.jar", "2"));

        assertThat(folders).hasSize(3).element(1).isEqualTo(onDisk);
        assertThat(folders.get(0).toFile().list()).containsExactly("shop");
        assertThat(folders.get(0).resolve("shop/data.csv")).hasContent("1");
        assertThat(folders.get(2).resolve("shop/data.csv")).hasContent("2");
    }

    @Test
    void sameContentIsReusedWithoutWritingAndDamageIsMended() throws IOException {
        Path folder = resolve("classpath:python", jar("a.jar", "1")).get(0);
        Files.delete(folder.resolveSibling("lock"));
        assertThat(resolve("classpath:/python/", jar("b.jar", "1"))).containsExactly(folder);
        assertThat(folder.resolveSibling("lock")).doesNotExist();

        Files.delete(folder.resolve("shop/data.csv"));

        assertThat(resolve("classpath:python/", temp.resolve("a.jar"))).containsExactly(folder);
        assertThat(folder.resolve("shop/data.csv")).hasContent("1");
    }

    @Test
    void entryThatEscapesIsRefused() throws IOException {
        Path jar = Fixtures.jar(temp.resolve("a.jar"), Map.of("python/", "", "python/../../../out.py", ""));

        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> resolve("classpath:python/", jar))
                .withMessageContaining("points outside");
        assertThat(temp.resolve("out.py")).doesNotExist();
    }

    @Test
    void foldersOnDiskAreUsedInPlace() throws IOException {
        Path folder = Files.createDirectory(temp.resolve("my modules"));

        assertThat(resolve(folder.toString())).containsExactly(folder);
        assertThat(resolve("file:" + folder)).containsExactly(folder);
        assertThat(resolve(folder.toUri().toString())).containsExactly(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"classpath:scripts/", "file:no-such-folder", "no-such-folder"})
    void onlyTheDefaultMayBeMissing(String location) throws IOException {
        assertThat(resolve("classpath:python/")).isEmpty();
        assertThatExceptionOfType(PythonEnvironmentException.class)
                .isThrownBy(() -> resolve(location))
                .withMessage("There is no folder of Python modules at '" + location + "'.");
    }
}
