"""The futures exchange: its contracts and their holders, each made on first use."""

from collections.abc import Callable
from decimal import Decimal
from functools import cached_property

from ..accounts import Account
from ..clock import Timer
from ..gateway import Gateway
from ..listen_keys import ListenKeys
from ..meters import Meter
from ..spot.house import House
from ..spot.orders import Ledger
from ..spot.symbols import Symbol
from ..wire import Params, Refusal, round_down
from .market import Funding, Market
from .orders import AlgoOrder
from .positions import Holder
from .symbols import default_listings

_FUNDS = Decimal(1_000_000)


class Exchange:
    def __init__(
        self, gateway: Gateway, meter: Meter, listen_keys: ListenKeys, seed: int, liquidity: bool
    ) -> None:
        self.clock = gateway.clock
        self.limits = gateway.limits
        self.accounts = gateway.accounts
        self.meter = meter
        self.listen_keys = listen_keys
        self.ledger = Ledger()
        self.algos: list[AlgoOrder] = []
        self.fundings: list[Funding] = []
        self.countdowns: dict[tuple[Holder, str], Timer] = {}
        self.holders: dict[Account, Holder] = {}
        self.houses: dict[str, House] = {}  # Only those that have been looked at.
        self.on_trade: list[Callable[[str], object]] = []
        self.on_settled: list[Callable[[Market], object]] = []
        self.coinm_rows = False
        self._seed = seed
        self._liquidity = liquidity

    @cached_property
    def listings(self) -> dict[str, tuple[Symbol, Decimal, int]]:
        """Each contract, its first price, and how many levels a side the house quotes."""
        return {symbol.name: (symbol, price, 20) for symbol, price in default_listings()}

    def contract(self, name: str) -> Market:
        if name not in self.houses:
            if name not in self.listings:
                raise Refusal(-1121, "Invalid symbol.")
            self._open(*self.listings[name])
        market = self.houses[name].market
        assert isinstance(market, Market)
        return market

    def market(self, params: Params) -> Market:
        return self.contract(params.need("symbol"))

    def markets(self, params: Params | None = None) -> list[Market]:
        """Return the market that a request names, or else all of them."""
        if params and "symbol" in params:
            return [self.market(params)]
        return [self.contract(name) for name in self.listings]

    def settle(self, market: Market) -> None:
        self.houses[market.symbol.name].settle()

    def holder(self, account: Account) -> Holder:
        if account not in self.holders:
            balances = self.accounts.new_balances()
            balances.change("USDT", _FUNDS)
            self.holders[account] = Holder(account, balances, self.clock)
        return self.holders[account]

    def pay_funding(self, market: Market, rate: Decimal) -> None:
        name, asset = market.symbol.name, market.symbol.quote
        market.funding_rate = rate
        self.fundings.append(Funding(name, rate, market.mark, self.clock.now()))
        for holder in self.holders.values():
            for position in holder.positions.values():
                if position.market is market and (fee := round_down(-position.notional * rate)):
                    holder.earn("FUNDING_FEE", asset, fee, name)
                    if isolated := position.settings.isolated:
                        position.isolated_wallet += fee
                    holder.announce("FUNDING_FEE", asset, [position] if isolated else [], fee)

    def _open(self, symbol: Symbol, price: Decimal, levels: int) -> None:
        market = Market(symbol, price, self.clock, self.ledger, self.limits.open_orders)
        house = House(market, self._seed, levels if self._liquidity else 0)
        self.houses[symbol.name] = house
        house.open()

        def traded(_: object) -> None:
            for listener in self.on_trade:
                listener(symbol.name)

        def settled() -> None:
            for listener in self.on_settled:
                listener(market)

        market.tape.on_trade.append(traded)
        market.on_settled.append(settled)
