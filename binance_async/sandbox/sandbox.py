"""The sandbox itself: wires the parts together, and is what a test holds."""

from collections import Counter
from collections.abc import Mapping, Sequence
from ssl import SSLContext
from typing import TYPE_CHECKING, Any, Self, cast

from binance_async.limits.budgets import forget

from . import coinm, funds, margin, options, portfolio, spot, usdm, wallet
from .accounts import Account
from .arguments import Amount, check_event, check_payload, check_seconds, misuse, to_amount
from .engine.controls import MarketControls
from .engine.exchange import Exchange
from .faults import Faults
from .gateway import Request
from .keys import KeyKind
from .ledger import Connection, Fill, Order
from .meters import Limits
from .product import Platform
from .replay.mirror import Mirror
from .replay.player import Player
from .replay.report import Report
from .server import sbe
from .server.listener import HOST
from .spot.market import SpotMarket
from .spot.symbols import DEFAULT_FUNDS, SpotSymbol
from .wire import exact

if TYPE_CHECKING:
    from binance_async import Client, Venue

_STEP_SECONDS = 0.25


class Sandbox(MarketControls[SpotMarket]):
    """An exchange on one loopback origin, for ``async with``.

    ``seed`` fixes the keys, the house's liquidity and the market's moves. Without
    ``liquidity`` the books start empty; with ``moving`` the market steps four times a second.
    ``ssl`` is a server context: the sandbox then speaks TLS, as 127.0.0.1. With
    ``listen_keys_only``, spot user data comes by listen key and not by subscription.

    With ``mirror`` it is for paper trading: it lists only ``symbols`` (spot) and ``usdm_symbols``,
    whose books and trades follow that venue's public streams. The venue gets no key and no order.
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
        mirror: "Venue | str | None" = None,
        symbols: Sequence[str] = (),
        usdm_symbols: Sequence[str] = (),
    ) -> None:
        if mirror is None and (symbols or usdm_symbols):
            misuse("symbols are for a mirror: name the venue to mirror, or call add_symbol()")
        if mirror is not None and moving:
            misuse("a mirror moves with its venue, so it cannot be `moving` too")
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
        platform = self._platform = Platform(seed, liquidity, self.limits, port, ssl)
        self._clock, self._accounts = platform.clock, platform.accounts
        self._gateway, self._server = platform.gateway, platform.server
        self.faults = Faults(platform)
        self.account = self.add_account()
        with exact():
            super().__init__(spot.install(platform, listen_keys_only))
            self.usdm = usdm.install(platform)
            self.coinm = coinm.install(platform)
            self.options = options.install(platform)
            self.margin = margin.install(platform)
            self.portfolio = portfolio.install(platform)
            self.wallet = wallet.install(platform)
            self.funds = funds.install(platform)
        wanted = {"spot": symbols, "usdm": usdm_symbols}
        self._mirror = None if mirror is None else Mirror(platform, mirror, wanted)
        self._players: dict[str, Player] = self._mirror.players if self._mirror else {}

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
        try:
            if self._mirror:
                await self._mirror.start()
        except BaseException:
            await self.close()
            raise

    async def close(self) -> None:
        """Stop serving. The ledger stays readable."""
        if self._mirror:
            await self._mirror.close()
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
            listed = SpotSymbol.parse(symbol, tick, step, min_notional, base, quote, status)
            self._markets.add_symbol(listed, to_amount(price, "price"), levels)
        for asset in (listed.base, listed.quote):
            if asset not in self.account.balances:
                self.account.deposit(asset, 1_000_000)

    def publish(self, stream: str, payload: object) -> None:
        """Send any payload to a spot stream's subscribers. Text goes out raw, as the whole frame.

        The stream "user" is the default account's spot user data.
        """
        with exact():
            if stream == "user":
                self.account.balances.feed.emit(check_event(payload))
            else:
                for route in ("", sbe.HUB):
                    self._server.hubs[route].publish(stream, check_payload(payload))

    def report(self, product: str | None = None, *, account: Account | None = None) -> Report:
        """Return how an account has done so far on a mirror's "spot" or "usdm" markets."""
        player = self._players.get(product or next(iter(self._players), ""))
        if player is None or not player.sources:
            misuse(f"only a mirror that has started reports, here on {list(self._players)}")
        with exact():
            return player.report(self._accounts.pick(account))

    @property
    def orders(self) -> Sequence[Order]:
        """Users' orders on the spot books, in the order they were placed."""
        return cast("list[Order]", self._markets.ledger.orders)

    @property
    def fills(self) -> Sequence[Fill]:
        """Users' fills on the spot books, in order. A trade between two users gives two."""
        return cast("list[Fill]", self._markets.ledger.fills)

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

    def _keep_moving(self) -> None:
        self._clock.later(_STEP_SECONDS, self._keep_moving)
        for part in self._platform.parts.values():
            if isinstance(part, Exchange):
                part.keep_moving()
