"""A block that halts the client however it ends."""

import asyncio
import logging
import signal
import threading
from collections.abc import Callable, Coroutine
from typing import Any, Self

from binance_async.core.errors import ConfigError
from binance_async.orders.halt import HaltReport

logger = logging.getLogger("binance_async.session")

# Blocks may overlap in any way, so they share the handlers: the first in installs them, and the
# last out puts the earlier ones back.
_blocks: list["HaltOnExit"] = []
_earlier: dict[int, Any] = {}


class HaltOnExit:
    """For ``async with``. Once the block has ended, ``report`` is that of its halt."""

    def __init__(
        self, stop: Callable[[], None], halt: Callable[[], Coroutine[Any, Any, HaltReport]]
    ) -> None:
        self.report: HaltReport | None = None
        self._stop = stop
        self._halt = halt
        self._loop: asyncio.AbstractEventLoop | None = None
        #: The task to interrupt, until the halt begins.
        self._body: asyncio.Task[Any] | None = None
        self._signal: int | None = None
        self._cancels = 0

    async def __aenter__(self) -> Self:
        if self._loop is not None:
            raise ConfigError("call halt_on_exit() once for each block")
        self._loop = asyncio.get_running_loop()
        self._body = asyncio.current_task()
        if threading.current_thread() is threading.main_thread():
            _listen(self)
        return self

    async def __aexit__(self, *_: object) -> None:
        body, self._body = self._body, None
        try:
            cancellation = await self._halt_whatever_happens()
        finally:
            _stop_listening(self)
        if self._signal is not None:
            for _each in range(self._cancels if body else 0):
                body.uncancel()  # type: ignore[union-attr]
            raise _ending(self._signal) from None
        if cancellation is not None:
            raise cancellation

    async def _halt_whatever_happens(self) -> asyncio.CancelledError | None:
        """Return any cancellation that had to wait."""
        cancellation = None
        self._stop()
        while self.report is None:
            halting = asyncio.create_task(self._halt(), name="binance_async halt")
            while not halting.done():
                try:
                    await asyncio.wait([halting])
                except asyncio.CancelledError as error:
                    cancellation = error
            # A loop that is shutting down cancels every task, this one too. Then it starts again.
            if not halting.cancelled():
                self.report = halting.result()
        return cancellation

    def _interrupt(self, number: int) -> None:
        self._signal = self._signal or number
        if self._body is None:
            logger.warning("still halting: the program ends once its orders are dealt with")
            return
        self._stop()
        if not self._body.cancel():
            # Another task runs the block. Ending the loop's run gets that one cancelled.
            raise _ending(number)
        self._cancels += 1


def _ending(number: int) -> BaseException:
    return KeyboardInterrupt() if number == signal.SIGINT else SystemExit(128 + number)


def _on_signal(number: int, _: object) -> None:
    for block in _blocks:
        if block._loop is not None and not block._loop.is_closed():
            block._loop.call_soon_threadsafe(block._interrupt, number)


def _listen(block: HaltOnExit) -> None:
    for number in () if _blocks else (signal.SIGINT, signal.SIGTERM):
        # An ignored signal stays ignored. A handler that is not Python's could not be put back.
        if signal.getsignal(number) not in (signal.SIG_IGN, None):
            _earlier[number] = signal.signal(number, _on_signal)
    _blocks.append(block)


def _stop_listening(block: HaltOnExit) -> None:
    if block in _blocks:
        _blocks.remove(block)
        while _earlier and not _blocks:
            number, handler = _earlier.popitem()
            if signal.getsignal(number) is _on_signal:  # Otherwise the program has set its own.
                signal.signal(number, handler)
