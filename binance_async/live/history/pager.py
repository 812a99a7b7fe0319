"""History as async iterators: runs the plans of :mod:`.paging` on a product's typed methods."""

from collections.abc import AsyncGenerator, Awaitable, Callable, Sequence
from contextlib import aclosing
from dataclasses import replace
from datetime import datetime
from functools import partial
from math import ceil
from typing import Any, Generic, TypeAlias, TypeVar, get_args, get_type_hints

from binance_async.core.encoding import encode, upper_flag
from binance_async.core.errors import ConfigError, Unavailable
from binance_async.core.numbers import EPOCH, MICROSECONDS_FROM, Time, read_time, to_millis
from binance_async.live.history.columns import bare
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.paging import DAY, HOUR, Paging, Plan, Query, Rows, plan
from binance_async.live.rules_cache import symbol_name
from binance_async.session.api import Api

ApiT = TypeVar("ApiT", bound=Api)
Fetch: TypeAlias = Callable[..., Awaitable[Any]]
Planner: TypeAlias = Callable[[Paging, int, int], Awaitable[Plan]]

_UNITS = {"s": 1000, "m": 60_000, "h": HOUR, "d": DAY, "w": 7 * DAY, "M": 28 * DAY}
# The oldest row kept moves on while a request travels, and a ``start`` of "90 days ago" was
# worked out a moment before it gets here.
_TRAVEL_MS = 10_000
_GRACE_MS = 60_000


def one_of(value: str, choices: Sequence[str], name: str) -> str:
    if value not in choices:
        raise ConfigError(f"{name} must be one of {', '.join(choices)}; not {value!r:.60}")
    return value


def interval_millis(interval: str) -> int:
    """The least length of an interval such as ``5m``."""
    return int(interval[:-1]) * _UNITS[interval[-1]]


def spaced(paging: Paging, interval: str, choices: Sequence[str], name: str = "interval") -> Paging:
    """The paging of rows that come once per ``interval``, as candles do."""
    one_of(interval, choices, name)
    return replace(paging, spacing=interval_millis(interval))


def _to_micros(value: Time, name: str) -> int:
    millis = to_millis(value, name)
    if not 0 <= millis <= MICROSECONDS_FROM:
        raise ConfigError(f"{name} must lie between 1970 and the year 5000, not at {value!r:.60}")
    if isinstance(value, datetime):
        return (value - EPOCH) // EPOCH.resolution
    return int(value) if value > MICROSECONDS_FROM else millis * 1000


def checked_range(start: Time | None, end: Time | None) -> tuple[int | None, int | None]:
    """A caller's range in epoch microseconds."""
    first = None if start is None else _to_micros(start, "start")
    last = None if end is None else _to_micros(end, "end")
    if first is not None and last is not None and first > last:
        raise ConfigError(f"start ({start}) is after end ({end})")
    return first, last


def _row_type(fetch: Fetch, paging: Paging) -> type:
    """The model of an operation's rows, which a table needs even if no row comes."""
    rows = get_type_hints(fetch.func if isinstance(fetch, partial) else fetch)["return"]
    if paging.rows:
        rows = bare(get_type_hints(rows)[paging.rows])
    row: type = get_args(rows)[0]
    return row


async def _usual_plan(paging: Paging, start: int, end: int) -> Plan:
    return plan(paging, start, end)


async def pages(
    steps: Plan, fetch: Callable[[Query], Awaitable[Rows]], microseconds: bool
) -> AsyncGenerator[Rows]:
    """Carry out a plan, and yield its rows a page at a time."""
    reply: Any = None
    while True:
        try:
            step = steps.send(reply)
        except StopIteration:
            return
        except (LookupError, TypeError, ValueError, ArithmeticError):
            raise Unavailable("a row of history came without a readable time or id") from None
        reply = None
        if isinstance(step, dict):
            reply = await fetch(_in_microseconds(step) if microseconds else step)
        else:
            yield step


def _in_microseconds(query: Query) -> Query:
    """An end in milliseconds might leave out the rest of its millisecond."""
    if query.get("end_time", 0) * 1000 <= MICROSECONDS_FROM:
        return query
    query = query | {"end_time": query["end_time"] * 1000 + 999}
    if query["start_time"] * 1000 > MICROSECONDS_FROM:
        query["start_time"] *= 1000
    return query


class History(Generic[ApiT]):
    """The base of each product's ``history``: async iterators over a range, oldest row first.

    ``start`` is inclusive, and left out means as far back as the exchange keeps rows. ``end`` is
    exclusive, and left out means the server's time when the first row is asked for. Both take
    epoch milliseconds or an aware ``datetime``. One page is held at a time.
    """

    def __init__(self, api: ApiT) -> None:
        self._api = api

    def _read(
        self,
        fetch: Fetch,
        paging: Paging,
        start: Time | None,
        end: Time | None,
        planner: Planner = _usual_plan,
        /,
        **filters: Any,
    ) -> HistoryIterator[Any]:
        """Check the arguments now, and return an iterator that sends nothing until it is read."""
        first, last = checked_range(start, end)
        for name, value in filters.items():
            if name.endswith("symbol") and value is not None:
                filters[name] = symbol_name(value)
        encode(filters)
        upper_flag(filters.get("is_isolated"))
        read = self._pages(fetch, paging, first, last, planner, filters)
        return HistoryIterator(read, partial(_row_type, fetch, paging))

    async def _pages(
        self,
        fetch: Fetch,
        paging: Paging,
        first: int | None,
        last: int | None,
        planner: Planner,
        filters: dict[str, Any],
    ) -> AsyncGenerator[Rows]:
        if paging.size_keyword:
            filters = filters | {paging.size_keyword: paging.size}
        first, last = await self._range(paging, first, last)
        if first >= last:
            return
        steps = await planner(paging, first // 1000, -(-last // 1000))
        # Rows that the exchange chose by another time cannot be judged by their own.
        trusted = paging.other_time and not paging.follow_ids

        async def ask(query: Query) -> Rows:
            reply = await fetch(**filters, **query)
            # The list may be left out when there are no rows.
            return (getattr(reply, paging.rows) if paging.rows else reply) or []

        async with aclosing(pages(steps, ask, self._api._session.microseconds)) as reader:
            async for page in reader:
                rows = filter(paging.keep, page) if paging.keep else page
                yield [row for row in rows if trusted or first <= paging.micros(row) < last]

    async def _range(self, paging: Paging, first: int | None, last: int | None) -> tuple[int, int]:
        """The part of a range, in microseconds, in which the exchange can have rows."""
        session = self._api._session
        clock = session.clock
        if paging.kept or last is None or clock.round_trip is None or last > clock.now() * 1000:
            await session.sync.resync(self._api._options)
        now = ceil(clock.now() + clock.uncertainty)
        last = now * 1000 if last is None else min(last, now * 1000)
        if not paging.kept:
            return first or 0, last
        horizon = now - paging.kept
        if (last if first is None else first) < (horizon - _GRACE_MS) * 1000:
            raise ConfigError(
                f"the exchange keeps only {paging.kept // DAY} days of this history, back to "
                f"{read_time(horizon):%Y-%m-%d %H:%M} UTC. Ask for a later range, or leave "
                "start out to get all that there is."
            )
        return max(first or 0, (horizon + _TRAVEL_MS) * 1000), last
