"""A futures product's contracts and accounts."""

from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal

from ..accounts import Account, Feed
from ..clock import Timer
from ..engine.exchange import Exchange
from ..product import Platform
from ..server.api import Api
from ..server.streams import StreamHub
from ..wire import round_down
from .market import Funding, FuturesMarket
from .orders import AlgoOrder
from .positions import FuturesAccount, PositionMode


def _modes(platform: Platform) -> defaultdict[Account, PositionMode]:
    return defaultdict(PositionMode)


class FuturesExchange(Exchange[FuturesMarket, FuturesAccount]):
    """``funds`` is each account's opening wallet."""

    market_type = FuturesMarket

    def __init__(self, platform: Platform, api: Api, hub: StreamHub, funds: dict[str, int]) -> None:
        super().__init__(platform.clock, platform.accounts, platform.seed, platform.liquidity)
        self.limits = platform.limits
        self.api = platform.add_api(api)
        self.listen_keys = platform.add_listen_keys(hub)
        self.algos: list[AlgoOrder] = []
        self.fundings: list[Funding] = []
        self.on_funding: list[Callable[[Account, str, Decimal], object]] = []  # Each payment.
        self.countdowns: dict[tuple[FuturesAccount, str], Timer] = {}
        self._funds = funds
        self._modes = platform.part(_modes)
        self.listen_keys.serve(api, "v1/listenKey", self._feed, named=False)

    def new_trader(self, account: Account) -> FuturesAccount:
        balances = self.accounts.new_balances()
        for asset, amount in self._funds.items():
            balances.change(asset, Decimal(amount))
        mode = self._modes[account]
        return FuturesAccount(account, balances, self.clock, self.limits.open_orders, mode)

    def set_mark(self, market: FuturesMarket, price: Decimal) -> None:
        market.set_mark(price)
        self.settle(market)

    def step(self, market: FuturesMarket) -> None:
        super().step(market)
        self.set_mark(market, market.tape.price)

    def keep_moving(self) -> None:
        for market in self.opened.values():  # A spot bot should not pay for futures that move.
            self.step(market)

    def pay_funding(self, market: FuturesMarket, rate: Decimal) -> None:
        contract = market.symbol
        name, asset = contract.name, contract.margin_asset
        market.funding_rate = rate
        self.fundings.append(Funding(name, rate, contract.mark, self.clock.now()))
        for trader in self.traders.values():
            for position in trader.positions.values():
                if position.symbol == name and (fee := round_down(-position.notional * rate)):
                    trader.earn("FUNDING_FEE", asset, fee, name)
                    if isolated := position.settings.isolated:
                        position.isolated_wallet += fee
                    trader.announce("FUNDING_FEE", asset, [position] if isolated else [], fee)
                    for listener in self.on_funding:
                        listener(trader.account, name, fee)

    def _feed(self, account: Account) -> Feed:
        return self.trader(account).balances.feed
