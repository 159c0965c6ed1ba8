"""State that one caller must not find of another's, and work that only waits."""

import asyncio
import decimal
import os
import sqlite3
import threading
import time
import weakref
from contextvars import ContextVar

user = ContextVar("user", default="nobody")
lock = threading.RLock()
inside = []
accounts = [50, 50]
turn = threading.Lock()
local = threading.local()
database = sqlite3.connect(":memory:", check_same_thread=False)
database.execute("create table rows(name)")


def act_as(name, callback):
    user.set(name)
    decimal.getcontext().prec = 3
    return callback()


async def act_later_as(name, callback):
    return act_as(name, callback)


def act_in_thread(callback):
    results = []
    thread = threading.Thread(target=lambda: results.append(callback()))
    thread.start()
    thread.join()
    return results[0]


async def act_soon_after(seconds, callback):
    await asyncio.sleep(seconds)
    return callback()


def most_at_once(seconds):
    inside.append(None)
    time.sleep(seconds)
    try:
        return len(inside)
    finally:
        inside.pop()


def who():
    return f"{user.get()} {decimal.getcontext().prec}"


def transfer(callback):
    with lock:
        accounts[0] -= 10
        callback()
        accounts[1] += 10


def total():
    with lock:
        return sum(accounts)


def insert(name, callback, keep):
    with lock:
        database.execute("insert into rows values (?)", (name,))
        callback()
        database.commit() if keep else database.rollback()


class Audit:
    def __del__(self):
        insert("audit", int, True)


def audit():
    return Audit()


def count_survivors(callback):
    """Gives the callback objects to close, and says how many are left while this call is still running."""
    alive = weakref.WeakSet()
    for _ in range(20):
        alive.add(thing := threading.Event())
        callback(thing)
    return len(alive)


def rows():
    return [name for (name,) in database.execute("select name from rows")]


def count(size):
    yield from range(size)


async def count_later(size, seconds):
    for number in range(size):
        await asyncio.sleep(seconds)
        yield number


def count_in_turn(size):
    with turn:
        yield from range(size)


def remember(name):
    local.name = name
    for _ in range(3):
        yield local.name


def pid(seconds):
    time.sleep(seconds)
    return os.getpid()


async def nap(seconds):
    await asyncio.sleep(seconds)
    return os.getpid()


def spin():
    while True:
        threading.Event().is_set()


async def spin_later():
    spin()
