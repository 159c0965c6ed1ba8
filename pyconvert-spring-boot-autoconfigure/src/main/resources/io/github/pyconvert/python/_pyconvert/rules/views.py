"""Readers for files."""

import io
from typing import Any

from _pyconvert.readers import Columns
from _pyconvert.runtime.failures import Refused
from _pyconvert.view.files import is_text


def contents(files: list[Any]) -> Columns:
    """All that is in each file, wherever its position is. The position stays."""

    def one(file: Any) -> Any:
        if file.closed:
            raise Refused("it is closed")
        if isinstance(file, (io.BytesIO, io.StringIO)):
            return file.getvalue()
        if is_text(file) or not (file.seekable() and file.readable()):
            raise Refused("its bytes cannot be read from their start; an InputStream reads what is left")
        position = file.tell()
        try:
            file.seek(0)
            return file.read()
        finally:
            file.seek(position)

    return [list(map(one, files))]
