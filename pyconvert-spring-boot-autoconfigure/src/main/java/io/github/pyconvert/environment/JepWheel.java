package io.github.pyconvert.environment;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.util.StringUtils;

/** Jep, compiled once for an interpreter and then installed into each of its environments. */
final class JepWheel {

    static final String FOLDER = "jep";

    private static final Log logger = LogFactory.getLog(JepWheel.class);

    private final CacheEntry entry;
    private final Installation base;

    /** The JDK and the patch version are left out of the key, because a built Jep depends on neither. */
    JepWheel(Cache cache, Path interpreter, Installation base) {
        String key = new Digest()
                .add(interpreter.toString())
                .add(base.series())
                .add(System.getProperty("os.arch"))
                .add(Installation.JEP_VERSION)
                .finish();
        this.entry = new CacheEntry(cache, FOLDER + "/" + key, "the build of Jep");
        this.base = base;
    }

    boolean isBuilt() throws IOException {
        return entry.open(JepWheel::wheelIn) != null;
    }

    Path obtain(BuildSteps steps, String indexOptions) throws IOException {
        return entry.obtain(build -> compile(build, steps, indexOptions), JepWheel::wheelIn);
    }

    private Path compile(Path build, BuildSteps steps, String indexOptions) throws IOException {
        Path scratch = build.resolve("scratch");
        Path wheels = build.resolve("wheel");
        // A Jep wheel in pip's cache would load the libpython of whichever installation first built it.
        ProcessBuilder pip = Pip.forTool(
                steps,
                base,
                scratch,
                "wheel",
                "--no-cache-dir",
                "--no-deps",
                "--wheel-dir=" + wheels,
                "jep==" + Installation.JEP_VERSION);
        if (!pip.environment().containsKey("CFLAGS")) {
            // Debugging information is much of the compiler's work.
            String flags = base.fact("compiler.flags") + " -g0";
            pip.environment().put("CFLAGS", flags + precompiledHeader(flags, steps, scratch));
        }
        // The build runs javac and jar six times, each too briefly to gain from an optimising compiler.
        pip.environment().merge("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1", (own, ours) -> own + " " + ours);
        steps.install("Compiling Jep", pip, indexOptions, scratch, "Mend what pip or the compiler reports");
        Cache.discard(scratch);
        return wheels;
    }

    /**
     * The option that spares GCC reading Python.h for each of Jep's 75 files, or nothing. GCC falls back on the header's
     * text if the compiled one does not fit, where other compilers fail.
     */
    private String precompiledHeader(String flags, BuildSteps steps, Path scratch) throws IOException {
        String compiler = base.fact("compiler");
        if (!compiler.matches("\\S*gcc.*")
                || steps.host().isMac()
                || !steps.host().variable("CC").isEmpty()) {
            return "";
        }
        Path header =
                Files.writeString(scratch.resolve("precompiled.h"), "#include \"" + base.fact("headers") + "\"\n");
        // Python.h mentions VERSION, so it has to be defined as Jep's build defines it.
        String options = " -fPIC -DVERSION=\"" + Installation.JEP_VERSION + "\" ";
        ProcessBuilder command =
                steps.command((Object[]) StringUtils.tokenizeToStringArray(compiler + options + flags, " "));
        command.command().add(header.toString());
        try {
            steps.run("Precompiling Python.h", command, "", "");
        } catch (PythonEnvironmentException ex) {
            logger.debug("Jep will be compiled the slower way", ex);
            return "";
        }
        return " -include '" + header.toString().replace("'", "'\\''") + "'";
    }

    private static Path wheelIn(Path build) throws IOException {
        try (Stream<Path> files = Files.list(build.resolve("wheel"))) {
            return files.filter(file -> file.getFileName().toString().matches("jep-.*\\.whl"))
                    .findFirst()
                    .orElseThrow(() -> new IOException(build + " holds no wheel of Jep"));
        }
    }
}
