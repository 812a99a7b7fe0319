"""Finds the assets whose change over a gap the known fills do not account for. No I/O."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from binance_async.core.account_events import AccountFill
from binance_async.core.numbers import EXACT
from binance_async.core.reply_models import Balance

_ZERO = Decimal(0)


class Pair(NamedTuple):
    base: str
    quote: str
    trading: bool


def _add(sums: dict[str, Decimal], name: str, amount: Decimal) -> None:
    sums[name] = EXACT.add(sums.get(name, _ZERO), amount)


class Audit:
    """Sets the balances after a gap against those before it and the fills between.

    A round trip leaves its base asset as it was, but shows in the quote asset or the commission.
    """

    def __init__(self) -> None:
        self._before: Mapping[str, Balance] | None = None
        # What has moved since ``_before``, or else since the last balance event. Fills are summed
        # by symbol, so that nothing need be known of a symbol's assets until there is a gap.
        self._by_asset: dict[str, Decimal] = {}
        self._bought: dict[str, Decimal] = {}
        self._paid: dict[str, Decimal] = {}

    def begin(self, balances: Mapping[str, Balance]) -> bool:
        """Take ``balances`` as the start of a gap. Return false if one is open already."""
        if self._before is not None:
            return False
        self._before = dict(balances)
        return True

    def end(self) -> None:
        self._before = None
        self.balances_came()

    def balances_came(self) -> None:
        if self._before is None:
            for sums in (self._by_asset, self._bought, self._paid):
                sums.clear()

    def moved(self, asset: str, amount: Decimal) -> None:
        _add(self._by_asset, asset, amount)

    def filled(self, fill: AccountFill) -> None:
        sign = Decimal(1 if fill.side == "BUY" else -1)
        _add(self._bought, fill.symbol, EXACT.multiply(sign, fill.quantity))
        _add(self._paid, fill.symbol, EXACT.multiply(sign, fill.quote_quantity))
        if fill.commission_asset:
            self.moved(fill.commission_asset, fill.commission.copy_negate())

    def unexplained(self, balances: Mapping[str, Balance], pairs: Mapping[str, Pair]) -> set[str]:
        if self._before is None:
            return set()
        expected = self._by_asset.copy()
        for asset, balance in self._before.items():
            _add(expected, asset, EXACT.add(balance.free, balance.locked))
        for symbol in self._bought.keys() & pairs.keys():
            _add(expected, pairs[symbol].base, self._bought[symbol])
            _add(expected, pairs[symbol].quote, self._paid[symbol].copy_negate())
        for asset, balance in balances.items():
            _add(expected, asset, EXACT.add(balance.free, balance.locked).copy_negate())
        return {asset for asset, difference in expected.items() if difference}


def suspects(assets: set[str], pairs: Mapping[str, Pair]) -> list[str]:
    """The symbols that could have moved ``assets``: first those that pair two of them."""
    both = [name for name, pair in pairs.items() if pair.base in assets and pair.quote in assets]
    one = [
        name
        for name, pair in pairs.items()
        if pair.trading and (pair.base in assets) != (pair.quote in assets)
    ]
    return both + one
