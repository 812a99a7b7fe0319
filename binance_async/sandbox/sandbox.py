"""The sandbox itself: wires the parts together, and is what a test holds."""

from collections import Counter
from collections.abc import Mapping, Sequence
from decimal import Decimal
from ssl import SSLContext
from typing import TYPE_CHECKING, Any, Self, cast

from binance_async.limits.budgets import forget

from .accounts import Account, Accounts
from .book import Depth
from .clock import Clock
from .faults import Faults, check_seconds
from .gateway import Gateway, Request
from .keys import KeyKind
from .ledger import Connection, Fill, Order
from .margin import install as install_margin
from .meters import Limits
from .mishaps import Mishaps
from .sapi import Sapi
from .server import HOST, Server
from .spot import install as install_spot
from .spot.house import House
from .spot.symbols import DEFAULT_FUNDS, new_symbol
from .usdm import install as install_usdm
from .usdm.controls import UsdmControls
from .wallet import install as install_wallet
from .wire import Amount, check_event, check_name, check_payload, exact, misuse, to_amount

if TYPE_CHECKING:
    from binance_async import Client, Venue

_STEP_SECONDS = 0.25


class Sandbox:
    """An exchange on one loopback origin, for ``async with``.

    ``seed`` fixes the keys, the house's liquidity and the market's moves. Without
    ``liquidity`` the books start empty; with ``moving`` the market steps four times a second.
    ``ssl`` is a server context: the sandbox then speaks TLS, as 127.0.0.1. With
    ``listen_keys_only``, spot user data comes by listen key and not by subscription.
    """

    def __init__(
        self,
        *,
        seed: int = 0,
        port: int = 0,
        liquidity: bool = True,
        moving: bool = False,
        limits: Limits | None = None,
        ssl: SSLContext | None = None,
        listen_keys_only: bool = False,
    ) -> None:
        if not isinstance(limits, Limits | None):
            misuse(f"limits must be a Limits, not {type(limits).__name__}")
        if not isinstance(ssl, SSLContext | None):
            misuse(f"ssl must be a server's SSLContext, not {type(ssl).__name__}")
        if not isinstance(port, int):
            misuse(f"port must be a whole number, not {port!r}")
        self.limits = limits or Limits()
        self._moving = moving
        self._scheme = "https" if ssl else "http"
        self._used = False
        self._clock = Clock()
        mishaps = Mishaps()
        self._accounts = Accounts(self._clock, seed, mishaps.lose_event)
        self._gateway = Gateway(self._clock, self._accounts, self.limits, mishaps)
        self._server = Server(self._gateway, port, ssl)
        self.faults = Faults(self._gateway, self._server)
        self.account = self.add_account()
        # Each product adds its Api to the gateway and its stream hubs to the server.
        with exact():
            self._spot = install_spot(
                self._gateway, self._server, seed, liquidity, listen_keys_only
            )
            self._usdm = install_usdm(self._gateway, self._server, seed, liquidity)
        self.usdm = UsdmControls(self._usdm, self._server)
        margin, self.margin = install_margin(Sapi(self._gateway, self._spot), self._server)
        self.wallet = install_wallet(margin, self._usdm)

    async def __aenter__(self) -> Self:
        await self.start()
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        await self.close()

    async def start(self) -> None:
        if self._used:
            misuse("a sandbox starts only once; make a new one")
        await self._server.start()
        self._used = True
        forget(self.url)  # An earlier sandbox on this port may have left a ban behind.
        self._clock.start()
        if self._moving:
            self._clock.later(_STEP_SECONDS, self._keep_moving)

    async def close(self) -> None:
        """Stop serving. The ledger stays readable."""
        self._clock.stop()
        await self._server.close()

    @property
    def url(self) -> str:
        """The origin, such as ``http://127.0.0.1:41234``."""
        if not self._used:
            misuse("the sandbox has no address until it starts: use `async with Sandbox()`")
        return f"{self._scheme}://{HOST}:{self._server.port}"

    @property
    def venue(self) -> "Venue":
        from binance_async import Venue

        return Venue.at(self.url)

    def client(
        self, *, key: KeyKind = "hmac", account: Account | None = None, **options: Any
    ) -> "Client":
        """Make a client that holds one of an account's keys. ``options`` go to ``Client``."""
        from binance_async import Client

        held = self._accounts.pick(account)._key(key)
        given: dict[str, Any] = {"venue": self.venue, "api_key": held.api_key}
        if key == "hmac":
            given["api_secret"] = held.api_secret
        else:
            given["private_key"] = held.private_key
        return Client(**given | options)

    def now(self) -> int:
        """Return the exchange's time in epoch milliseconds."""
        return int(self._clock.now())

    def advance(self, seconds: float) -> None:
        """Jump the exchange's clock ahead. A client must then sync its clock again."""
        self._clock.jump(check_seconds(seconds))

    def add_account(self, balances: Mapping[str, Amount] | None = None) -> Account:
        """Open an account with these spot balances, or else a well funded one."""
        return self._accounts.add(DEFAULT_FUNDS if balances is None else balances)

    def revoke_key(self, key: KeyKind = "ed25519", *, account: Account | None = None) -> None:
        """Invalidate a key. A session logged on with it gets a 401 whose ``id`` is null."""
        self._accounts.pick(account)._key(key)._revoked = True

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
        status: str = "TRADING",
    ) -> None:
        """List a spot symbol, with ``levels`` of house liquidity a side.

        The assets are read from the name if it ends in a usual quote asset. The default
        account is funded with any that it has never held.
        """
        with exact():
            listed = new_symbol(symbol, base, quote, tick, step, min_notional, status)
            self._spot.add_symbol(listed, to_amount(price, "price"), levels)
        for asset in (listed.base, listed.quote):
            if asset not in self.account.balances:
                self.account.deposit(asset, 1_000_000)

    def set_price(self, symbol: str, price: Amount) -> None:
        """Move the market to a price, and print a trade there.

        Resting orders up to and at that price fill, stops trigger on the way, and the house
        quotes afresh on both sides.
        """
        house = self._house(symbol)
        with exact():
            house.move_to(house.symbol.on_tick(to_amount(price, "price")))

    def set_tick(self, symbol: str, tick: Amount) -> None:
        """Change a symbol's tick size. Resting orders stay, and the house quotes afresh."""
        self._house(symbol).set_tick(tick)

    def trade(self, symbol: str, side: str, quantity: Amount) -> Decimal:
        """Send a market order from outside, and return the quantity that traded."""
        return self._house(symbol).trade(side, quantity)

    def step(self, symbol: str | None = None) -> None:
        """Make one seeded move in a market, or in all: some trades and fresh quotes."""
        houses = [self._house(symbol)] if symbol else self._spot.houses.values()
        with exact():
            for house in houses:
                house.step()

    def book(self, symbol: str) -> Depth:
        """Return the true book: ``.bids``, ``.asks`` and ``.last_update_id``."""
        return self._house(symbol).market.book.depth()

    def publish(self, stream: str, payload: object) -> None:
        """Send any payload to a spot stream's subscribers. Text goes out raw, as the whole frame.

        The stream "user" is the default account's spot user data.
        """
        with exact():
            if stream == "user":
                self.account.balances.feed.emit(check_event(payload))
            else:
                self._server.hubs[""].publish(stream, check_payload(payload))

    @property
    def orders(self) -> Sequence[Order]:
        """Users' orders on the spot books, in the order they were placed."""
        return cast("list[Order]", self._spot.ledger.orders)

    @property
    def fills(self) -> Sequence[Fill]:
        """Users' fills on the spot books, in order. A trade between two users gives two."""
        return cast("list[Fill]", self._spot.ledger.fills)

    @property
    def requests(self) -> list[Request]:
        """The last 10,000 calls."""
        return list(self._gateway.requests)

    @property
    def status_counts(self) -> Counter[int]:
        """How many replies, and refused handshakes, had each status."""
        return self._gateway.status_counts

    @property
    def connections(self) -> list[Connection]:
        """The open WebSockets: ``.kind``, ``.path``, and ``.streams`` or ``.subscriptions``."""
        return [cast(Connection, each) for each in self._server.connections if each.is_open]

    @property
    def disconnects(self) -> Counter[str]:
        """Why WebSockets ended: "client", "too many messages", "pong timeout", "lifetime"..."""
        return self._gateway.disconnects

    def _house(self, symbol: str) -> House:
        if check_name(symbol, "a symbol") not in self._spot.houses:
            misuse(f"the sandbox lists no symbol {symbol!r}; add it with add_symbol()")
        with exact():
            return self._spot.house(symbol)

    def _keep_moving(self) -> None:
        self._clock.later(_STEP_SECONDS, self._keep_moving)
        self.step()
        for symbol in self._usdm.houses:  # A contract moves once somebody has looked at it.
            self.usdm.step(symbol)
