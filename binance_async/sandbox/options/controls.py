"""What a test can do to options, and see of them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from ..accounts import Account
from ..arguments import Amount, check_event, misuse, to_amount, to_funds
from ..engine.controls import MarketControls
from ..ledger import Fill, Order
from ..wire import exact
from .contracts import GREEKS, Option
from .exchange import OptionsExchange
from .market import Holder, OptionMarket


class OptionsControls(MarketControls[OptionMarket]):
    """``sandbox.options``. An ``account`` left out is the default one."""

    def __init__(self, exchange: OptionsExchange) -> None:
        super().__init__(exchange)
        self._exchange = exchange

    def add_symbol(
        self, symbol: str, price: Amount, *, tick: Amount = "0.1", step: Amount = "0.01"
    ) -> None:
        """List a contract, named like ``BTC-351228-60000-C``, at a premium of ``price``."""
        with exact():
            self._exchange.add_symbol(Option.named(symbol, tick, step), to_amount(price, "price"))

    def set_greeks(self, symbol: str, **greeks: Amount) -> None:
        """Set a contract's ``delta``, ``gamma``, ``theta`` or ``vega``, and tell its holders."""
        if unknown := greeks.keys() - set(GREEKS):
            misuse(f"the greeks are {', '.join(GREEKS)}, not {min(unknown)!r}")
        option = self._market(symbol).symbol
        with exact():
            option.greeks |= {n: to_funds(each, n, signed=True) for n, each in greeks.items()}
            for holder in self._exchange.traders.values():
                if symbol in holder.positions:
                    holder.announce_greeks()

    def set_balance(self, amount: Amount, *, account: Account | None = None) -> None:
        """Set the wallet's USDT, as a transfer would."""
        holder = self._holder(account)
        with exact():
            if delta := to_funds(amount, "amount") - holder.wallet:
                holder.move(delta)

    def publish(self, stream: str, payload: object) -> None:
        """Send any event to the default account, as the stream "user".

        Market streams are on USD-M's host: use ``sandbox.usdm.publish`` with ``route``.
        """
        if stream != "user":
            misuse(f"stream must be 'user', not {stream!r}: see sandbox.usdm.publish(route=)")
        with exact():
            self._holder(None).balances.feed.emit(check_event(payload))

    def balance(self, *, account: Account | None = None) -> Decimal:
        """Return the wallet's USDT, without the positions' worth."""
        return self._holder(account).wallet

    def position(self, symbol: str, *, account: Account | None = None) -> Decimal:
        """Return the contracts held, negative if they were written."""
        return self._holder(account).position(self._market(symbol)).amount

    @property
    def orders(self) -> Sequence[Order]:
        """Users' orders, in the order they were placed."""
        return cast("list[Order]", self._exchange.ledger.orders)

    @property
    def fills(self) -> Sequence[Fill]:
        """Users' fills, in order."""
        return cast("list[Fill]", self._exchange.ledger.fills)

    def _holder(self, account: Account | None) -> Holder:
        with exact():
            return self._exchange.trader(self._exchange.accounts.pick(account))

    def _market(self, symbol: str) -> OptionMarket:
        if not isinstance(symbol, str) or symbol not in self._exchange.listed:
            misuse(f"the sandbox lists no option {symbol!r}; add it with add_symbol()")
        return super()._market(symbol)
