"""The client: wires the parts together and owns their lifetime."""

import copy
import os
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property, partial
from pathlib import Path
from ssl import SSLContext
from typing import TYPE_CHECKING, Any, Literal, Self, TypeVar

from binance_async.core.encoding import encode_untyped
from binance_async.core.endpoint import ORDER
from binance_async.core.errors import ConfigError, OutcomeUnknown
from binance_async.core.numbers import Amount
from binance_async.core.observer import Hooks, Stats
from binance_async.core.products import NAMESPACES
from binance_async.core.resolution import Resolution
from binance_async.core.venue import Venue
from binance_async.limits.budgets import Usage
from binance_async.orders.tracker import Tracker, tracker_of
from binance_async.session.identity import Identity
from binance_async.session.options import Options
from binance_async.session.wiring import Wiring
from binance_async.transport.network import Network

if TYPE_CHECKING:
    from binance_async.algo.product import Algo
    from binance_async.coinm.product import Coinm
    from binance_async.convert.product import Convert
    from binance_async.core.auth.keys import PrivateKey
    from binance_async.earn.product import Earn
    from binance_async.loans.product import Loans
    from binance_async.margin.product import Margin
    from binance_async.options.product import Options as OptionsProduct
    from binance_async.orders.guards.settings import Guards
    from binance_async.orders.halt import HaltReport
    from binance_async.orders.on_exit import HaltOnExit
    from binance_async.portfolio.product import Portfolio
    from binance_async.session.api import Api
    from binance_async.spot.product import Spot
    from binance_async.subaccounts.product import Subaccounts
    from binance_async.usdm.product import Usdm
    from binance_async.wallet.product import Wallet

A = TypeVar("A", bound="Api")
_KEEP: Any = object()


