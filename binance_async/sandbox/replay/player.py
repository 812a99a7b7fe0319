"""Plays entries into one product of a sandbox, whether they come from a file or a live feed."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any, ClassVar

from binance_async.core.numbers import MICROSECONDS_FROM
from binance_async.live.recording.format import Entry

from ..accounts import Account
from ..engine.exchange import Exchange
from ..engine.symbols import Symbol
from ..futures.exchange import FuturesExchange
from ..futures.market import FuturesMarket
from ..product import Platform
from ..server import sbe
from ..server.operations import Call
from ..server.streams import StreamHub
from ..spot.exchange import SpotExchange
from ..usdm.exchange import UsdmExchange
from ..wire import ZERO, Json, Publish, Refusal, Time
from .book import amount
from .liquidity import Recorded
from .listings import RecordedContract, RecordedSymbol
from .report import Report
from .tally import Tally

#: What an entry of the wrong shape raises.
MALFORMED = (ArithmeticError, AttributeError, LookupError, TypeError, ValueError)
_PLENTY = 1_000_000


def clear_listings(platform: Platform) -> None:
    """Leave no invented market that a bot could mistake for a recorded one."""
    for part in platform.parts.values():
        if isinstance(part, Exchange):
            part.listed.clear()


def _millis(time: int) -> int:
    """A client that asks for microseconds records them."""
    return time // 1000 if time > MICROSECONDS_FROM else time


class Player:
    """Plays spot. ``now`` gives the time on the clock of the entries."""

    exchange_type: ClassVar[type[Any]] = SpotExchange
    symbol_type: ClassVar[type[RecordedSymbol | RecordedContract]] = RecordedSymbol
    #: Marks the routes of other products whose orders meet these same books.
    shared_routes = "/margin/"

    def __init__(self, platform: Platform, now: Callable[[], int]) -> None:
        self.exchange: Any = platform.part(self.exchange_type)
        self.sources: dict[str, Recorded] = {}
        self.gaps = 0
        self._platform = platform
        self._now = now
        self._tally = Tally(self.exchange.ledger, self.sources, self.price)
        self._update_ids: dict[str, int] = {}
        self._handlers: dict[str, Callable[[Recorded, Json, int], None]] = {
            "snapshot": self._snapshot,
            "diff": self._diff,
            "trade": self._trade,
            "gap": self._gap,
            "resume": lambda source, data, time: source.missing.discard(data["of"]),
        }
        platform.gateway.checks.append(self._check_call)
        for hub in self._hubs():
            hub.sources.insert(0, partial(self._check_stream, hub))

    def play(self, entry: Entry) -> None:
        """Call it with exact arithmetic. An entry of an unknown type is passed over."""
        time, kind, name, data = entry
        if handler := self._handlers.get(kind):
            source = self.sources[name]
            handler(source, data, time)
            source.settle()
            self._tally.update(time)
        elif kind == "rules":
            symbol = self.symbol_type(data)
            self.exchange.add(symbol, symbol.tick, partial(Recorded, now=self._now))
            self.sources[name] = self.exchange.liquidity[self.exchange.open(name)]

    def has_book(self, name: str) -> bool:
        return name in self._update_ids

    def price(self, source: Recorded) -> Decimal:
        """What a position is valued at."""
        return source.mid

    def open_account(self, balances: dict[str, Decimal] | None) -> Account:
        """Open one that holds just these balances, or else plenty."""
        account = self._platform.accounts.add({})
        if balances is None:
            self.fund(account)
            return account
        wallet = self.exchange.trader(account).balances
        for asset in {**dict.fromkeys(wallet), **balances}:
            wallet.change(asset, balances.get(asset, ZERO) - wallet[asset].free)
        wallet.flush()
        return account

    def fund(self, account: Account) -> None:
        """Give an account plenty of every asset that it needs here and has never held."""
        balances = self.exchange.trader(account).balances
        for source in self.sources.values():
            for asset in self._spent_assets(source.symbol):
                if asset not in balances:
                    balances.change(asset, Decimal(_PLENTY))
        balances.flush()

    def report(self, account: Account) -> Report:
        return self._tally.report(account, self._now(), self.gaps)

    def _hubs(self) -> list[StreamHub]:
        return [self._platform.server.hubs[route] for route in ("", sbe.HUB)]

    def _spent_assets(self, symbol: Symbol) -> tuple[str, ...]:
        return symbol.base, symbol.quote

    def _snapshot(self, source: Recorded, data: Json, time: int) -> None:
        source.snapshot(data["bids"], data["asks"], time)
        source.missing.discard("book")
        self._update_ids[source.symbol.name] = int(data["lastUpdateId"])

    def _diff(self, source: Recorded, data: Json, time: int) -> None:
        name, last = source.symbol.name, data["u"]
        if "book" in source.missing or last <= (known := self._update_ids[name]):
            return
        if data.get("pu", data["U"] - 1) > known:
            self._gap(source, {"of": "book"}, time)
        else:
            self._update_ids[name] = last
            source.diff(data["b"], data["a"], _millis(data.get("T") or data.get("E", time)))

    def _trade(self, source: Recorded, data: Json, time: int) -> None:
        price, buyer_is_maker = amount(data["p"]), data["m"]
        if not price or type(buyer_is_maker) is not bool:
            raise ValueError("a trade needs a price, and true or false for m")
        source.trade(price, amount(data["q"]), buyer_is_maker, _millis(data["T"]))

    def _gap(self, source: Recorded, data: Json, time: int) -> None:
        self.gaps += not source.missing
        source.missing.add(data["of"])
        for hub in self._hubs():
            for stream in list(hub.subscribers):
                self._check_stream(hub, stream)

    def _check_stream(self, hub: StreamHub, stream: str, publish: Publish | None = None) -> None:
        """Cut whoever listens to a market that is in a gap, as that is how any client learns."""
        symbol = stream.partition("@")[0].upper()
        for name, source in self.sources.items():
            if source.missing and (symbol == name or symbol.startswith("!")):
                for connection in hub.subscribers[stream]:
                    connection.cut("gap")

    def _check_call(self, call: Call) -> None:
        """In a gap, nothing is told of a market and no order is taken. Cancels still are."""
        sent, operation, api = call.params.values, call.operation, self.exchange.api
        for name, source in self.sources.items():
            if sent.get("symbol") != name and f'"{name}"' not in sent.get("batchOrders", ""):
                continue
            if not source.missing:
                if operation.orders:
                    source.catch_up()
            elif self.shared_routes in (operation.route or "") or operation in (
                *api.routes.values(),
                *api.methods.values(),
            ):
                text = f"The market data of {name} has a gap just now."
                if operation.orders:
                    raise Refusal(-2010, text)
                if operation.security == "NONE" and not operation.housekeeping:
                    raise Refusal(-1016, text, status=503)


class FuturesPlayer(Player):
    """Plays USD-M: mark prices too, and funding at the last rate that was announced for it."""

    exchange_type = UsdmExchange
    symbol_type = RecordedContract
    shared_routes = "/um/"
    exchange: FuturesExchange

    def __init__(self, platform: Platform, now: Callable[[], int]) -> None:
        super().__init__(platform, now)
        self._handlers["mark"] = self._mark
        self._marked: set[str] = set()
        self._unpaid: dict[FuturesMarket, int] = {}  # When funding is due.
        self.exchange.on_funding.append(self._tally.add_funding)

    def play(self, entry: Entry) -> None:
        if self._unpaid:
            self._pay_funding(entry.time)
        super().play(entry)
        if entry.symbol not in self._marked and entry.symbol in self.sources:
            market = self.exchange.listed[entry.symbol]
            self.exchange.set_mark(market, market.tape.price)

    def price(self, source: Recorded) -> Decimal:
        name = source.symbol.name
        return self.exchange.listed[name].symbol.mark if name in self._marked else source.mid

    def _hubs(self) -> list[StreamHub]:
        return [self._platform.server.hubs[route] for route in ("/public", "/market")]

    def _spent_assets(self, symbol: Symbol) -> tuple[str, ...]:
        return (symbol.quote,)

    def _check_call(self, call: Call) -> None:
        self._pay_funding(self._now())  # No order may slip in between its time and the next entry.
        super()._check_call(call)

    def _mark(self, source: Recorded, data: Json, time: int) -> None:
        market = self.exchange.listed[source.symbol.name]
        self._pay_funding(made := data.get("E", time))
        self._marked.add(source.symbol.name)
        market.set_mark(amount(data["p"]))
        market.funding_due = Time(data["T"])
        if data["T"] > max(made, time):  # A delivery contract has no funding, and gives 0.
            market.funding_rate, self._unpaid[market] = Decimal(data["r"]), data["T"]

    def _pay_funding(self, time: int) -> None:
        for market in [market for market, due in self._unpaid.items() if due <= time]:
            del self._unpaid[market]
            self.exchange.pay_funding(market, market.funding_rate)


PLAYERS = {"spot": Player, "usdm": FuturesPlayer}
