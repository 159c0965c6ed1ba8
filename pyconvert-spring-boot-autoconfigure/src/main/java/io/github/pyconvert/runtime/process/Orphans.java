package io.github.pyconvert.runtime.process;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.logging.LogFactory;

/**
 * A JVM that is process 1, as in a container, inherits every orphan, and waits for none of them. Those of a worker
 * process, its guardian among them, would stay as zombies.
 */
final class Orphans {

    private Orphans() {}

    /** Waits for whatever the JVM has inherited from the group of a process that has ended. */
    static void reap(long group) {
        if (ProcessHandle.current().children().noneMatch(child -> isInGroup(child.pid(), group))) {
            return;
        }
        try {
            NativeLibrary libc = NativeLibrary.getInstance(Platform.C_LIBRARY_NAME);
            while (libc.getFunction("waitpid").invokeInt(new Object[] {(int) -group, null, 0}) > 0) {
                // The guardian kills the group, so this ends.
            }
        } catch (LinkageError e) {
            LogFactory.getLog(Orphans.class)
                    .warn("The children of an ended Python process stay as zombies. Run the JVM under an init.", e);
        }
    }

    private static boolean isInGroup(long pid, long group) {
        try {
            // After the name, which may hold anything, come the state, the parent and the group.
            String stat = Files.readString(Path.of("/proc/" + pid + "/stat"), StandardCharsets.ISO_8859_1);
            return stat.substring(stat.lastIndexOf(')') + 2).split(" ", 4)[2].equals(String.valueOf(group));
        } catch (IOException goneOrNotLinux) {
            return false;
        }
    }
}
