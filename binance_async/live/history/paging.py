"""Which requests read a range of history whole and in order. No I/O.

A plan is a generator. It yields a query (a dict) and is sent the reply's rows, or it yields rows
(a list) that are ready for the caller. Times are epoch milliseconds, and ends are exclusive.

The rule behind every plan: a page that is not full holds everything that was asked for. A full
one may be the oldest or the newest part, so it is not used unless that is known.
"""

from collections.abc import Callable, Generator
from dataclasses import dataclass
from enum import Enum, auto
from itertools import count
from typing import Any, TypeAlias

from binance_async.core.errors import BinanceError
from binance_async.core.model import Model
from binance_async.core.numbers import EPOCH, MICROSECONDS_FROM, read_time

HOUR = 3_600_000
DAY = 24 * HOUR
#: 2017-07-01, before Binance's first trade.
OPENING = 1_498_867_200_000

Rows: TypeAlias = list[Any]
Query: TypeAlias = dict[str, int]
Plan: TypeAlias = Generator[Query | Rows, Rows, None]

# A window is sized to fill this much of a page, which leaves room for the pace to vary.
_FILL = 0.8
# Up to this many empty windows cost no more than a search by id would.
_FEW_WINDOWS = 3


class Crowded(BinanceError):
    """More rows share one moment than the exchange lets anyone read."""


class Cursor(Enum):
    """What an operation offers, beside a window of time, to reach further rows."""

    NONE = auto()
    #: The first id wanted. It cannot be sent with times.
    ID = auto()
    #: The last id not wanted, within the window.
    AFTER_ID = auto()
    #: A page number, from 1, within the window.
    PAGE = auto()
    #: A number of rows to skip within the window.
    OFFSET = auto()


@dataclass(frozen=True, slots=True, kw_only=True)
class Paging:
    """How one operation is paged."""

    #: The keys of a row's time and, for an id cursor, of its id.
    time: str | int
    id: str | None = None
    #: The rows in a full page, and the keyword that asks for as many.
    size: int = 1000
    size_keyword: str | None = "limit"
    cursor: Cursor = Cursor.NONE
    cursor_keyword: str = ""
    #: The field of the reply that holds the rows, unless it is a list of them.
    rows: str | None = None
    #: The widest window, and how far back the exchange keeps rows.
    span: int | None = None
    kept: int | None = None
    #: Windows start no earlier. Several operations take a ``startTime`` of 0 for none at all.
    since: int = OPENING
    #: The exchange promises that a full page is the oldest part of its window.
    oldest: bool = False
    newest_first: bool = False
    #: Rows are at least this far apart, as candles are.
    spacing: int = 0
    #: The id cursor reaches all of history, so windows serve only to find the first id.
    follow_ids: bool = False
    #: A window may select rows by another time than ``time``, such as their last update, or one
    #: that is not cut to whole seconds.
    other_time: bool = False
    #: Picks the rows that are wanted, where a page holds another product's too.
    keep: Callable[[Any], bool] | None = None

    def micros(self, row: Model) -> int:
        """A row's time in epoch microseconds, in whichever unit or form it came."""
        value = row.raw[self.time]
        if type(value) is not int:
            if isinstance(value, str) and not value.isdigit():
                return (read_time(value) - EPOCH) // EPOCH.resolution
            value = int(value)
        return value if value > MICROSECONDS_FROM else value * 1000

    def millis(self, row: Model) -> int:
        return self.micros(row) // 1000

    def row_id(self, row: Model) -> int:
        return int(row.raw[self.id])


#: The numbered pages that most records under ``/sapi`` come in.
NUMBERED = Paging(
    time="timestamp",
    size=100,
    size_keyword="size",
    cursor=Cursor.PAGE,
    cursor_keyword="current",
    rows="rows",
    newest_first=True,
)


def plan(paging: Paging, start: int, end: int) -> Plan:
    """Read the rows from ``start`` to ``end``."""
    start = max(start, paging.since)
    if not paging.follow_ids:
        return _by_windows(paging, start, end)
    if start <= OPENING and paging.span and not paging.kept:
        return by_ids(paging, start, end, 0)
    if paging.other_time:
        return _from_earlier_row(paging, start, end)
    return _by_windows(paging, start, end)


def by_ids(paging: Paging, start: int, end: int, low: int) -> Plan:
    """Follow the id cursor. No row that is wanted has an id below ``low``."""
    if start >= end:
        return
    at, rows = yield from _seek(paging, start, low)
    while len(rows) >= paging.size and paging.millis(rows[-1]) < end:
        # Both sides of a trade with oneself have one id, and the page may end between them.
        last = paging.row_id(rows[-1])
        if last <= at:
            raise _stuck(paging)
        yield _within(paging, [row for row in rows if paging.row_id(row) < last], start, end)
        at = last
        rows = yield from _ask_from(paging, at)
    yield _within(paging, rows, start, end)


def _seek(paging: Paging, start: int, low: int) -> Generator[Query, Rows, tuple[int, Rows]]:
    """Find the page in which ``start`` falls, by ever longer strides and then by halving."""
    at, high, stride, page_of_ids = low, None, 0, 0
    while True:
        rows = yield from _ask_from(paging, at)
        if at > low and (not rows or paging.millis(rows[0]) >= start):
            high = at
        elif len(rows) >= paging.size and paging.millis(rows[-1]) < start:
            low = paging.row_id(rows[-1]) + 1
            if low <= at:
                raise _stuck(paging)
            page_of_ids = low - paging.row_id(rows[0])
        else:
            return at, rows
        if high is None:
            at, stride = low + stride, max(stride * 4, page_of_ids)
        else:
            at = low if high - low <= page_of_ids else (low + high) // 2


