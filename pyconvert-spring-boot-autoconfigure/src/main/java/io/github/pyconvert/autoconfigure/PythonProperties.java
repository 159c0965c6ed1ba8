package io.github.pyconvert.autoconfigure;

import java.io.File;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.core.io.Resource;

/**
 * The {@code pyconvert.python} properties.
 *
 * @param executable Python to use as it is, with Jep and the requirements already installed.
 * @param base Python to build the environment from. By default, the first usable one on the PATH.
 * @param requirements Packages that the application needs, as pip names them.
 * @param requirementsFile A pip requirements file.
 * @param cacheDirectory Folder for built environments and extracted modules. By default, in the user's cache folder.
 * @param path Locations that modules are imported from.
 */
record PythonProperties(
        @Nullable String executable,
        @Nullable String base,
        @DefaultValue List<String> requirements,
        @Nullable Resource requirementsFile,
        @Nullable File cacheDirectory,
        @DefaultValue("classpath:python/") List<String> path) {}
