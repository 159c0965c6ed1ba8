"""Reads and writes memory for a JVM that is in another process. The keeper holds it in place meanwhile."""

import ctypes


def read(keeper: object, address: int, size: int) -> bytes:
    return ctypes.string_at(address, size)


def write(keeper: object, address: int, data: bytes) -> None:
    ctypes.memmove(address, data, len(data))
