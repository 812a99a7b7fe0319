"""What a test can do to the futures exchange, and see of it."""

from collections.abc import Sequence
from decimal import Decimal
from typing import cast

from ..accounts import Account
from ..book import Depth
from ..ledger import AlgoOrder, FuturesFill, FuturesOrder, Position
from ..meters import Window
from ..server import Server
from ..spot.symbols import new_symbol
from ..streams import ADDRESS_FORMS
from ..wire import (
    Amount,
    check_event,
    check_name,
    check_payload,
    exact,
    misuse,
    to_amount,
    to_funds,
)
from .exchange import Exchange
from .market import Market
from .positions import Holder
from .streams import route_of


class UsdmControls:
    """USD-M futures, as ``sandbox.usdm``. An ``account`` left out is the default one."""

    def __init__(self, exchange: Exchange, server: Server) -> None:
        self._exchange = exchange
        self._server = server

    def add_symbol(
        self,
        symbol: str,
        *,
        price: Amount = 100,
        base: str | None = None,
        quote: str | None = None,
        tick: Amount = "0.01",
        step: Amount = "0.001",
        min_notional: Amount = 5,
        levels: int = 20,
    ) -> None:
        """List a perpetual contract, margined in its quote asset."""
        with exact():
            listed = new_symbol(symbol, base, quote, tick, step, min_notional)
            if symbol in self._exchange.listings:
                misuse(f"{symbol} is listed already")
            if not isinstance(levels, int) or levels < 0:
                misuse(f"levels must be a whole number that is not negative, not {levels!r}")
            first = listed.on_tick(to_amount(price, "price"))
            self._exchange.listings[symbol] = listed, first, levels

    def set_price(self, symbol: str, price: Amount, *, mark: Amount | None = None) -> None:
        """Move the market to a price as ``sandbox.set_price`` does, then the mark price.

        The mark price goes to the same price, unless ``mark`` gives another.
        """
        market = self._market(symbol)
        with exact():
            last = market.symbol.on_tick(to_amount(price, "price"))
            new_mark = last if mark is None else _positive(mark, "mark")
            self._exchange.houses[symbol].move_to(last)
        self.set_mark_price(symbol, new_mark)

    def set_mark_price(self, symbol: str, price: Amount) -> None:
        """Move only the mark price, which values positions and triggers MARK_PRICE orders."""
        market = self._market(symbol)
        with exact():
            market.set_mark(_positive(price, "price"))
            self._exchange.settle(market)

    def set_tick(self, symbol: str, tick: Amount) -> None:
        """Change a contract's tick size. Resting orders stay, and the house quotes afresh."""
        self._market(symbol)
        self._exchange.houses[symbol].set_tick(tick)

    def share_weight(self, shared: bool = True) -> None:
        """Count REST and WebSocket API weight as one. At first they are counted apart."""
        meter = self._exchange.meter
        meter.socket_weight = None if shared else meter.socket_weight or Window(meter.weight.rule)

    def deliver_user_data(self, *forms: str) -> None:
        """Deliver user data to these forms of address only. The others connect, and stay silent.

        The forms are "path" (``/private/ws/<key>``), "query" (``/private/ws?listenKey=<key>``)
        and "events" (the same with ``&events=A/B``). At first all three deliver.
        """
        if not all(form in ADDRESS_FORMS for form in forms):
            misuse(f"a form must be one of {ADDRESS_FORMS}, not {forms!r}")
        self._server.hubs["/private"].delivering_forms = forms

    def include_coinm_rows(self, include: bool = True) -> None:
        """Add BTCUSD_PERP, with ``st`` 2, wherever a ``!`` stream reports BTCUSDT."""
        self._exchange.coinm_rows = include

    def trade(self, symbol: str, side: str, quantity: Amount) -> Decimal:
        """Send a market order from outside, and return the quantity that traded."""
        self._market(symbol)
        return self._exchange.houses[symbol].trade(side, quantity)

    def step(self, symbol: str | None = None) -> None:
        """Make one seeded move in a contract, or in all. The mark price follows."""
        for name in [symbol] if symbol else self._exchange.listings:
            market = self._market(name)
            with exact():
                self._exchange.houses[name].step()
            self.set_mark_price(name, market.tape.price)

    def pay_funding(self, symbol: str, rate: Amount = "0.0001") -> None:
        """Settle funding at the mark price: with a positive rate, longs pay shorts."""
        market = self._market(symbol)
        with exact():
            self._exchange.pay_funding(market, to_amount(rate, "rate", signed=True))

    def set_balance(self, asset: str, amount: Amount, *, account: Account | None = None) -> None:
        """Set a wallet balance, as a transfer would. Each account starts with 1,000,000 USDT."""
        holder = self._holder(account)
        check_name(asset, "an asset")
        with exact():
            if delta := to_funds(amount, "amount") - holder.balances[asset].free:
                holder.earn("TRANSFER", asset, delta)
                holder.announce("DEPOSIT" if delta > 0 else "WITHDRAW", asset, (), delta)

    def expire_listen_keys(self, *, announce: bool = True) -> None:
        """End every listen key: with ``listenKeyExpired``, or else without a word."""
        self._exchange.listen_keys.expire_all(announce)

    def publish(self, stream: str, payload: object, *, route: str | None = None) -> None:
        """Send any payload on a stream, by default on the route that the stream belongs to.

        The stream "user" is the default account's futures user data.
        """
        if route not in (None, "/public", "/market", "/private"):
            misuse(f"route must be '/public', '/market' or '/private', not {route!r}")
        with exact():
            if stream == "user":
                self._holder(None).balances.feed.emit(check_event(payload))
            else:
                self._server.hubs[route or route_of(stream)].publish(stream, check_payload(payload))

    def book(self, symbol: str) -> Depth:
        """Return the true book: ``.bids``, ``.asks`` and ``.last_update_id``."""
        return self._market(symbol).depth()

    def balance(self, asset: str = "USDT", *, account: Account | None = None) -> Decimal:
        """Return a wallet balance, without unrealised profit."""
        return self._holder(account).balances[asset].free

    def position(
        self, symbol: str, side: str = "BOTH", *, account: Account | None = None
    ) -> Position:
        """Return a position, kept up to date: ``.amount``, ``.entry_price``, ``.realized``."""
        if side not in ("BOTH", "LONG", "SHORT"):
            misuse(f"side must be 'BOTH', 'LONG' or 'SHORT', not {side!r}")
        return cast(Position, self._holder(account).position(self._market(symbol), side))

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

    def _holder(self, account: Account | None) -> Holder:
        with exact():
            return self._exchange.holder(self._exchange.accounts.pick(account))

    def _market(self, symbol: str) -> Market:
        if check_name(symbol, "a symbol") not in self._exchange.listings:
            misuse(f"the sandbox lists no contract {symbol!r}; add it with usdm.add_symbol()")
        with exact():
            return self._exchange.contract(symbol)


def _positive(value: Amount, name: str) -> Decimal:
    amount = to_amount(value, name)
    if not amount:
        misuse(f"{name} must be above 0")
    return amount
