"""One account's calls to one product: puts the parts together, and closes them."""

from collections.abc import Callable, Coroutine
from typing import TYPE_CHECKING, Any, TypeVar, cast

from binance_async.core.endpoint import Endpoint, Params
from binance_async.core.products.record import Product
from binance_async.limits import budgets
from binance_async.session.backoff import Backoff
from binance_async.session.call import Call
from binance_async.session.dialer import Dialer
from binance_async.session.lifetime import Lifetime
from binance_async.session.meter import Meter
from binance_async.session.options import Options
from binance_async.session.plan import Parts, Plan
from binance_async.session.plans import Plans
from binance_async.session.router import Router
from binance_async.session.router import Via as Via
from binance_async.session.settings import Settings
from binance_async.session.settler import Settler
from binance_async.session.sockets import Sockets
from binance_async.session.sync import Sync
from binance_async.transport.rest import Rest

if TYPE_CHECKING:
    from binance_async.limits.fleet.member import Fleet

T = TypeVar("T")


class Session:
    """It belongs to the event loop that it was made on.

    A product that has no time endpoint uses the clock of another session, its ``timekeeper``.
    """

    def __init__(self, settings: Settings, profile: Product, timekeeper: "Session | None") -> None:
        if timekeeper is not None:
            timekeeper.lifetime.check_owner()
        self.profile = profile
        self.hosts = settings.venue._hosts(profile.name)
        self.identity = identity = settings.identity
        self.observer = observer = settings.observer
        self.on_outcome = settings.on_outcome
        self.microseconds = settings.microseconds and profile.sub_millisecond
        lifetime = Lifetime(self)
        self.lifetime: Lifetime = lifetime
        self.loop = lifetime.loop
        self.pause = lifetime.pause
        #: Every symbol that this client has tried to trade, for finding fills after a gap.
        self.traded_symbols: set[str] = set()
        self._resources: dict[Any, Any] = {}

        # Products that draw on the same budgets meet at one host, whatever their own hosts.
        origin = settings.venue._hosts(profile.budgets).rest
        self.host = host = budgets.join(origin, settings.network.proxy)
        self.limiter = limiter = host.limiter
        self.clock = clock = host.clock(profile.clock)
        self.fleet: Fleet | None = None
        if settings.shared_limits is not None:
            from binance_async.limits.fleet import member

            self.fleet = member.Fleet(
                settings.shared_limits, host, clock, profile, identity.budget_owner
            )
        cover = tuple if self.fleet is None else self.fleet.cover
        self.meter = meter = Meter(host, profile, self.hosts.rest, identity.budget_owner, cover)
        its_sync = None if timekeeper is None else timekeeper.sync
        self.sync: Sync = Sync(self.call, profile, lifetime, host, clock, meter, its_sync)
        backoff = Backoff(host, clock, meter, observer.stats, self._announce_pause)
        self._settler = settler = Settler(profile, limiter, clock, meter, backoff)

        self._rest = Rest(
            settings.network,
            self.hosts.rest,
            identity.signer,
            {"X-MBX-TIME-UNIT": "MICROSECOND"} if self.microseconds else {},
            {settings.venue.api_key_header: identity.api_key or ""},
            settler.unclaimed,
        )
        self._dialer = dialer = Dialer(
            profile, settings.network, limiter, clock, meter, backoff, self.microseconds
        )
        self.sockets = Sockets(
            self.hosts.ws_api, dialer, identity, lifetime, observer, self.call, settler.unclaimed
        )
        self.parts = Parts(
            profile=profile,
            identity=identity,
            lifetime=lifetime,
            sync=self.sync,
            router=Router(self._rest, self.sockets, observer.stats),
            keeper=self.sockets.keeper,
            meter=meter,
            host=host,
            limiter=limiter,
            clock=clock,
            settler=settler,
            reports=settler.reports,
            observer=observer,
            writes=settings.writes,
            on_outcome=settings.on_outcome,
            stamp_unit=1000.0 if self.microseconds else 1.0,
            traded_symbols=self.traded_symbols,
        )

    def _announce_pause(self) -> None:
        if self.fleet is not None:
            self.fleet.announce()

    @property
    def closed(self) -> bool:
        return self.lifetime.closed

    @property
    def slow_at(self) -> float:
        """The server's time when a reply to any call last said that the backend is slow."""
        return self._settler.slow_at

    def call(
        self,
        endpoint: Endpoint[T],
        params: Params,
        options: Options,
        via: Via = None,
        body: Params | None = None,
        priority: int | None = None,
        internal: bool = False,
    ) -> Coroutine[Any, Any, T]:
        """Carry out one operation on encoded ``params``. It may leave now, so await it at once."""
        call = Call(Plan(self.parts, endpoint, options, via, priority, internal), params, body)
        return call.run(call.start())

    def plans(self, options: Options, via: Via) -> Plans:
        return Plans(self.parts, options, via)

    async def connect(self, options: Options, via: Via) -> None:
        """Learn the time, the limits and the order counts, and open the socket."""
        self.lifetime.check_owner()
        await self.sync.require_warm(options)
        if via != "rest":
            await self.sockets.connection(options, required=via == "ws")
        if self.identity.signer is not None:
            await self.sync.recount_orders(options)

    def resource(self, key: Any, make: Callable[[], T]) -> T:
        """One object for all views of this session. Its async ``close``, if any, is called."""
        self.lifetime.check_open()
        self.lifetime.check_owner()
        if key not in self._resources:
            self._resources[key] = make()
        return cast(T, self._resources[key])

    async def close(self) -> None:
        if self.closed:
            return
        self.lifetime.end()
        for waiting in (self.parts, self._dialer, *self.parts.queued):
            self.limiter.dismiss(waiting)
        try:
            if self.loop.is_closed():  # Its tasks have ended with it.
                return
            for resource in reversed(tuple(self._resources.values())):
                if hasattr(resource, "close"):
                    await resource.close()
            await self.sockets.keeper.close()
            await self.sync.close()
            await self._rest.close()
            if self.fleet is not None:
                await self.fleet.close()
        finally:
            budgets.leave(self.host, self.clock.now())
