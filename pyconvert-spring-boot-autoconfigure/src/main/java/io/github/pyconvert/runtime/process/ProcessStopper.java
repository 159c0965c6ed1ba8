package io.github.pyconvert.runtime.process;

import io.github.pyconvert.runtime.wire.Channel;
import io.github.pyconvert.runtime.wire.Origin;
import io.github.pyconvert.runtime.wire.Stopper;

/** Stops code in any worker process, through that process's control socket. */
public final class ProcessStopper implements Stopper {

    @Override
    public String stop(Channel busy, long ticket, Origin caller) {
        return ((ProcessChannel) busy).stop(ticket, caller.overdueAt());
    }

    @Override
    public void wake(Channel idle) {
        ((ProcessChannel) idle).wake();
    }
}
