"""Code that counts on its process behaving as under `python`."""

import ctypes
import os
import signal
import sys
import threading
import time


def alarm_during(callback):
    def ring(*_):
        raise TimeoutError("rang")

    before = signal.signal(signal.SIGALRM, ring)
    assert signal.getsignal(signal.SIGALRM) is ring
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    try:
        callback()
    finally:
        signal.signal(signal.SIGALRM, before)


def print_on_alarms(seconds):
    signal.signal(signal.SIGALRM, lambda *_: print("alarm rang"))
    signal.setitimer(signal.ITIMER_REAL, seconds, seconds)


def raise_on_alarm():
    signal.signal(signal.SIGALRM, lambda *_: 1 / 0)
    signal.setitimer(signal.ITIMER_REAL, 0.2)


def text(size):
    return "x" * size


def fork(how):
    child = os.fork()
    if child:
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if how == "raise":
        raise ValueError("in the child")
    return 0 if how == "return" else sys.exit(3 if how == "exit" else "with a message")


async def fork_later(how):
    return fork(how)


def in_c_locale():
    atof = ctypes.CDLL(None).atof
    atof.restype = ctypes.c_double
    return f"{atof(b'2.75')} {time.strftime('%B', (2024, 3, 1, 0, 0, 0, 0, 1, 0))}"


def variable(name):
    return os.environ.get(name)


def hash_of(value, seconds):
    time.sleep(seconds)
    return hash(value)


def die_in_mid_line():
    print("half a", end="")
    print(" line", end="")
    os._exit(1)


def print_in_thread(line):
    thread = threading.Thread(target=print, args=(line,))
    thread.start()
    thread.join()
