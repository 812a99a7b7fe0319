"""The listed options, their API and their budgets."""

from decimal import Decimal

from ..accounts import Account
from ..engine.exchange import Exchange
from ..product import Platform
from ..server.api import Api
from ..server.budgets import Meter, order_rule, weight_rule
from ..spot.exchange import SpotExchange
from ..usdm.exchange import UsdmExchange
from ..wire import Params, Refusal
from .contracts import ASSET, Option
from .market import Holder, OptionMarket

_LISTINGS = (  # Name, tick and opening price.
    ("BTC-351228-50000-C", "5", "5000"),
    ("BTC-351228-50000-P", "5", "4000"),
    ("ETH-351228-3000-C", "0.2", "300"),
)


class OptionsExchange(Exchange[OptionMarket, Holder]):
    market_type = OptionMarket

    def __init__(self, platform: Platform) -> None:
        super().__init__(platform.clock, platform.accounts, platform.seed, platform.liquidity)
        limits = self.limits = platform.limits
        orders = [
            order_rule(limits.options_orders, limits.options_orders_window),
            order_rule(limits.options_minute_orders, 60),
        ]
        meter = Meter(self.clock, weight_rule(limits.options_weight), orders)
        self.api = platform.add_api(Api(meter, "/eapi/"))
        self.hubs = platform.part(UsdmExchange).hubs  # As on the exchange, the host is USD-M's.
        self._spot = platform.part(SpotExchange)
        keys = platform.add_listen_keys(self.hubs["/private"])
        keys.serve(self.api, "v1/listenKey", lambda who: self.trader(who).balances.feed, False)
        for name, tick, price in _LISTINGS:
            self.add_symbol(Option.named(name, tick, "0.01"), Decimal(price))

    def new_trader(self, account: Account) -> Holder:
        balances = self.accounts.new_balances()
        balances.change(ASSET, Decimal(1_000_000))
        return Holder(account, balances, self.clock)

    def keep_moving(self) -> None:
        for market in self.opened.values():
            self.step(market)

    def on(self, underlying: str) -> list[OptionMarket]:
        listed = self.listed.items()
        return [self.open(name) for name, each in listed if each.symbol.underlying == underlying]

    def chain(self, params: Params) -> list[OptionMarket]:
        """Return the markets of the ``underlying`` that a request names."""
        if markets := self.on(params.need("underlying")):
            return markets
        raise Refusal(-1121, "Invalid symbol.")

    def index(self, option: Option) -> Decimal:
        """Return spot's last price, or the strike where spot does not list the pair."""
        spot = self._spot.listed.get(option.underlying)
        return spot.tape.price if spot else option.strike
