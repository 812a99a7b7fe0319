"""``client.algo``: the operations, and their history."""

from functools import cached_property

from binance_async.algo.api import AlgoApi
from binance_async.algo.models import AlgoOrder
from binance_async.core.numbers import Time
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History
from binance_async.live.history.paging import DAY, Cursor, Paging

# Binance names no widest span, so 30 days is assumed; nor does it say which time a span selects by.
_ORDERS = Paging(
    time="bookTime",
    id="algoId",
    size=100,
    size_keyword="page_size",
    cursor=Cursor.PAGE,
    cursor_keyword="page",
    rows="rows",
    span=30 * DAY,
    other_time=True,
)


class AlgoHistory(History[AlgoApi]):
    @paged("spot.past_orders", _ORDERS)
    def spot_orders(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbol: str | None = None,
        side: str | None = None,
    ) -> HistoryIterator[AlgoOrder]:
        """Yield the spot orders that have ended. Weight 1 for each 30 days."""

    @paged("usdm.past_orders", _ORDERS)
    def usdm_orders(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbol: str | None = None,
        side: str | None = None,
    ) -> HistoryIterator[AlgoOrder]:
        """Yield the USD-M orders that have ended. Weight 1 for each 30 days."""


class Algo(AlgoApi):
    """Large orders that the exchange works off in slices."""

    @cached_property
    def history(self) -> AlgoHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return AlgoHistory(self)
