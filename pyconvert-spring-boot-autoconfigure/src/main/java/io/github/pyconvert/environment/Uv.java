package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

/** Commands of uv. */
record Uv(Path program, BuildSteps steps) {

    static final String FOLDER = "uv";

    private static final String REQUIREMENT = "uv>=0.13,<0.14";

    /** The uv on the PATH, or else one that pip fetches into the cache. */
    static Uv find(Cache cache, Installation base, BuildSteps steps, String indexOptions) throws IOException {
        List<Path> onPath = steps.host().find("uv");
        if (!onPath.isEmpty()) {
            return new Uv(onPath.get(0), steps);
        }
        String program = steps.host().isWindows() ? "tool/bin/uv.exe" : "tool/bin/uv";
        String key =
                new Digest().add(REQUIREMENT).add(System.getProperty("os.arch")).finish();
        return new CacheEntry(cache, FOLDER + "/" + key, "the copy of uv")
                .obtain(
                        build -> {
                            Path scratch = build.resolve("scratch");
                            Path tool = build.resolve("tool");
                            ProcessBuilder pip = Pip.forTool(
                                    steps,
                                    base,
                                    scratch,
                                    "install",
                                    "--no-user",
                                    "--prefix=",
                                    "--target=" + tool,
                                    "--only-binary=uv",
                                    REQUIREMENT);
                            steps.install(
                                    "Fetching uv with pip",
                                    pip,
                                    indexOptions,
                                    scratch,
                                    "Put uv on the PATH, or mend what pip reports");
                            Cache.discard(scratch);
                            return tool;
                        },
                        build -> new Uv(build.resolve(program), steps));
    }

    ProcessBuilder install(Path venv) {
        return into(venv, steps.command(program, "pip", "install"));
    }

    /** Installs what the file in the folder says, without the project itself, its extras or its groups. */
    ProcessBuilder install(Path venv, ProjectFile file, Path folder) {
        ProcessBuilder command;
        if (file.name().equals("uv.lock")) {
            command = into(
                    venv,
                    steps.command(
                            program, "sync", "--frozen", "--inexact", "--no-default-groups", "--no-install-project"));
            command.environment().put("UV_PROJECT_ENVIRONMENT", venv.toString());
            command.environment().keySet().removeAll(Set.of("UV_LOCKED", "UV_PROJECT"));
        } else {
            command = install(venv);
            command.command().addAll(List.of("-r", file.name()));
        }
        if (file.hasLocalPackages()) {
            // uv would reuse its build of a local project whose code has changed.
            command.command().add("--reinstall");
        }
        return command.directory(folder.toFile());
    }

    /** Files are copied, because links would let a change in uv's cache reach the environment. */
    private ProcessBuilder into(Path venv, ProcessBuilder command) {
        command.command().addAll(List.of("--python", steps.host().pythonIn(venv).toString(), "--no-python-downloads"));
        command.command().addAll(List.of("--link-mode=copy", "--no-progress", "--color=never"));
        return command;
    }
}
