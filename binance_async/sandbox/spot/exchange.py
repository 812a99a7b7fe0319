"""The spot exchange: its markets, its traders and its API."""

from collections.abc import Callable
from typing import Any

from ..accounts import Account
from ..engine.exchange import Exchange
from ..engine.orders import Fill, Trader
from ..engine.symbols import STATUSES
from ..product import Platform
from ..server.api import Api
from ..server.budgets import Meter, Rule, order_rule, weight_rule
from ..wire import Params, Refusal, bad_combination, invalid
from .market import SpotMarket
from .symbols import default_listings


class _SpotTrader(Trader):
    def __init__(self, account: Account, meter: Meter) -> None:
        super().__init__(account, account.balances)
        self._meter = meter

    def filled(self, fill: Fill) -> None:
        if len(fill.order.fills) == 1:  # Spot's limits count unfilled orders only.
            self._meter.refund_order(self.account)


class SpotExchange(Exchange[SpotMarket, Trader]):
    market_type = SpotMarket

    def __init__(self, platform: Platform) -> None:
        super().__init__(platform.clock, platform.accounts, platform.seed, platform.liquidity)
        limits = self.limits = platform.limits
        orders = [
            order_rule(limits.orders, limits.orders_window),
            order_rule(limits.daily_orders, limits.daily_orders_window),
        ]
        raw = Rule("RAW_REQUESTS", limits.raw_requests, limits.raw_requests_window)
        meter = Meter(self.clock, weight_rule(limits.weight, limits.weight_window), orders, raw)
        self.api = platform.add_api(Api(meter, "/api/v3/", "/ws-api/v3", strict=True))
        for symbol, price in default_listings():
            self.add_symbol(symbol, price)

    def markets(self, params: Params | None = None) -> list[SpotMarket]:
        """Return the markets that ``symbol`` or ``symbols``, and ``symbolStatus``, select."""
        params = params or Params({})
        status = params.choice("symbolStatus", STATUSES, (-1122, "Invalid symbolStatus."))
        names = params.array("symbols")
        if names is None:
            markets = super().markets(params)
        elif "symbol" in params:
            raise bad_combination()
        elif not names:
            raise invalid("symbols")
        elif len(set(map(str, names))) < len(names):
            raise Refusal(-1151, "Symbol is present multiple times in the list.")
        else:
            markets = [self.open(str(name)) for name in names]
        markets = [market for market in markets if status in (None, market.symbol.status)]
        if "symbol" in params and not markets:
            raise Refusal(-1220, "The symbol's status does not match the requested symbolStatus.")
        return markets

    def new_trader(self, account: Account) -> Trader:
        return _SpotTrader(account, self.api.meter)


Handler = Callable[[SpotExchange, Trader, Params], Any]
