"""A module that works only on the thread that imported it."""

import asyncio
import sqlite3
import threading
import time

connection = sqlite3.connect(":memory:")
connection.execute("create table entries (amount)")
local = threading.local()
local.mode = "set at import"


class Account:
    def count(self):
        return connection.execute("select count(*) from entries").fetchone()[0]


def add(amount):
    connection.execute("insert into entries values (?)", [amount])
    time.sleep(0.001)
    return local.mode


async def add_later(amount):
    await asyncio.sleep(0.001)
    return add(amount)


def amounts():
    yield from (amount for (amount,) in connection.execute("select amount from entries limit 5"))


def accounts():
    return {"main": Account()}


def apply(function):
    return function()


def sleep(seconds):
    time.sleep(seconds)
