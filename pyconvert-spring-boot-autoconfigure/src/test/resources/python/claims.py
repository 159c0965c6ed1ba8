"""Each call claims a context variable, a lock and a sqlite transaction, and reports the other claims it can reach."""

import asyncio
import sqlite3
import threading
import time
from contextlib import contextmanager
from contextvars import ContextVar

current = ContextVar("current", default=None)
locks = {}
local = threading.local()


def _connection():
    if not hasattr(local, "connection"):
        local.connection = sqlite3.connect(":memory:", isolation_level=None)
        local.connection.execute("create table claims(token)")
    return local.connection


def _reachable():
    seen = {f"context {current.get()}"} if current.get() else set()
    for token, lock in list(locks.items()):
        if lock._is_owned():
            seen.add(f"lock {token}")
    return seen | {f"row {token}" for (token,) in _connection().execute("select token from claims")}


@contextmanager
def _claim(token, seen):
    seen |= _reachable()
    current.set(token)
    connection = _connection()
    with locks.setdefault(token, threading.RLock()):
        connection.execute(f"savepoint '{token}'")
        try:
            connection.execute("insert into claims values (?)", (token,))
            yield
            seen |= (now := _reachable())
            assert {f"context {token}", f"lock {token}", f"row {token}"} <= now, f"{token} has lost its own claim"
        finally:
            connection.execute(f"rollback to '{token}'")
            connection.execute(f"release '{token}'")
            del locks[token]


def call(token, callback):
    seen = set()
    with _claim(token, seen):
        callback()
    return seen


def linger(token):
    with _claim(token, set()):
        while True:
            time.sleep(0.001)


async def coroutine(token, callback):
    seen = {f"context {current.get()}"} if current.get() else set()
    current.set(token)
    await asyncio.sleep(0.002)
    await asyncio.to_thread(callback)
    assert current.get() == token
    return seen


def items(token, claims_thread):
    """In a worker process, streams share the main thread, so there it claims only the context."""
    if not claims_thread:
        current.set(token)
        for _ in range(3):
            yield {f"context {current.get()}"}
        return
    with _claim(token, set()):
        for _ in range(3):
            yield _reachable()