def _from_earlier_row(paging: Paging, start: int, end: int) -> Plan:
    """Go by id alone, from a row made before ``start``.

    A window that opens at ``start`` would miss an order placed then and updated after it closes.
    """
    rows = yield _window(start - (paging.span or DAY), start)
    low = max((paging.row_id(row) + 1 for row in _within(paging, rows, 0, start)), default=0)
    yield from by_ids(paging, start, end, low)


def _by_windows(paging: Paging, start: int, end: int) -> Plan:
    """Tile the range with windows, each narrow enough for one page."""
    widest = width = paging.span or end - start
    next_id, cuts = 0, _Cuts(paging, end)
    while start < end:
        stop = cuts.stop(start, width)
        query = _window(start, stop)
        if paging.follow_ids and paging.oldest and not paging.span:
            del query["end_time"]  # Binance.US allows only an hour between the two.
        rows = _in_order(paging, (yield query))

        if len(rows) >= paging.size:
            first, last = paging.millis(rows[0]), paging.millis(rows[-1])
            oldest = paging.oldest or 0 <= first - start < paging.spacing
            if oldest and (whole_until := last + bool(paging.spacing)) > start:
                stop = min(stop, whole_until)
            elif stop - start > 1:
                width = cuts.narrow(start, stop, first, last)
                continue
            else:
                yield from _one_instant(paging, start, stop, rows, next_id)
                start, width = stop, widest
                continue

        if not paging.other_time:
            rows = _within(paging, rows, start, stop)
        yield rows
        if rows and paging.cursor is Cursor.ID:
            next_id = paging.row_id(rows[-1]) + 1
        far_to_go = not paging.kept and end - stop > _FEW_WINDOWS * widest
        if paging.follow_ids and stop < end and (rows or far_to_go):
            yield from by_ids(paging, stop, end, next_id)
            return
        width = min(widest, _next_width(paging, rows, start, stop) or widest)
        start = stop


class _Cuts:
    """Where windows should end, as learned from the pages that came full."""

    def __init__(self, paging: Paging, end: int) -> None:
        self._other_time = paging.other_time
        self._stops = [end]  # The nearest is last.
        self._tried_at: int | None = None
        self._newest = False

    def stop(self, start: int, width: int) -> int:
        while self._stops[-1] <= start:
            self._stops.pop()
        return min(self._stops[-1], start + width)

    def narrow(self, start: int, stop: int, first: int, last: int) -> int:
        """A smaller width for a window whose full page ran from ``first`` to ``last``."""
        half = (stop - start) // 2
        if not start <= first <= last < stop or (self._other_time and last == start):
            return half
        # If these are the oldest rows, all before the last of them fit in a page.
        self._newest |= self._tried_at == start
        if not self._newest:
            self._tried_at = start
            return max(1, last - start)
        # They did not, so this server sends the newest, and all after the first of them fit.
        self._stops += [stop, first + 1]
        return min(first + 1 - start, half)


def _next_width(paging: Paging, rows: Rows, start: int, stop: int) -> int | None:
    """How wide a window should nearly fill a page, judging by the last one."""
    if paging.oldest:
        return None
    if rows and paging.spacing:
        return paging.size * paging.spacing
    if len(rows) > paging.size // 2:
        start = min(max(start, paging.millis(rows[0])), stop - 1)
    return max(1, int((stop - start) * _FILL * paging.size / (len(rows) or _FILL)))


def _one_instant(paging: Paging, start: int, stop: int, rows: Rows, next_id: int) -> Plan:
    """Read a window that cannot be narrowed, and whose first page, ``rows``, is full."""
    if paging.cursor is Cursor.NONE:
        raise Crowded(
            f"{paging.size} or more rows have the time {start}, and the exchange offers no way "
            "past the first page of them. Every earlier row was delivered. Ask for less at once, "
            f"such as one symbol, asset or type, or go on from start={stop}."
        )
    if paging.cursor is Cursor.ID:
        yield from by_ids(paging, start, stop, next_id)
        return
    window, keyword = _window(start, stop), paging.cursor_keyword
    if paging.cursor is Cursor.AFTER_ID:
        rows = _in_order(paging, (yield window | {keyword: 0}))
    for pages in count(1):
        yield rows
        if len(rows) < paging.size:
            return
        if paging.cursor is Cursor.AFTER_ID:
            position = max(map(paging.row_id, rows))
        else:
            position = pages + 1 if paging.cursor is Cursor.PAGE else pages * paging.size
        previous, rows = rows, _in_order(paging, (yield window | {keyword: position}))
        if rows == previous:
            raise _stuck(paging)


def _window(start: int, stop: int) -> Query:
    return {"start_time": start, "end_time": stop - 1}


def _ask_from(paging: Paging, first_id: int) -> Generator[Query, Rows, Rows]:
    return sorted((yield {paging.cursor_keyword: first_id}), key=paging.row_id)


def _in_order(paging: Paging, rows: Rows) -> Rows:
    if paging.id:
        rows = sorted(rows, key=paging.row_id)
    elif paging.newest_first:
        rows = rows[::-1]
    return sorted(rows, key=paging.micros)


def _within(paging: Paging, rows: Rows, start: int, end: int) -> Rows:
    return [row for row in rows if start <= paging.millis(row) < end]


def _stuck(paging: Paging) -> BinanceError:
    return BinanceError(
        f"the server ignores {paging.cursor_keyword}, so history cannot be read past this page"
    )
