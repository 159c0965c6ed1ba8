"""A thread that works for a lane while that lane is busy in Java. Its jobs must run none of the application's code.

There is one for the process, as there is one GIL. Threads that come and go with each job were measured to gain nothing.
"""

import os
from _thread import allocate_lock, start_new_thread
from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any

_SEVERAL_CORES = (len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1) > 1

_jobs: SimpleQueue[tuple[list[Callable[[], Any]], SimpleQueue[Any]]] = SimpleQueue()
_running = allocate_lock()
_started = False


class Job:
    """Work that the helper has taken."""

    def __init__(self, outcome: SimpleQueue[Any]) -> None:
        self._outcome: SimpleQueue[Any] | None = outcome

    def result(self) -> Any:
        """Waits for it. It is given out once."""
        assert self._outcome is not None
        waited_for, self._outcome = self._outcome, None
        outcome = waited_for.get()
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome

    def __del__(self) -> None:
        # Waiting makes this thread the last to hold the values, so their finalizers run where they expect to.
        # The limit is for a cycle collection that brings the helper itself here.
        if self._outcome is not None:
            with suppress(Empty):
                self._outcome.get(timeout=1)


def offer(work: Callable[[], Any]) -> Job | None:
    """None if the helper has other work, so that no caller waits for another's."""
    global _started
    if not _SEVERAL_CORES or _running.locked() or not _jobs.empty():
        return None
    if not _started:
        try:
            start_new_thread(_serve, ())
        except RuntimeError:  # no more threads may start
            return None
        _started = True
    outcome: SimpleQueue[Any] = SimpleQueue()
    _jobs.put(([partial(copy_context().run, work)], outcome))
    return Job(outcome)


def _serve() -> None:
    while True:
        _run(*_jobs.get())


def _run(work: list[Callable[[], Any]], outcome: SimpleQueue[Any]) -> None:
    """The work comes in a list, so that nothing here still holds it or its result once the caller may go on."""
    with _running:
        try:
            outcome.put(work.pop()())
        except BaseException as error:
            outcome.put(error)
