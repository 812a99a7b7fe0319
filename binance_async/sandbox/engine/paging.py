"""Pages of history, by id or by time."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Sequence
from typing import Protocol, TypeVar

from ..wire import Params, Refusal, bad_combination


class Timed(Protocol):
    @property
    def time(self) -> int: ...


RowT = TypeVar("RowT", bound=Timed)


def page(
    rows: Sequence[RowT],
    params: Params,
    cursor: str,
    row_id: Callable[[RowT], int],
    *,
    max_span: int | None = None,
    in_time_order: bool = True,
    time: Callable[[RowT], int] = lambda row: row.time,
) -> Sequence[RowT]:
    """Cut the page that a request asks for out of rows in id order.

    Both times are inclusive. A page runs forward from the ``cursor`` parameter or from
    ``startTime``; with neither, it holds the latest rows.
    """
    if cursor == "fromId" and cursor in params and params.timed:
        raise bad_combination()
    first, limit, (start, end) = params.integer(cursor), params.limit(), params.span()
    if max_span and start is not None and end is not None and end - start > max_span:
        hours = max_span // 3_600_000
        raise Refusal(-1127, f"More than {hours} hours between startTime and endTime.")
    since, until = start or 0, 2**63 if end is None else end
    if in_time_order:
        low, high = bisect_left(rows, since, key=time), bisect_right(rows, until, key=time)
    else:
        if params.timed:
            rows = [row for row in rows if since <= time(row) <= until]
        low, high = 0, len(rows)
    if first is not None:
        low = max(low, bisect_left(rows, first, key=row_id))
    elif start is None:
        low = max(low, high - limit)
    return rows[low : min(high, low + limit)]
