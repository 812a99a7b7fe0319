"""What every method of a product's ``history`` returns."""

import asyncio
from collections import deque
from collections.abc import AsyncGenerator, Callable, Coroutine, Sequence
from contextlib import aclosing, suppress
from types import AsyncGeneratorType
from typing import TYPE_CHECKING, Any, Generic, Self, TypeVar

from binance_async.live.history.frames import Builder, PandasBuilder, PolarsBuilder

if TYPE_CHECKING:
    import pandas
    import polars

RowT = TypeVar("RowT")

# Enough to spread a library's cost for each call, and too few to hold up the loop for long.
_BATCH = 500


class HistoryIterator(AsyncGenerator[RowT, None], Generic[RowT]):
    """An async generator of rows, oldest first, which can also gather them in a data frame."""

    #: Told how many symbols have been searched, and of how many, where rows wait for a search.
    _on_search: Callable[[int, int], None] | None = None

    def __init__(
        self, pages: AsyncGenerator[Sequence[RowT], None], row_type: Callable[[], type]
    ) -> None:
        self._row_type = row_type
        self._page: deque[RowT] = deque()
        self._rows = _rows(pages, self._page)

    def __aiter__(self) -> Self:
        return self

    def __anext__(self) -> Coroutine[Any, Any, RowT]:
        return self._rows.__anext__()

    def asend(self, value: None, /) -> Coroutine[Any, Any, RowT]:
        return self._rows.asend(value)

    def athrow(self, *error: Any) -> Coroutine[Any, Any, RowT]:
        return self._rows.athrow(*error)

    def aclose(self) -> Coroutine[Any, Any, None]:
        """Stop reading. No further request is sent."""
        return self._rows.aclose()

    if not TYPE_CHECKING:

        @property
        def __class__(self):
            """For ``inspect.isasyncgen``. The real type cannot be subclassed."""
            return AsyncGeneratorType

        def __getattr__(self, name):
            """``ag_running`` and the other attributes of a generator."""
            if name.startswith("ag_") or name in ("__name__", "__qualname__"):
                return getattr(self._rows, name)
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

    async def to_pandas(self, *, exact: bool = False) -> "pandas.DataFrame":
        """Read the rows that are left into a pandas frame, with a column for each field.

        Times are in UTC. Amounts are floats, or with ``exact`` ``Decimal`` objects.
        """
        frame: pandas.DataFrame = await self._gather(PandasBuilder(self._row_type(), exact))
        return frame

    async def to_polars(self, *, exact: bool = False) -> "polars.DataFrame":
        """Read the rows that are left into a polars frame, with a column for each field.

        Times are in UTC. Amounts are floats, or with ``exact`` ``Decimal(38, 18)``.
        """
        frame: polars.DataFrame = await self._gather(PolarsBuilder(self._row_type(), exact))
        return frame

    async def _gather(self, builder: Builder) -> Any:
        parts: list[Any] = []
        due: deque[list[RowT]] = deque()
        batch: list[RowT] = []

        def convert() -> None:
            while due:
                parts.append(builder.part(due[0]))
                due.popleft()

        def convert_ahead() -> None:
            with suppress(Exception):  # The batch stays due, and fails again for the caller.
                convert()

        async with aclosing(self._rows) as rows:
            async for row in rows:
                batch += row, *self._page
                self._page.clear()
                if len(batch) >= _BATCH:
                    convert()
                    due.append(batch)
                    batch = []
                    # That is once the next request has left, so the work hides in the wait for it.
                    asyncio.get_running_loop().call_soon(convert_ahead)
        if batch or not (parts or due):
            due.append(batch)
        convert()
        return builder.joined(parts)


async def _rows(
    pages: AsyncGenerator[Sequence[RowT], None], unread: deque[RowT]
) -> AsyncGenerator[RowT, None]:
    """The rest of a page waits in ``unread``, from where a frame takes it in one go."""
    async with aclosing(pages):
        async for page in pages:
            unread.extend(page)
            while unread:
                yield unread.popleft()
