"""What calls have in common, worked out once: for a session, and for each of its operations."""

from asyncio import Task
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from binance_async.core.endpoint import PUBLIC, READ, Endpoint, Params
from binance_async.core.observer import Observer
from binance_async.core.products.record import Product
from binance_async.limits.budgets import Host
from binance_async.limits.clock import Clock
from binance_async.limits.limiter import Limiter
from binance_async.limits.reports import Reports
from binance_async.limits.window import Charge
from binance_async.session.identity import Identity
from binance_async.session.lifetime import Lifetime
from binance_async.session.meter import Meter
from binance_async.session.options import Options
from binance_async.session.router import Router, Via
from binance_async.session.settler import Settler
from binance_async.session.sync import Sync
from binance_async.session.writes import Maker, Writes
from binance_async.transport.base import Transport
from binance_async.transport.keeper import Keeper
from binance_async.transport.template import Templates
from binance_async.transport.ws_api import ApiConnection

#: Hears of each call that has ended, with its reply's JSON or its exception.
OnOutcome: TypeAlias = Callable[[Any, Any], None]


@dataclass(slots=True, eq=False)
class Parts:
    """What the calls of one session work with."""

    profile: Product
    identity: Identity
    lifetime: Lifetime
    sync: Sync
    router: Router
    keeper: Keeper[ApiConnection]
    meter: Meter
    host: Host
    limiter: Limiter
    clock: Clock
    settler: Settler
    reports: Reports
    observer: Observer
    writes: Writes
    on_outcome: list[OnOutcome]
    #: Timestamps per millisecond.
    stamp_unit: float
    traded_symbols: set[str]
    #: The writes that wait for the limiter. Reads wait in the name of these parts.
    queued: set[object] = field(default_factory=set)
    #: Those of submitted orders. The event loop would not keep them alive.
    tasks: set[Task[Any]] = field(default_factory=set)


class Plan:
    """One operation, with one set of options. It serves any number of calls.

    An ``internal`` call is sent at most once, skips the warm-up, and is hidden from hooks and
    from the order layer.
    """

    def __init__(
        self,
        parts: Parts,
        endpoint: Endpoint[Any],
        options: Options,
        via: Via,
        priority: int | None = None,
        internal: bool = False,
    ) -> None:
        if parts.identity.signer is None and endpoint.security is not PUBLIC:
            parts.identity.require(endpoint.security, endpoint.name)
        if priority is None:
            priority = endpoint.effect if options.priority is None else options.priority
        self.parts = parts
        self.endpoint = endpoint
        self.options = options
        self.via = via
        self.priority = priority
        self.internal = internal
        self.make_write: Maker | None = None
        if endpoint.effect is not READ and not internal:
            self.make_write = parts.writes.maker(parts.profile.name, endpoint)
        #: Whether a reply may ever leave out the server's counts.
        self.may_skip_counts = bool(endpoint.orders) and not endpoint.raw
        self.may_take_socket = bool(endpoint.ws) and via != "rest"
        self.templates: Templates = {}
        self.timeout = float(options.timeout)
        #: The last transport that was ready, the charge there, and the version of the limits.
        self.usual: tuple[Any, Charge, int] = False, (), 0

    def choose(self, params: Params) -> tuple[Transport | None, Charge]:
        """A transport that a call can take at once, if any, and what the call costs there."""
        parts, endpoint = self.parts, self.endpoint
        if (transport := parts.router.ready(endpoint, self.via)) is None:
            return None, ()
        version = parts.host.version
        charge = parts.meter.charge(endpoint, params, transport.name == "rest")
        if type(endpoint.weight) is int and not endpoint.caps:
            self.usual = transport, charge, version
        return transport, charge
