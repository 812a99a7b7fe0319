"""``BlockingClient``: a ``Client`` behind a proxy, on a thread of its own."""

import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from binance_async.blocking.proxy import Blocking
from binance_async.blocking.worker import Worker
from binance_async.client import Client
from binance_async.core.auth.environment import settings_from_env
from binance_async.orders.tracker import tracker_of


class BlockingClient(Blocking):
    """Takes ``Client``'s arguments and has its members, with ``with`` and ``for`` and no ``await``.

    It runs one event loop in a thread of its own, so streams and books stay current while the
    caller sleeps. Any thread may call it, also one that runs a loop. Callbacks and hooks run on
    the client's thread, and so cannot make a call that waits.

    Ctrl-C cancels a call, unless a write has left. Then it waits for the outcome, and raises a
    ``KeyboardInterrupt`` whose ``outcome`` is the result or the error. A second Ctrl-C stops that.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        client = Client(*args, **kwargs)
        super().__init__(client, Worker(client.close, tracker_of(client._wiring)))

    @classmethod
    def from_env(cls, env_file: str | Path | None = None, **overrides: Any) -> Self:
        """As ``Client.from_env``."""
        return cls(**settings_from_env(env_file, overrides))

    def with_options(self, **options: Any) -> Self:
        """A view with other options on the same connections. Closing either closes both."""
        view = object.__new__(type(self))
        Blocking.__init__(view, self._target.with_options(**options), self._worker)
        return view

    @contextmanager
    def halt_on_exit(self, *args: Any, **kwargs: Any) -> Iterator[Any]:
        """As ``Client.halt_on_exit``. In the main thread, SIGTERM raises ``SystemExit(143)``."""
        # Signals reach the main thread only, so the client's own thread cannot listen for them.
        block = self._method(self._target.halt_on_exit)(*args, **kwargs)
        with _sigterm_exits(), block:
            yield block

    def close(self) -> None:
        """End every stream and socket, and the thread. That also happens when the program ends."""
        self._worker.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return repr(self._target).replace("Client", type(self).__name__, 1)


@contextmanager
def _sigterm_exits() -> Iterator[None]:
    earlier = signal.getsignal(signal.SIGTERM)
    if threading.current_thread() is not threading.main_thread() or earlier is not signal.SIG_DFL:
        yield  # A program's own handler stays.
        return
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, earlier)
