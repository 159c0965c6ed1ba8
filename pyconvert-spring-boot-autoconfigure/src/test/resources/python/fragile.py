"""Code that ends, holds up or inspects its own process."""

import asyncio
import contextlib
import ctypes
import multiprocessing
import os
import signal
import socket
import stat
import subprocess
import threading
import time
from concurrent.futures import Future

if os.path.exists(os.path.join(os.environ.get("FRAGILE", "/nowhere"), "broken")):
    raise ImportError("broken on purpose")

IMPORTED_IN = os.getpid()
ballast = []
futures = []


def pid(seconds=0):
    time.sleep(seconds)
    return IMPORTED_IN


def pids(count):
    return (os.getpid() for _ in range(count))


def pid_of(box):
    if isinstance(box, dict):
        return box["pid"] if "pid" in box else pid_of(box["content"])
    return pid_of(box[0])


def box():
    return {"pid": os.getpid()}


def alarm():
    rang = []
    signal.signal(signal.SIGALRM, lambda *_: rang.append(threading.current_thread().name))
    signal.setitimer(signal.ITIMER_REAL, 0.01)
    time.sleep(0.1)
    with multiprocessing.Pool(1) as pool:
        return [*rang, str(pool.apply(abs, (-1,)))]


def segfault():
    os.write(2, b"last words\n")
    ctypes.string_at(1)


def leave(code):
    os._exit(code)


def hold_the_gil():
    sum(range(10**14))


def sleep():
    time.sleep(600)


def grow(megabytes):
    ballast.append(b"x" * (megabytes << 20))
    return os.getpid()


def write_natively():
    for descriptor in (1, 2):
        os.write(descriptor, bytes(range(256)) * 1000 + b"\n")
    return "intact"


def garble(data, then_exit):
    """Writes to the first socket, which is the channel."""
    for descriptor in range(3, 64):
        with contextlib.suppress(OSError):
            if stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                channel = socket.socket(fileno=os.dup(descriptor))
                channel.sendall(data)
                break
    if then_exit:
        os._exit(0)


def start_children():
    from multiprocessing.shared_memory import SharedMemory

    ballast.append(SharedMemory(create=True, size=10))
    child = multiprocessing.Process(target=time.sleep, args=(600,))
    child.start()
    return f"{os.getpid()} {child.pid} {subprocess.Popen(['sleep', '600']).pid} /dev/shm/{ballast[-1].name}"


async def nap(seconds):
    await asyncio.sleep(seconds)
    return os.getpid()


def apply(function):
    return function()


def promise():
    futures.append(Future())
    return futures[-1]


def promises():
    return {"a": promise(), "b": asyncio.sleep(0.01, 2)}


def echo(value):
    return value


def count(start, size):
    yield from range(start, start + size)


async def echo_soon(value):
    await asyncio.sleep(0)
    return value
