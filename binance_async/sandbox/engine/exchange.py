"""A product's markets and its traders."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from decimal import Decimal
from typing import Generic, TypeVar

from ..accounts import Account, Accounts
from ..arguments import misuse
from ..clock import Clock
from ..wire import Json, Params, Refusal
from .liquidity import House, Liquidity
from .market import Market
from .orders import Ledger, Trader
from .symbols import Symbol

MarketT = TypeVar("MarketT", bound=Market)
TraderT = TypeVar("TraderT", bound=Trader)


class Exchange(ABC, Generic[MarketT, TraderT]):
    """Without ``liquidity`` the house quotes nothing. A book is empty until it is first used."""

    market_type: type[MarketT]

    def __init__(self, clock: Clock, accounts: Accounts, seed: int, liquidity: bool) -> None:
        self.clock = clock
        self.accounts = accounts
        self.ledger = Ledger()
        self.listed: dict[str, MarketT] = {}
        self.opened: dict[str, MarketT] = {}
        self.liquidity: dict[Market, Liquidity] = {}
        self.traders: dict[Account, TraderT] = {}
        self.on_trade: list[Callable[[MarketT], object]] = []
        self._seed = seed
        self._house_quotes = liquidity

    @abstractmethod
    def new_trader(self, account: Account) -> TraderT: ...

    def add(self, symbol: Symbol, price: Decimal, source: Callable[[MarketT], Liquidity]) -> None:
        """List a symbol, with any source of outside orders."""
        if symbol.name in self.listed:
            misuse(f"{symbol.name} is listed already")
        market = self.market_type(symbol, symbol.on_tick(price), self.clock, self.ledger)
        market.tape.on_trade.append(lambda _: [listener(market) for listener in self.on_trade])
        self.listed[symbol.name], self.liquidity[market] = market, source(market)

    def add_symbol(self, symbol: Symbol, price: Decimal, levels: int = 20) -> None:
        """List a symbol that the house quotes."""
        if not isinstance(levels, int) or levels < 0:
            misuse(f"levels must be a whole number that is not negative, not {levels!r}")
        levels = levels if self._house_quotes else 0
        self.add(symbol, price, lambda market: House(market, self._seed, levels))

    def open(self, name: str) -> MarketT:
        if name not in self.opened:
            if name not in self.listed:
                raise Refusal(-1121, "Invalid symbol.")
            market = self.opened[name] = self.listed[name]
            self.liquidity[market].quote()
        return self.opened[name]

    def market(self, params: Params) -> MarketT:
        """Return the market that a request's ``symbol`` names."""
        return self.open(params.need("symbol"))

    def markets(self, params: Params | None = None) -> list[MarketT]:
        """Return the market that a request names, or else all of them."""
        if params and "symbol" in params:
            return [self.market(params)]
        return [self.open(name) for name in self.listed]

    def rows(self, params: Params, row: Callable[[MarketT], Json]) -> Json | list[Json]:
        """Answer with the row of the one ``symbol``, or else with a list."""
        rows = [{"symbol": market.symbol.name, **row(market)} for market in self.markets(params)]
        return rows[0] if "symbol" in params else rows

    def stream_market(self, stream: str) -> tuple[MarketT | None, str]:
        """Split a stream's name into its market, if that is listed, and the rest."""
        symbol, _, kind = stream.partition("@")
        listed = symbol == symbol.lower() and symbol.upper() in self.listed
        return self.open(symbol.upper()) if listed else None, kind

    def trader(self, account: Account) -> TraderT:
        if account not in self.traders:
            self.traders[account] = self.new_trader(account)
        return self.traders[account]

    def settle(self, market: Market) -> None:
        self.liquidity[market].settle()

    def step(self, market: MarketT) -> None:
        self.liquidity[market].step()

    def keep_moving(self) -> None:
        """Make one move of a sandbox that is ``moving``."""
        for market in self.markets():
            self.step(market)
