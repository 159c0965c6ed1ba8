"""A worker process, from its start to its end."""

import faulthandler
import os
import shutil
import signal
import sys
import threading
import time
from contextlib import suppress

from _pyconvert.runtime import logs
from _pyconvert.runtime.pool import cancellation, imports
from _pyconvert.runtime.process import link
from _pyconvert.runtime.wire import gate

# Nobody else has a use for it, and it does nothing by default.
_WAKE = signal.SIGURG


def main(folder: str) -> None:
    os.setsid()
    _start_guardian(folder)
    faulthandler.enable(2)
    signal.signal(_WAKE, cancellation.wake)
    path = os.path.join(folder, "socket")
    calls, control = link.Link(path), link.Link(path)
    threading.Thread(target=_stop_on_request, args=(control,), name="pyconvert-control", daemon=True).start()
    link.connect_gate(path, calls)
    imports.install()
    logs.install()
    with suppress(link.Closed):
        calls.serve()
    gate.connect(None)


def resident_bytes() -> int:
    try:
        with open("/proc/self/statm") as sizes:
            return int(sizes.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
    except OSError:
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _start_guardian(folder: str) -> None:
    """Kills this process's whole group once Java's end of standard input closes, however the JVM or this process ends.

    It is a process, since native code may keep the GIL from a thread, and nobody's child, so `os.wait` never sees it.
    """
    child = os.fork()
    if not child:
        if not os.fork():
            os.closerange(1, 3)
            while os.read(0, 1):
                pass
            shutil.rmtree(folder, ignore_errors=True)
            # multiprocessing's resource tracker ignores this one, and removes shared memory once the rest have gone.
            signal.signal(signal.SIGTERM, signal.SIG_IGN)
            os.killpg(0, signal.SIGTERM)
            time.sleep(0.5)
            os.killpg(0, signal.SIGKILL)
        os._exit(0)
    os.waitpid(child, 0)
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)


def _stop_on_request(control: link.Link) -> None:
    with suppress(link.Closed):
        while True:
            threading.Thread(target=_stop, args=control.next_stop(), name="pyconvert-stop", daemon=True).start()


def _stop(thread: int, absorbed: int) -> None:
    def wanted(_: object = None) -> bool:
        return link.absorbed.get(thread, 0) == absorbed

    pause, reported = 0.001, ""
    while wanted():
        place = cancellation.try_to_stop(thread, absorbed, wanted)
        if thread == threading.main_thread().ident and cancellation.is_pending(thread):
            signal.pthread_kill(thread, _WAKE)
        if place != reported and pause > 0.01:
            reported = place
            with suppress(RuntimeError):
                gate.call("stuckAt", place)
        time.sleep(pause)
        pause = min(1.2 * pause, 0.05)
