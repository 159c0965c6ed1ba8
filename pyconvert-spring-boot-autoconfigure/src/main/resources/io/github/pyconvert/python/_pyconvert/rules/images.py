"""Images as their pixels, row by row, in one of Pillow's modes."""

import io
from importlib import import_module
from typing import Any

from _pyconvert.model.names import plain
from _pyconvert.readers import Columns
from _pyconvert.runtime.classes import ABSENT

# The mode that holds each exactly, of those that Java has.
_EXACTLY = {"1": "L", "L": "L", "LA": "RGBA", "P": "RGB", "PA": "RGBA", "RGB": "RGB", "RGBX": "RGB", "RGBA": "RGBA"}


def pixels(images: list[Any]) -> Columns:
    """The mode, the width, the height and the bytes, which are ABSENT if Java has no such mode."""
    return list(map(list, zip(*map(_pixels, images))))


def _pixels(image: Any) -> tuple[Any, ...]:
    if image.mode in ("I;16", "I;16L", "I;16B") and "transparency" not in image.info:
        content = bytearray(image.tobytes())
        if image.mode == "I;16B":
            content[::2], content[1::2] = content[1::2], content[::2]
        return "I;16", *image.size, bytes(content)
    if image.mode not in _EXACTLY:
        return plain(image.mode), *image.size, ABSENT
    image.load()
    see_through = "transparency" in image.info or (image.mode == "P" and image.palette.mode.endswith("A"))
    mode = "RGBA" if see_through else _EXACTLY[image.mode]
    return mode, *image.size, (image if mode == image.mode else image.convert(mode)).tobytes()


def drawn(figures: list[Any]) -> Columns:
    def draw(figure: Any) -> Any:
        file = io.BytesIO()
        figure.savefig(file, format="png", pil_kwargs={"compress_level": 0})
        return import_module("PIL.Image").open(file)

    return pixels(list(map(draw, figures)))
