"""Code that was written for one main thread."""

import asyncio
import contextvars
import decimal
import io
import logging
import sqlite3
import threading
import time

decimal.getcontext().rounding = decimal.ROUND_HALF_UP
user = contextvars.ContextVar("user")
user.set("nobody")
events = []


def rounded(text):
    time.sleep(0.002)
    return decimal.Decimal(text).quantize(decimal.Decimal("0.01"))


def become(name):
    before = f"{user.get()} {decimal.getcontext().prec}"
    user.set(name)
    decimal.getcontext().prec = 3
    time.sleep(0.002)
    return f"{before} {user.get()}"


def import_as(name):
    user.set(name)
    import builds_on_context  # noqa: F401

    return user.get()


def third():
    time.sleep(0.001)
    return str(decimal.Decimal(1) / 3)


def thirds(digits):
    token = user.set("generator")
    try:
        with decimal.localcontext() as context:
            context.prec = digits
            while True:
                yield third()
    finally:
        user.reset(token)
        events.append("reset")


async def thirds_later(digits):
    with decimal.localcontext() as context:
        context.prec = digits
        while True:
            await asyncio.sleep(0)
            yield third()


def _cursor(count):
    connection = sqlite3.connect(":memory:")
    return connection.execute("with n(i) as (select 1 union select i + 1 from n limit ?) select i from n", [count])


def rows(count):
    for (number,) in _cursor(count):
        time.sleep(0.0005)
        yield number


def rows_of_open_cursor(count):
    return (number for (number,) in _cursor(count))


class _Raw(io.RawIOBase):
    def __init__(self, count):
        self.cursor = _cursor(count)

    def readable(self):
        return True

    def readinto(self, buffer):
        time.sleep(0.0005)
        for (number,) in self.cursor:
            buffer[0] = number
            return 1
        return 0


def file_of_rows(count):
    return io.BufferedReader(_Raw(count), 1)


def meeting(barrier):
    def items(place):
        yield place[0].wait(20)

    return items([barrier])


def total(numbers):
    return sum(numbers)


def lazily_imported():
    import lazily_set

    return lazily_set.level.get()


def old_style_async():
    return asyncio.get_event_loop().run_until_complete(asyncio.sleep(0.002, threading.get_ident()))


def apply(function):
    return function()


async def apply_later(function):
    await asyncio.sleep(0.001)
    return function()


async def applications(function):
    yield function()


def apply_in_thread(function):
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(1) as threads:
        return threads.submit(function).result()


def log(text):
    logging.getLogger("stateful").info(text)
    print(text)


async def log_later(text):
    await asyncio.sleep(0.001)
    log(text)


async def nap(seconds):
    await asyncio.sleep(seconds)
    return seconds


async def run_away(in_child):
    async def spin():
        while True:
            pass

    await (asyncio.gather(spin()) if in_child else spin())


async def block_loop(seconds):
    time.sleep(seconds)


async def clean_up_slowly():
    try:
        await asyncio.sleep(600)
    finally:
        until = time.monotonic() + 0.4
        while time.monotonic() < until:
            pass
        events.append("cleaned")
