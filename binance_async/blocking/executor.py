"""Threads for a blocking client's loop, which outlives the main thread."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

T = TypeVar("T")


class DaemonExecutor(ThreadPoolExecutor):
    """A thread for each call, such as a DNS lookup or a write to a recording.

    Python stops its own pools as soon as the main thread ends. Other threads may still be trading
    then, and a forgotten client has yet to close. The base class is only what a loop demands.
    """

    def submit(self, fn: Callable[..., T], /, *args: Any, **kwargs: Any) -> "Future[T]":
        future: Future[T] = Future()

        def run() -> None:
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(fn(*args, **kwargs))
                except BaseException as error:
                    future.set_exception(error)

        try:
            threading.Thread(target=run, name="binance_async executor", daemon=True).start()
        except RuntimeError:  # Since Python 3.12, no thread starts while the interpreter ends.
            run()
        return future
