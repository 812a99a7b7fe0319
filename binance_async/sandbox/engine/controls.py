"""What a test can do to the markets of any product."""

from decimal import Decimal
from typing import Any, Generic

from ..arguments import Amount, check_name, misuse, to_amount, to_increment
from ..book import Depth
from ..wire import ZERO, exact
from .exchange import Exchange, MarketT


class MarketControls(Generic[MarketT]):
    def __init__(self, exchange: Exchange[MarketT, Any]) -> None:
        self._markets = exchange

    def set_price(self, symbol: str, price: Amount) -> None:
        """Move the market to a price, and print a trade there.

        Resting orders up to and at that price fill, stops trigger on the way, and the house
        quotes afresh on both sides.
        """
        with exact():
            source = self._markets.liquidity[self._market(symbol)]
            source.move_to(source.symbol.on_tick(to_amount(price, "price")))

    def set_tick(self, symbol: str, tick: Amount) -> None:
        """Change a symbol's tick size. Resting orders stay, and the house quotes afresh."""
        with exact():
            source = self._markets.liquidity[self._market(symbol)]
            source.symbol.tick = to_increment(tick, "tick")
            source.quote()
            source.settle()

    def trade(self, symbol: str, side: str, quantity: Amount) -> Decimal:
        """Send a market order from outside, and return the quantity that traded."""
        source = self._markets.liquidity[self._market(symbol)]
        if side not in ("BUY", "SELL"):
            misuse(f"side must be 'BUY' or 'SELL', not {side!r}")
        with exact():
            size, step = to_amount(quantity, "quantity"), source.symbol.step
            if not size or size % step:
                misuse(f"quantity must be a multiple of {step} above 0, not {size}")
            return source.take(side, size, ZERO)

    def step(self, symbol: str | None = None) -> None:
        """Make one seeded move in a market, or in all: some trades and fresh quotes."""
        with exact():
            for market in [self._market(symbol)] if symbol else self._markets.markets():
                self._markets.step(market)

    def book(self, symbol: str) -> Depth:
        """Return the true book: ``.bids``, ``.asks`` and ``.last_update_id``."""
        return self._market(symbol).depth()

    def _market(self, symbol: str) -> MarketT:
        if not isinstance(symbol, str) or symbol not in self._markets.listed:
            check_name(symbol, "a symbol")
            misuse(f"the sandbox lists no symbol {symbol!r} here; add it with add_symbol()")
        with exact():
            return self._markets.open(symbol)
