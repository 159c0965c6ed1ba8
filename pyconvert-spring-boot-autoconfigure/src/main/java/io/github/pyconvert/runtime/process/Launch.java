package io.github.pyconvert.runtime.process;

import io.github.pyconvert.environment.PythonEnvironment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.springframework.util.StringUtils;

/**
 * What the processes of one application context or group share.
 *
 * @param group empty for the application's own
 * @param variables what each gets in its environment, besides the JVM's
 * @param keys the counter of their keys
 * @param killAfter how long a call whose time is up may take to stop
 */
public record Launch(
        String group,
        PythonEnvironment environment,
        Path ownPackage,
        Map<String, String> variables,
        AtomicLong keys,
        Duration killAfter) {

    private static final String OPEN_MP = "OMP_NUM_THREADS";

    /** These libraries go by OpenMP's variable where their own is not set, so a user who has set that has set them too. */
    private static final List<String> FOLLOWERS =
            List.of("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "NUMEXPR_NUM_THREADS");

    private static final List<String> OTHERS =
            List.of(OPEN_MP, "VECLIB_MAXIMUM_THREADS", "POLARS_MAX_THREADS", "RAYON_NUM_THREADS");

    /** Left alone, each process would start a thread for every core, and would order its sets in a way of its own. */
    public static Launch of(
            String group,
            PythonEnvironment environment,
            Path ownPackage,
            Map<String, String> given,
            int processes,
            long hashSeed,
            Duration killAfter) {
        Predicate<String> isSet = name -> given.containsKey(name) || StringUtils.hasText(System.getenv(name));
        String share = String.valueOf(Math.max(1, Runtime.getRuntime().availableProcessors() / processes));
        Map<String, String> variables = new HashMap<>();
        OTHERS.forEach(name -> variables.put(name, share));
        if (!isSet.test(OPEN_MP)) {
            FOLLOWERS.forEach(name -> variables.put(name, share));
        }
        variables.put("PYTHONHASHSEED", String.valueOf(hashSeed));
        variables.keySet().removeIf(isSet);
        variables.putAll(given);
        return new Launch(group, environment, ownPackage, Map.copyOf(variables), new AtomicLong(1), killAfter);
    }
}
