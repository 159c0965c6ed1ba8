"""Reads what a controller was sent."""

import zipfile
from typing import IO, Any

import pandas as pd


def total(file: IO[bytes]) -> int:
    return int(pd.read_csv(file)["units"].sum())


def unzip(file: IO[bytes]) -> dict[str, bytes]:
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in reversed(archive.namelist())}


def whole(data: bytes, more: list[bytes] | None) -> str:
    return repr((data, more))


def describe(file: Any) -> str:
    return f"{file.get_original_filename()} {file.getSize()} {file.read(5)!r} {file.seek(0, 2)}"


def start(file: IO[bytes]) -> tuple[bool, bytes]:
    return file.seekable(), file.read(2)


def walk(file: IO[bytes], steps: list[list[int]]) -> list[tuple[int, bytes]]:
    return [(file.seek(offset, whence), file.read(size)) for offset, whence, size in steps]
