"""``client.convert``: the operations, and their history."""

from functools import cached_property

from binance_async.convert.api import ConvertApi
from binance_async.core.numbers import Time
from binance_async.core.reply_models.convert import ConvertOrder
from binance_async.live.history.declaration import paged
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import History
from binance_async.live.history.paging import DAY, Paging

_TRADES = Paging(time="createTime", id="orderId", rows="rows", span=30 * DAY)


class ConvertHistory(History[ConvertApi]):
    @paged("trade_history", _TRADES)
    def trades(
        self, *, start: Time | None = None, end: Time | None = None
    ) -> HistoryIterator[ConvertOrder]:
        """Yield conversions. Weight 3,000, on the account, for each 30 days."""


class Convert(ConvertApi):
    """Conversions at a quoted price, now or at a limit."""

    @cached_property
    def history(self) -> ConvertHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return ConvertHistory(self)
