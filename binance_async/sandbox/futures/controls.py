"""What a test can do to a futures product, and see of it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from ..accounts import Account
from ..arguments import Amount, check_name, misuse, to_amount, to_funds
from ..engine.controls import MarketControls
from ..ledger import AlgoOrder, FuturesFill, FuturesOrder, Position
from ..wire import exact
from .exchange import FuturesExchange
from .market import FuturesMarket
from .positions import FuturesAccount


class FuturesControls(MarketControls[FuturesMarket]):
    """An ``account`` left out is the default one."""

    def __init__(self, exchange: FuturesExchange) -> None:
        super().__init__(exchange)
        self._exchange = exchange

    def set_price(self, symbol: str, price: Amount, *, mark: Amount | None = None) -> None:
        """Move the market to a price as ``sandbox.set_price`` does, then the mark price.

        The mark price goes to the same price, unless ``mark`` gives another.
        """
        new_mark = price if mark is None else _positive(mark, "mark")
        super().set_price(symbol, price)
        self.set_mark_price(symbol, new_mark)

    def set_mark_price(self, symbol: str, price: Amount) -> None:
        """Move only the mark price, which values positions and triggers MARK_PRICE orders."""
        with exact():
            self._exchange.set_mark(self._market(symbol), _positive(price, "price"))

    def pay_funding(self, symbol: str, rate: Amount = "0.0001") -> None:
        """Settle funding at the mark price: with a positive rate, longs pay shorts."""
        market = self._market(symbol)
        with exact():
            self._exchange.pay_funding(market, to_amount(rate, "rate", signed=True))

    def set_balance(self, asset: str, amount: Amount, *, account: Account | None = None) -> None:
        """Set a wallet balance, as a transfer would."""
        trader = self._trader(account)
        check_name(asset, "an asset")
        with exact():
            if delta := to_funds(amount, "amount") - trader.balances[asset].free:
                trader.transfer(asset, delta, checked=False)

    def expire_listen_keys(self, *, announce: bool = True) -> None:
        """End every listen key: with ``listenKeyExpired``, or else without a word."""
        self._exchange.listen_keys.expire_all(announce)

    def balance(self, asset: str = "USDT", *, account: Account | None = None) -> Decimal:
        """Return a wallet balance, without unrealised profit."""
        return self._trader(account).balances[asset].free

    def position(
        self, symbol: str, side: str = "BOTH", *, account: Account | None = None
    ) -> Position:
        """Return a position, kept up to date: ``.amount``, ``.entry_price``, ``.realized``."""
        if side not in ("BOTH", "LONG", "SHORT"):
            misuse(f"side must be 'BOTH', 'LONG' or 'SHORT', not {side!r}")
        return cast(Position, self._trader(account).position(self._market(symbol).symbol, side))

    def house_position(self, symbol: str) -> Decimal:
        """Return the amount held by everyone who is not an account."""
        return self._market(symbol).house_position

    @property
    def orders(self) -> Sequence[FuturesOrder]:
        """Users' orders, in the order they were placed. A triggered algo order adds one."""
        return cast("list[FuturesOrder]", self._exchange.ledger.orders)

    @property
    def algo_orders(self) -> Sequence[AlgoOrder]:
        """Users' conditional orders: ``.kind``, ``.status``, and the ``.child`` that they place."""
        return cast("list[AlgoOrder]", self._exchange.algos)

    @property
    def fills(self) -> Sequence[FuturesFill]:
        """Users' fills, in order."""
        return cast("list[FuturesFill]", self._exchange.ledger.fills)

    def _trader(self, account: Account | None) -> FuturesAccount:
        with exact():
            return self._exchange.trader(self._exchange.accounts.pick(account))


def _positive(value: Amount, name: str) -> Decimal:
    amount = to_amount(value, name)
    if not amount:
        misuse(f"{name} must be above 0")
    return amount
