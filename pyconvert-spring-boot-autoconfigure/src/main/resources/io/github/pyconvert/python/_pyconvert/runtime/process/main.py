"""A worker process, from its start to its end."""

import faulthandler
import os
import shutil
import signal
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from _pyconvert.runtime import logs
from _pyconvert.runtime.pool import background, cancellation, imports
from _pyconvert.runtime.process import link, signals, threads
from _pyconvert.runtime.wire import gate


def main(folder: str) -> None:
    os.setsid()
    _start_guardian(folder)
    faulthandler.enable(2)
    calls, control = threads.connect(os.path.join(folder, "socket"))
    signals.install()
    _start("control", _obey, control)
    imports.install()
    background.install()
    logs.install()
    try:
        with suppress(link.Closed):
            calls.serve()
    finally:
        gate.connect(None)
    background.end_own()
    background.end_running()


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
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        if not os.fork():
            os.closerange(1, 3)
            while os.read(0, 1):
                pass
            shutil.rmtree(folder, ignore_errors=True)
            # multiprocessing's resource tracker ignores this one, and removes shared memory once the rest have gone.
            os.killpg(0, signal.SIGTERM)
            time.sleep(0.2)
            with suppress(ProcessLookupError):  # it cannot heed SIGTERM in native code
                os.kill(os.getpgrp(), signal.SIGKILL)
            time.sleep(0.5)
            os.killpg(0, signal.SIGKILL)
        os._exit(0)
    os.waitpid(child, 0)
    nothing = os.open(os.devnull, os.O_RDONLY)
    os.dup2(nothing, 0)
    os.close(nothing)


def _start(name: str, work: Callable[..., None], *arguments: object) -> None:
    while True:
        with suppress(RuntimeError):  # no more threads may start just now
            return threading.Thread(target=work, args=arguments, name=f"pyconvert-{name}", daemon=True).start()
        time.sleep(0.05)


def _obey(control: link.Link) -> None:
    with suppress(link.Closed):
        while True:
            kind, thread, absorbed = control.next_order()
            if kind == link.WAKE:
                background.wake(thread)
            elif kind == link.SPARE:
                _start("spare", threads.serve_as_spare)
            else:
                _start("stop", _stop, thread, absorbed)
    background.wake(threading.main_thread().ident or 0)


def _stop(thread: int, absorbed: int) -> None:
    def wanted(_: object = None) -> bool:
        return link.absorbed.get(thread, 0) == absorbed

    pause, reported = 0.001, ""
    while wanted():
        place = cancellation.try_to_stop(thread, absorbed, wanted)
        if thread == threading.main_thread().ident and cancellation.is_pending(thread):
            signal.pthread_kill(thread, signals.WAKE)
        if place != reported and pause > 0.01:
            reported = place
            with suppress(RuntimeError):
                gate.call("stuckAt", place)
        time.sleep(pause)
        pause = min(1.2 * pause, 0.05)
