"""Sees each module being loaded, wherever the import is: at start-up or deep inside a call."""

import sys
from collections.abc import Callable
from threading import get_ident
from typing import Any

from _pyconvert.runtime.pool import contexts

# The thread that loaded each module.
loaded_on: dict[str, int] = {}

_adjustments: dict[str, Callable[[Any], None]] = {}
_machinery: Any = sys.modules["_frozen_importlib"]
_original = _machinery._load_unlocked


def _load_unlocked(spec: Any) -> Any:
    before = contexts.snapshot()
    module = _original(spec)
    contexts.share_since(before, importing=True)
    loaded_on[spec.name] = get_ident()
    if spec.name in _adjustments:
        _adjustments[spec.name](module)
    return module


def after(name: str, adjust: Callable[[Any], None]) -> None:
    """Adjusts a module once it is loaded, without loading it."""
    _adjustments[name] = adjust
    if name in sys.modules:
        adjust(sys.modules[name])


def _keep_threads_real(monkey: Any) -> None:
    """Calls arrive on real threads, and wait for each other with real locks."""
    patch_all = monkey.patch_all

    def refuse(*_: Any, **__: Any) -> None:
        raise RuntimeError(
            "gevent cannot replace Python's threads here, since pyconvert runs its calls on real ones."
            " Use gevent.monkey.patch_all(thread=False)"
        )

    def patch_the_rest(*arguments: Any, **options: Any) -> Any:
        threads = arguments[4] if len(arguments) > 4 else options.get("thread", True)
        return (refuse if threads else patch_all)(*arguments, **options)

    monkey.patch_thread, monkey.patch_all = refuse, patch_the_rest


def install() -> None:
    after("gevent.monkey", _keep_threads_real)
    # Tracebacks and warnings leave out the frames that have this file name.
    _load_unlocked.__code__ = _load_unlocked.__code__.replace(co_filename=_original.__code__.co_filename)
    _machinery._load_unlocked = _load_unlocked
