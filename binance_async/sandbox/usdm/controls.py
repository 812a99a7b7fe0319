"""What a test can do to USD-M futures alone."""

from ..arguments import Amount, check_event, check_payload, misuse, to_amount
from ..futures.contracts import Contract
from ..futures.controls import FuturesControls
from ..server.budgets import Window
from ..server.streams import ADDRESS_FORMS
from ..wire import exact
from .exchange import UsdmExchange


def _route_of(name: str) -> str:
    kind = name.partition("@")[2] or name[1:]
    return "/public" if kind.startswith(("depth", "rpiDepth", "bookTicker", "trade")) else "/market"


class UsdmControls(FuturesControls):
    """USD-M futures, as ``sandbox.usdm``. Each account starts with 1,000,000 USDT."""

    _exchange: UsdmExchange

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
            contract = Contract.parse(symbol, tick, step, min_notional, base, quote)
            self._exchange.add_symbol(contract, to_amount(price, "price"), levels)

    def share_weight(self, shared: bool = True) -> None:
        """Count REST and WebSocket API weight as one. At first they are counted apart."""
        meter = self._exchange.api.meter
        meter.socket_weight = None if shared else meter.socket_weight or Window(meter.weight.rule)

    def deliver_user_data(self, *forms: str) -> None:
        """Deliver user data to these forms of address only. The others connect, and stay silent.

        The forms are "path" (``/private/ws/<key>``), "query" (``/private/ws?listenKey=<key>``)
        and "events" (the same with ``&events=A/B``). At first all three deliver.
        """
        if not all(form in ADDRESS_FORMS for form in forms):
            misuse(f"a form must be one of {ADDRESS_FORMS}, not {forms!r}")
        self._exchange.hubs["/private"].delivering_forms = forms

    def include_coinm_rows(self, include: bool = True) -> None:
        """Add BTCUSD_PERP, with ``st`` 2, wherever a ``!`` stream reports BTCUSDT."""
        self._exchange.coinm_rows = include

    def publish(self, stream: str, payload: object, *, route: str | None = None) -> None:
        """Send any payload on a stream, by default on the route that the stream belongs to.

        The stream "user" is the default account's futures user data.
        """
        if route not in (None, "/public", "/market", "/private"):
            misuse(f"route must be '/public', '/market' or '/private', not {route!r}")
        with exact():
            if stream == "user":
                self._trader(None).balances.feed.emit(check_event(payload))
            else:
                self._exchange.hubs[route or _route_of(stream)].publish(
                    stream, check_payload(payload)
                )
