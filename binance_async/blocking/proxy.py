"""Stands in for any object that lives on the client's loop, and waits where that would await."""

from collections.abc import AsyncIterable, Callable, Iterator
from contextlib import AbstractAsyncContextManager, suppress
from functools import cache, partial, wraps
from typing import Any, Self

from binance_async.blocking.worker import Worker
from binance_async.live.history.pager import History
from binance_async.live.streams.market import NamedStreams
from binance_async.session.api import Api
from binance_async.session.prepared import PreparedOrder

_LIVE = (Api, History, NamedStreams, PreparedOrder, AsyncIterable, AbstractAsyncContextManager)


@cache
def is_live(kind: type) -> bool:
    """Whether objects of that class may be used on the loop only, unlike replies and other data."""
    return issubclass(kind, _LIVE)


class Blocking:
    def __init__(self, target: Any, worker: Worker) -> None:
        self._target = target
        self._worker = worker

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        target = self._target
        if name == "close" and hasattr(target, "aclose"):
            name = "aclose"
        if callable(getattr(type(target), name, None)):
            return self._method(getattr(target, name))
        value = self._wrap(self._worker.read(partial(getattr, target, name)))
        if isinstance(value, Blocking):  # A product or a part of one, which never changes.
            vars(self)[name] = value
        return value

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("_"):
            raise AttributeError(f"{name} cannot be set")
        super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return [name for name in dir(self._target) if not name.startswith("_")]

    def __repr__(self) -> str:
        return self._worker.read(self._target.__repr__)  # type: ignore[no-any-return]

    def _method(self, method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def blocking(*args: Any, **kwargs: Any) -> Any:
            return self._wrap(self._worker.call(partial(method, *args, **kwargs)))

        return blocking

    def _wrap(self, value: Any) -> Any:
        if value is self._target:
            return self
        kind: type = type(value)
        return _proxy_class(kind)(value, self._worker) if is_live(kind) else value


class _Context(Blocking):
    def __enter__(self) -> Any:
        return self._wrap(self._worker.call(self._target.__aenter__))

    def __exit__(self, *exc_info: Any) -> Any:
        return self._worker.call(partial(self._target.__aexit__, *exc_info))


class _Iterable(Blocking):
    def __iter__(self) -> Iterator[Any]:
        # A book's iterator yields the book.
        for _ in _Iterator(self._worker.read(self._target.__aiter__), self._worker):
            yield self


class _Iterator(Blocking):
    def __iter__(self) -> Self:
        return self

    def __next__(self) -> Any:
        with suppress(StopAsyncIteration):
            return self._worker.next_of(self._target)
        raise StopIteration


@cache
def _proxy_class(kind: type) -> type[Blocking]:
    """Python looks for ``with`` and ``for`` on the class, so each kind of target needs its own."""
    bases: list[type] = [_Context] if hasattr(kind, "__aenter__") else []
    if hasattr(kind, "__aiter__"):
        bases.append(_Iterator if hasattr(kind, "__anext__") else _Iterable)
    return type(kind.__name__, (*bases, Blocking), {"__doc__": kind.__doc__})
