"""The event loop of a command."""

import asyncio
import signal
import threading
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any, TypeVar

from binance_async.cli.exits import Terminated

T = TypeVar("T")


def run_async(work: Coroutine[Any, Any, T], *, must_finish: bool = False) -> T:
    """Run on uvloop if it is installed. Ctrl-C and SIGTERM cancel the work, so it can tidy up.

    A second Ctrl-C ends the process at once, unless the work ``must_finish``: then it is one more
    cancellation, and so is the loss of the terminal.
    """
    names = ("SIGTERM", "SIGINT", "SIGHUP") if must_finish else ("SIGTERM",)
    terminated = False

    async def guarded() -> T:
        task = asyncio.current_task()

        def terminate() -> None:
            nonlocal terminated
            terminated = True
            if task is not None:
                task.cancel()

        if threading.current_thread() is threading.main_thread():
            with suppress(NotImplementedError):  # Windows' loops take no signal handlers.
                for name in names:
                    asyncio.get_running_loop().add_signal_handler(getattr(signal, name), terminate)
        return await work

    try:
        with asyncio.Runner(loop_factory=_loop_factory()) as runner:
            return runner.run(guarded())
    except asyncio.CancelledError:
        if terminated:
            raise Terminated from None
        raise


def _loop_factory() -> Callable[[], asyncio.AbstractEventLoop] | None:
    try:
        import uvloop
    except ImportError:
        return None
    return uvloop.new_event_loop
