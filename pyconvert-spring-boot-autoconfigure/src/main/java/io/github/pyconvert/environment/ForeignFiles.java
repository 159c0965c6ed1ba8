package io.github.pyconvert.environment;

import java.util.Map;
import java.util.Objects;
import org.springframework.core.io.Resource;

/** The files of other package managers. Taken for the name of a package, one of these could install a stranger's code. */
final class ForeignFiles {

    private static final String EXECUTABLE = "set pyconvert.python.executable to the Python that it makes";

    /** An ending alone would not do, since {@code ruamel.yaml} and {@code web.py} are packages. */
    private static final Map<String, String> REMEDIES = Map.of(
            "Pipfile(\\.lock)?", "Run 'pipenv requirements > requirements.txt', and name that file",
            "poetry\\.lock", "Run 'poetry export -o requirements.txt', and name that file",
            "pdm\\.lock", "Run 'pdm export --prod -o requirements.txt', and name that file",
            "pixi\\.(toml|lock)", "Run 'pixi install', and " + EXECUTABLE,
            "[\\w.-]+\\.yml|(environment|env|conda)([._-][\\w.-]*)?\\.yaml",
                    "Run 'conda env create -f' on it, and " + EXECUTABLE,
            "setup\\.(py|cfg)", "Run 'uv pip compile -o requirements.txt' on it, and name that file");

    static final String NAMES = String.join("|", REMEDIES.keySet());

    private ForeignFiles() {}

    static void refuse(Resource file) {
        String name = Objects.toString(file.getFilename(), "");
        REMEDIES.forEach((names, remedy) -> {
            if (name.matches(names)) {
                throw new PythonEnvironmentException(
                        "The Python requirements name " + name + ", which neither pip nor uv installs from.",
                        remedy + ".");
            }
        });
    }
}
