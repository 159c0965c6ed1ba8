"""A module that leaves a task on its event loop."""

import asyncio
from pathlib import Path

ticks = []
tasks = set()


async def _tick(note):
    try:
        while True:
            await asyncio.sleep(0.005)
            ticks.append(1)
            if len(ticks) == 20:
                Path(note).write_text("ticking")
    finally:
        await asyncio.sleep(0.01)
        Path(note).write_text("cancelled")


async def start(note):
    ticks.clear()
    tasks.add(asyncio.create_task(_tick(note)))


def count():
    return len(ticks)


async def later(callback, seconds, then_spin):
    async def work():
        await asyncio.sleep(seconds)
        callback()
        while then_spin:
            pass

    tasks.add(asyncio.create_task(work()))


async def nap(seconds):
    await asyncio.sleep(seconds)
