"""A model that is read from a file, and that notes what happens to it in a journal beside that file."""

import os
import threading
import time
from pathlib import Path

_local = threading.local()


class Model:
    def __init__(self, file, extra=None):
        self.journal = file.with_name("journal")
        self.extra = extra
        self.limit = 0
        self.note("loading")
        time.sleep(0.03)
        text = file.read_text()
        if text == "crash":
            os._exit(3)
        if text == "once" and self.journal.read_text().count("loading") > 1:
            raise MemoryError("there is room for only one")
        self.number = 0 if text == "once" else int(text)
        self.note("loaded")

    def note(self, event):
        with open(self.journal, "a") as journal:
            print(event, os.getpid(), file=journal)

    def version(self):
        return self.number

    def pid(self):
        time.sleep(0.05)
        return os.getpid()

    def thread(self):
        return threading.get_ident()

    def swap_local(self, value):
        last, _local.value = getattr(_local, "value", ""), value
        return last

    def native_thread(self):
        return threading.get_native_id()

    def settings(self):
        return {"limit": self.limit}

    def described(self):
        return repr(self.extra)

    def cut(self, text, limit):
        """As a tokenizer does, it keeps a call's settings in itself."""
        self.limit = limit
        time.sleep(0.0005)
        return text[: self.limit]

    def version_of(self, other):
        return other.version()

    def count(self):
        yield from range(10**9)

    def close(self):
        self.note("closed")

    def __del__(self):
        if hasattr(self, "number"):
            self.note("freed")


def load(file: Path, extra=None):
    return Model(file, extra)


def load_slowly(file: Path, seconds: float):
    time.sleep(seconds)
    return Model(file)


async def load_later(file: Path):
    return Model(file)


def version_and_pid(model):
    return [model.version(), model.pid()]


def nothing():
    return None


def totaller():
    def total(values: tuple[int, ...]):
        return f"{type(values).__name__} {sum(values)}"

    return total
