"""A module whose import waits for as long as a file beside it exists. The tests copy it to a folder of their own."""

import os
import socket
import time
from pathlib import Path

HERE = Path(__file__).parent

while (HERE / "hold").exists():
    time.sleep(0.01)
if (HERE / "bind").exists():
    server = socket.socket(socket.AF_UNIX)
    server.bind(f"\0{HERE}")


def pid(seconds):
    time.sleep(seconds)
    return os.getpid()


def pids():
    while True:
        yield os.getpid()


def box():
    return []


def work_natively(started, seconds):
    """Neither a cancellation nor a signal stops it."""
    import ctypes
    import signal

    started()
    signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGURG})
    ctypes.CDLL(None).usleep(int(seconds * 1e6))