class Client:
    """One account on one venue. Nothing connects until it is needed.

    Use it with ``async with``, or call ``close``. It works on one event loop only: another loop,
    or a child forked after its first use, gets ``ConfigError``.

    Args:
        api_key: With ``api_secret`` or ``private_key``. Public data needs none of them.
        api_secret: An HMAC secret.
        private_key: An Ed25519 or RSA key: text, bytes, a path or a ``cryptography`` key.
        passphrase: For an encrypted ``private_key``.
        venue: Which exchange. A product that it lacks raises ``ConfigError``.
        timeout: Seconds for a reply, counted from the send.
        recv_window: Milliseconds for which a signed call stays valid; the exchange's default is
            5000. The longer it is, the later a lost order can be called not placed.
        max_wait: The longest that a call waits for the limiter; ``None`` sets no bound.
        max_order_wait: The same, for a call that places or changes an order.
        shared_limits: A ``redis://`` URL through which processes share their budgets.
        ip_group: Names the machines that leave by one address, with ``shared_limits``.
        account_group: Names the API keys of one account, which then share its order counts.
        proxy: An ``http://`` or ``socks5://`` proxy for REST and every socket. SOCKS needs the
            ``socks`` extra.
        ssl: The TLS settings for REST and every socket.
        microseconds: Ask spot for times in microseconds.
        journal: An SQLite file in which every write is recorded before it leaves, so that
            ``recover`` can settle it after a crash. It is made if need be, and is this client's
            alone until ``close``.
        guards: Limits that every order and withdrawal is checked against before it leaves.
    """

    def __init__(
        self,
        api_key: str | None = None,
        api_secret: str | None = None,
        *,
        private_key: "str | bytes | os.PathLike[str] | PrivateKey | None" = None,
        passphrase: str | bytes | None = None,
        venue: Venue | str = Venue.PRODUCTION,
        timeout: float = 10,
        recv_window: Amount | None = None,
        max_wait: float | None = None,
        max_order_wait: float | None = 10,
        shared_limits: str | None = None,
        ip_group: str | None = None,
        account_group: str | None = None,
        proxy: str | None = None,
        ssl: SSLContext | None = None,
        microseconds: bool = False,
        journal: str | os.PathLike[str] | None = None,
        guards: "Guards | None" = None,
    ) -> None:
        if not isinstance(venue, Venue | str):
            raise ConfigError("venue must be a Venue, such as Venue.TESTNET or Venue.at(origin)")
        self._options = Options(timeout, recv_window, max_wait, max_order_wait)
        self._wiring = Wiring(
            Venue._parse(venue) if isinstance(venue, str) else venue,
            Identity(api_key, api_secret, private_key, passphrase, account_group),
            Network(proxy, ssl),
            microseconds=microseconds,
        )
        if shared_limits is not None or ip_group is not None:
            from binance_async.limits.fleet.store import Address

            self._wiring.shared_limits = Address(shared_limits, ip_group)
        if guards is not None:
            from binance_async.orders.guards import check, settings

            if not isinstance(guards, settings.Guards):
                raise ConfigError("guards must be a Guards, such as Guards(max_open_orders=20)")
        self._wiring.writes = tracker = Tracker(self._wiring, journal)  # It takes the file's lock.
        if guards is not None:
            # Their reads stand in for an order, so they queue as one.
            view = partial(self._view, self._wiring, replace(self._options, priority=ORDER))
            check.Check(guards, self._wiring, tracker, view).install()

    @classmethod
    def from_env(cls, env_file: str | Path | None = None, **overrides: Any) -> Self:
        """Read ``BINANCE_API_KEY``, ``BINANCE_API_SECRET``, ``BINANCE_PRIVATE_KEY`` (the key or
        a path), ``BINANCE_PASSPHRASE`` and ``BINANCE_VENUE``.

        Arguments win over the environment, and the environment over ``env_file``.
        """
        from binance_async.core.auth.environment import settings_from_env

        return cls(**settings_from_env(env_file, overrides))

    @cached_property
    def spot(self) -> "Spot":
        from binance_async.spot.product import Spot

        return self._api(Spot, "spot")

    @cached_property
    def margin(self) -> "Margin":
        from binance_async.margin.product import Margin

        return self._api(Margin, "margin")

    @cached_property
    def wallet(self) -> "Wallet":
        from binance_async.wallet.product import Wallet

        return self._api(Wallet, "wallet")

    @cached_property
    def usdm(self) -> "Usdm":
        from binance_async.usdm.product import Usdm

        return self._api(Usdm, "usdm")

    @cached_property
    def coinm(self) -> "Coinm":
        from binance_async.coinm.product import Coinm

        return self._api(Coinm, "coinm")

    @cached_property
    def options(self) -> "OptionsProduct":
        from binance_async.options.product import Options as OptionsProduct

        return self._api(OptionsProduct, "options")

    @cached_property
    def portfolio(self) -> "Portfolio":
        from binance_async.portfolio.product import Portfolio

        return self._api(Portfolio, "portfolio")

    @cached_property
    def subaccounts(self) -> "Subaccounts":
        from binance_async.subaccounts.product import Subaccounts

        return self._api(Subaccounts, "subaccounts")

    @cached_property
    def convert(self) -> "Convert":
        from binance_async.convert.product import Convert

        return self._api(Convert, "convert")

    @cached_property
    def earn(self) -> "Earn":
        from binance_async.earn.product import Earn

        return self._api(Earn, "earn")

    @cached_property
    def algo(self) -> "Algo":
        from binance_async.algo.product import Algo

        return self._api(Algo, "algo")

    @cached_property
    def loans(self) -> "Loans":
        from binance_async.loans.product import Loans

        return self._api(Loans, "loans")

    @property
    def venue(self) -> Venue:
        return self._wiring.venue

    @property
    def hooks(self) -> Hooks:
        return self._wiring.observer.hooks

    def with_options(
        self,
        *,
        timeout: float = _KEEP,
        recv_window: Amount | None = _KEEP,
        max_wait: float | None = _KEEP,
        max_order_wait: float | None = _KEEP,
    ) -> Self:
        """A view with other options on the same connections. Closing either closes both."""
        changes = {
            "timeout": timeout,
            "recv_window": recv_window,
            "max_wait": max_wait,
            "max_order_wait": max_order_wait,
        }
        given: dict[str, Any] = {name: new for name, new in changes.items() if new is not _KEEP}
        return self._view(self._wiring, replace(self._options, **given))

    async def request(
        self,
        method: str,
        path: str,
        params: Mapping[str, Any] | None = None,
        body: Mapping[str, Any] | None = None,
        *,
        signed: bool | None = None,
        weight: int | None = None,
    ) -> Any:
        """Call any REST path and return its JSON, through the clock, signer and limiter.

        ``params`` go in the query and ``body`` in a form, under Binance's own names. For a path
        that this package knows, ``signed`` and ``weight`` default to its own; otherwise to false
        and 1. A write is sent once, and a lost reply is ``OutcomeUnknown``. An order on a known
        path gets a client id if it has none, so that ``resolve`` can find it.
        """
        from binance_async.session import raw

        product, endpoint, query, form = raw.rest_request(method, path, params, body, self.venue)
        has_key = self._wiring.identity.api_key is not None
        endpoint = raw.untyped(endpoint, form | query, signed, weight, has_key)
        session = self._wiring.session(self._require(product))
        return await session.call(endpoint, query, self._options, "rest", form)

    async def ws_request(
        self,
        method: str,
        params: Mapping[str, Any] | None = None,
        *,
        signed: bool | None = None,
        weight: int | None = None,
        product: str = "spot",
    ) -> Any:
        """Call any WebSocket API method and return its ``result``, as ``request`` does."""
        from binance_async.session import raw

        raw.check_ws_product(product)
        wire = encode_untyped(params)
        endpoint = raw.ws_endpoint(method, product)
        endpoint = raw.untyped(endpoint, wire, signed, weight, False)
        session = self._wiring.session(self._require(product))
        return await session.call(endpoint, wire, self._options, "ws")

    async def resolve(self, error: OutcomeUnknown) -> Resolution:
        """Find out what became of a write, also from an error that another process pickled.

        It returns as soon as the write is found. Ruling an order out takes about 17 s from its
        send; a minute if another client sent it; and a minute of normal answers after a slow
        backend. ``"unknown"`` is never leave to repeat the write: read its ``reason``, and ask
        again later. Cancelling loses nothing.
        """
        return await tracker_of(self._wiring).resolve(error, self._options)

    async def recover(self) -> list[Resolution]:
        """Resolve every write that is unsettled, oldest first: call it before you start trading.

        Those are what the journal's last run left, and this client's own writes that ended in
        ``OutcomeUnknown`` or were cancelled in flight. One that stays ``"unknown"`` is reported
        again by each later call, until it is three days old.
        """
        return await tracker_of(self._wiring).recover(self._options)

    async def halt(
        self,
        cancel: Literal["mine", "all", "none"] = "mine",
        flatten: bool = False,
        *,
        timeout: float = 90,
    ) -> "HaltReport":
        """Stop trading on every product: settle what is in doubt, cancel, and check.

        From now until ``resume``, new and queued orders raise ``Halted``; cancels and reduce-only
        orders pass. ``"mine"`` are the orders of this client and its journal. ``flatten`` closes
        the futures positions on the symbols that they traded, or with ``"all"`` every one.

        What fails, or is not done within ``timeout`` seconds, is in the report: read ``is_clean``.
        Cancelling it leaves the client halted, and the rest undone.
        """
        from binance_async.orders import halt, sweep

        plan, view = sweep.Plan(cancel, flatten, timeout), partial(self._view, self._wiring)
        return await halt.halt(tracker_of(self._wiring), view, self._options, plan)

    def halt_on_exit(
        self,
        cancel: Literal["mine", "all", "none"] = "mine",
        flatten: bool = False,
        *,
        timeout: float = 90,
    ) -> "HaltOnExit":
        """For ``async with``: ``halt`` however the block ends, and keep the outcome in ``report``.

        In the main thread, Ctrl-C and SIGTERM cancel the block. After the halt it then raises
        ``KeyboardInterrupt`` or ``SystemExit(143)``. Further signals and cancellations wait.
        """
        from binance_async.orders import halt, on_exit, sweep

        sweep.Plan(cancel, flatten, timeout)  # A bad argument must not show only at the end.
        return on_exit.HaltOnExit(
            partial(halt.stop, tracker_of(self._wiring)),
            partial(self.halt, cancel, flatten, timeout=timeout),
        )

    def resume(self) -> None:
        """Allow orders again after a halt."""
        from binance_async.orders import halt

        halt.resume(tracker_of(self._wiring))

    def usage(self) -> list[Usage]:
        """Each window of each budget of the products used so far, as this process knows it."""
        sessions = self._wiring.sessions.values()
        found = (each for session in sessions for each in session.meter.usage(session.clock.now()))
        # Two products may draw on one budget.
        return list({(usage.name, usage.seconds): usage for usage in found}.values())

    def stats(self) -> Stats:
        """A snapshot of the counters."""
        return copy.copy(self._wiring.observer.stats)

    async def close(self) -> None:
        """End every stream, task and socket. A write still in flight gets ``OutcomeUnknown``."""
        await self._wiring.close()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    def __repr__(self) -> str:
        signer = self._wiring.identity.signer
        return f"<Client {self.venue!r}, {f'{signer.kind} key' if signer else 'no signing key'}>"

    @classmethod
    def _view(cls, wiring: Wiring, options: Options) -> Self:
        view = object.__new__(cls)
        view._wiring, view._options = wiring, options
        return view

    def _api(self, kind: type[A], name: str) -> A:
        return kind(self._wiring, self._require(NAMESPACES[name]), self._options)

    def _require(self, product: str) -> str:
        self.venue._hosts(product)
        return product
