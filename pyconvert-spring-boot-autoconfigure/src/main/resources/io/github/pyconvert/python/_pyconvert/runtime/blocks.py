"""Runs a block of Java inside `with`."""

from threading import get_ident, main_thread
from typing import Any

from _pyconvert.runtime.callbacks import Token
from _pyconvert.runtime.pool import cancellation, contexts
from _pyconvert.runtime.wire import gate


def is_manager(value: Any) -> bool:
    return hasattr(type(value), "__enter__") or hasattr(type(value), "__aenter__")


def within(manager: Any, block: Token, in_callback: bool, own_thread: bool) -> bool:
    """False if the block's own exception came out again. Java has that one already."""
    asynchronous = _is_asynchronous(manager)
    if asynchronous:
        from _pyconvert.runtime.coroutines import AsyncManager

        manager = AsyncManager(manager, in_callback, own_thread)
    failure = None
    thread = get_ident()
    try:
        if not asynchronous and not (gate.remote and thread == main_thread().ident):
            cancellation.entering.add(thread)
        with manager as value:
            try:
                cancellation.entering.discard(thread)
                with contexts.Shared():
                    block.call("run", value)
            except BaseException as error:
                failure = error
                raise
            finally:
                cancellation.spare()
    except BaseException as error:
        if error is not failure:
            raise
        return False
    finally:
        # Or its traceback would keep this frame, and the manager with it.
        failure = None
        cancellation.entering.discard(thread)
        cancellation.end_sparing()
    return True


def _is_asynchronous(manager: Any) -> bool:
    """Many an asynchronous manager has an `__enter__` too, which only raises to say so."""
    cls = type(manager)
    if not hasattr(cls, "__aenter__"):
        return False
    if not hasattr(cls, "__enter__"):
        return True
    from dis import get_instructions

    code = getattr(cls.__enter__, "__code__", None)
    return code is not None and not any(step.opname.startswith("RETURN") for step in get_instructions(code))
