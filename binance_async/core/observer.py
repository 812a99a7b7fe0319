"""Counters and hooks: how a program sees what its client is doing."""

import asyncio
import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from inspect import isawaitable
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from binance_async.core.errors import ConfigError
from binance_async.core.resolution import Resolution

E = TypeVar("E")
logger = logging.getLogger("binance_async")

# The loop holds tasks weakly.
_running_hooks: set[asyncio.Future[Any]] = set()


@dataclass(slots=True)
class Stats:
    """Totals since the client was made."""

    #: Requests sent, the client's own clock probes and lookups included.
    requests: int = 0
    retries: int = 0
    #: Calls that took REST because the WebSocket API could not be had.
    fallbacks: int = 0
    limiter_waits: int = 0
    limiter_wait_seconds: float = 0.0
    #: Replies with status 429 or 418.
    rate_limited: int = 0
    lost_replies: int = 0
    recovered: int = 0
    reconnects: int = 0
    gaps: int = 0
    #: Messages dropped from the queues of readers that fell behind.
    dropped: int = 0
    malformed_frames: int = 0
    unknown_events: int = 0


@dataclass(frozen=True, slots=True)
class CallEvent:
    """A call has ended. ``seconds`` includes its waits, retries and recovery.

    ``transport`` is that of its last attempt, or ``None`` if nothing was sent.
    """

    product: str
    operation: str
    seconds: float
    error: BaseException | None
    transport: Literal["rest", "ws"] | None


@dataclass(frozen=True, slots=True)
class WaitEvent:
    """A call has waited for the limiter."""

    product: str
    operation: str
    seconds: float


@dataclass(frozen=True, slots=True)
class ReconnectEvent:
    """A connection was replaced. A ``planned`` replacement lost nothing."""

    connection: str
    reason: str
    planned: bool


@dataclass(frozen=True, slots=True)
class Gap:
    """Messages of ``streams`` may have been missed."""

    streams: tuple[str, ...]
    reason: str


def call_safely(hook: Callable[[E], object], event: E) -> None:
    """Run a user's callback, plain or async, so that its failure harms nothing else."""
    try:
        result = hook(event)
        if isawaitable(result):
            task = asyncio.ensure_future(result)
            _running_hooks.add(task)
            task.add_done_callback(_hook_done)
    except (Exception, asyncio.CancelledError):  # Nothing is awaited here, so it is the hook's own.
        logger.exception("a hook raised")


def _hook_done(task: asyncio.Future[Any]) -> None:
    _running_hooks.discard(task)
    if not task.cancelled() and task.exception():
        logger.error("a hook raised", exc_info=task.exception())


class Hooks:
    """Callbacks to add to and remove from: ``client.hooks.on_call.append(callback)``.

    A plain callback runs in line, so keep it short; an async one runs as a task. One that raises
    is logged and harms nothing. Assigning a callback, or several, replaces those that were there.
    """

    __slots__ = ("on_call", "on_gap", "on_late_order", "on_reconnect", "on_wait")

    def __init__(self) -> None:
        self.on_call: list[Callable[[CallEvent], object]] = []
        self.on_wait: list[Callable[[WaitEvent], object]] = []
        self.on_reconnect: list[Callable[[ReconnectEvent], object]] = []
        self.on_gap: list[Callable[[Gap], object]] = []
        #: An order has appeared within ten minutes of ``OrderNotPlaced`` or ``"not_done"``.
        self.on_late_order: list[Callable[[Resolution], object]] = []

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        """A pickle from an earlier version lacks the hooks that were added since."""
        for name in self.__slots__:
            setattr(self, name, state[1].get(name, []))

    if not TYPE_CHECKING:  # Or type checkers would let any name be assigned.

        def __setattr__(self, name: str, value: Any) -> None:
            if callable(value):
                value = [value]
            elif value is None:
                value = []
            elif isinstance(value, Iterable) and not isinstance(value, list):
                value = list(value)
            if not isinstance(value, list) or not all(map(callable, value)):
                raise ConfigError(f"hooks.{name} takes a callback, or a list of them")
            super().__setattr__(name, value)


class Observer:
    """Where the parts of one client report to."""

    def __init__(self) -> None:
        self.stats = Stats()
        self.hooks = Hooks()

    def called(self, event: CallEvent) -> None:
        _tell(self.hooks.on_call, event)

    def waited(self, event: WaitEvent) -> None:
        self.stats.limiter_waits += 1
        self.stats.limiter_wait_seconds += event.seconds
        logger.debug("%s waited %.3f s for the limiter", event.operation, event.seconds)
        _tell(self.hooks.on_wait, event)

    def reconnected(self, event: ReconnectEvent) -> None:
        self.stats.reconnects += 1
        level = logging.INFO if event.planned else logging.WARNING
        logger.log(level, "replaced the connection to %s: %s", event.connection, event.reason)
        _tell(self.hooks.on_reconnect, event)

    def late_order(self, order: Resolution) -> None:
        logger.error("the order %s was placed after all, and late", order.client_order_id)
        _tell(self.hooks.on_late_order, order)

    def gap(self, gap: Gap) -> None:
        self.stats.gaps += 1
        more = f" and {len(gap.streams) - 3} more" if len(gap.streams) > 3 else ""
        logger.warning("gap in %s%s: %s", ", ".join(gap.streams[:3]), more, gap.reason)
        _tell(self.hooks.on_gap, gap)


def _tell(hooks: list[Callable[[E], object]], event: E) -> None:
    for hook in tuple(hooks):
        call_safely(hook, event)
