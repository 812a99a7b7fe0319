"""``history.fills`` of futures, whose income tells which symbols were traded."""

from collections.abc import Iterable
from typing import Any, ClassVar

from binance_async.core.account_events import AccountFill
from binance_async.core.numbers import EXACT, Time
from binance_async.futures.symbols import is_inverse
from binance_async.live.history.fills import FillsHistory, Listing, fill_of
from binance_async.live.history.iterator import HistoryIterator
from binance_async.live.history.pager import ApiT
from binance_async.live.history.paging import Paging

_LEFT_BY_TRADES = frozenset({"COMMISSION", "REALIZED_PNL", "FUNDING_FEE", "DELIVERED_SETTELMENT"})
# The time of an entry may be cut to whole seconds.
_SECOND_US = 1_000_000


class FuturesFills(FillsHistory[ApiT]):
    """The product declares ``my_trades``, ``positions`` and ``income``."""

    _income: ClassVar[Paging]
    _is_inverse: ClassVar[bool] = False

    def fills(
        self,
        *,
        start: Time | None = None,
        end: Time | None = None,
        symbols: Iterable[str] | None = None,
    ) -> HistoryIterator[AccountFill]:
        """Yield the account's fills on every symbol, or on ``symbols``, kept for 90 days.

        The symbols are found in the open positions and the income since ``start``. Each then
        weighs as ``my_trades`` does.
        """
        return self._fills(start, end, symbols)

    async def _listings(self, symbols: list[str] | None, first: int) -> list[Listing]:
        api: Any = self._api
        return [
            Listing(api.my_trades, self._trades, {"symbol": symbol}, _fill)
            for symbol in symbols or await self._traded(first)
        ]

    async def _traded(self, first: int) -> list[str]:
        """The contracts that may have a fill from ``first`` on.

        A fill that opens a position and pays no fee leaves no income. But that position is either
        still open or has left some since, so the income is read up to now, after the positions.
        """
        api: Any = self._api
        symbols = {held.symbol for held in await api.positions() if held.position_amt}
        async for entry in self._read(api.income, self._income, first - _SECOND_US, None):
            if entry.symbol and entry.income_type in _LEFT_BY_TRADES:
                symbols.add(entry.symbol)
        return sorted(symbol for symbol in symbols if is_inverse(symbol) == self._is_inverse)


def _fill(trade: Any) -> AccountFill:
    if not is_inverse(trade.symbol):
        return fill_of(trade, EXACT.multiply(trade.price, trade.qty))
    # A contract is worth whole dollars. The trade tells how many, even once it is delisted.
    size = round(EXACT.divide(EXACT.multiply(trade.base_qty, trade.price), trade.qty))
    return fill_of(trade, EXACT.multiply(size, trade.qty))
