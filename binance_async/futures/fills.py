"""What ``history.fills`` needs to know of futures."""

from collections.abc import AsyncIterator, Callable
from typing import Any

from binance_async.core.account_events import AccountFill
from binance_async.core.numbers import EXACT
from binance_async.futures.symbols import is_inverse
from binance_async.live.history.fills import fill_of
from binance_async.live.history.pager import Fetch

_LEFT_BY_TRADES = frozenset({"COMMISSION", "REALIZED_PNL", "FUNDING_FEE", "DELIVERED_SETTELMENT"})
# The time of an entry may be cut to whole seconds.
_SECOND_US = 1_000_000


async def traded_symbols(
    positions: Fetch, income: Callable[..., AsyncIterator[Any]], first: int, inverse: bool
) -> list[str]:
    """The contracts of one kind that may have a fill from ``first`` on, in epoch microseconds.

    A fill that opens a position and pays no fee leaves no income. But that position is either
    still open or has left some since, so the income is read up to now, and after the positions.
    """
    symbols = {held.symbol for held in await positions() if held.position_amt}
    async for entry in income(start=first - _SECOND_US):
        if entry.symbol and entry.income_type in _LEFT_BY_TRADES:
            symbols.add(entry.symbol)
    return sorted(symbol for symbol in symbols if is_inverse(symbol) == inverse)


def futures_fill(trade: Any) -> AccountFill:
    if not is_inverse(trade.symbol):
        return fill_of(trade, EXACT.multiply(trade.price, trade.qty))
    # A contract is worth whole dollars. The trade tells how many, even once it is delisted.
    size = round(EXACT.divide(EXACT.multiply(trade.base_qty, trade.price), trade.qty))
    return fill_of(trade, EXACT.multiply(size, trade.qty))
