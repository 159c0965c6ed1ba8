package io.github.pyconvert.runtime.embedded;

import io.github.pyconvert.runtime.wire.LentObjects;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** What Python calls in Java. Public only because Jep looks its methods up by reflection. */
public final class Gate {

    private final LentObjects lent;

    Gate(LentObjects lent) {
        this.lent = lent;
    }

    /** Logs to {@code python.<logger>} at the level that matches Python's. */
    public void log(String logger, int level, String text) {
        Log log = LogFactory.getLog(logger.equals("root") ? "python" : "python." + logger);
        if (level >= 40) {
            log.error(text);
        } else if (level >= 30) {
            log.warn(text);
        } else if (level >= 20) {
            log.info(text);
        } else if (level >= 10) {
            log.debug(text);
        } else {
            log.trace(text);
        }
    }

    /** Leaves no outcome if the object is gone, which Python then reports. */
    public void perform(long object, String operation, int count, long key) {
        try {
            LentObjects.Lent found = lent.get(object);
            if (found != null) {
                found.perform(operation, count, key);
            }
        } catch (RuntimeException e) {
            // Not even the failure could be delivered. Python finds no outcome, and says so.
            LogFactory.getLog(Gate.class).debug("A callback went unanswered", e);
        }
    }
}
