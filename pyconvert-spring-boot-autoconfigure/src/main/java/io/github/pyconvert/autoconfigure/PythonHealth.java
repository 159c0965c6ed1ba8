package io.github.pyconvert.autoconfigure;

import io.github.pyconvert.runtime.ProcessStatus;
import io.github.pyconvert.runtime.PythonRuntime;
import io.github.pyconvert.runtime.pool.PoolStatus;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the health indicator says. It never enters Python, so it answers even when Python does not. */
record PythonHealth(String status, Map<String, Object> details) {

    static PythonHealth of(PythonRuntime runtime) {
        PoolStatus pool = runtime.status();
        List<ProcessStatus> processes = runtime.processes();
        Map<String, Object> details = new LinkedHashMap<>();
        details.put("version", runtime.environment().version());
        details.put("size", pool.size());
        details.put("running", pool.running());
        details.put("queued", pool.queued());
        details.put("stuck", pool.stuck());
        details.put("stuckCode", pool.stuckCode());
        if (!processes.isEmpty()) {
            details.put("processes", processes);
        }
        Map<String, PythonHealth> groups = new LinkedHashMap<>();
        runtime.groups().forEach((name, group) -> groups.put(name, of(group)));
        if (!groups.isEmpty()) {
            details.put("groups", groups);
        }
        boolean serving = pool.serving() && groups.values().stream().allMatch(group -> group.status.equals("UP"));
        return new PythonHealth(serving ? "UP" : "DOWN", details);
    }
}
