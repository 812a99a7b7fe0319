"""The way of a call: reserve the limits, stamp, sign, send, correct the limiter, judge."""

import asyncio
from collections.abc import Callable
from math import inf
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, cast

from binance_async.core.endpoint import PUBLIC, Endpoint, Params
from binance_async.core.errors import ConfigError, RateLimited
from binance_async.core.memory import Memory
from binance_async.core.observer import CallEvent, WaitEvent
from binance_async.limits import budgets
from binance_async.limits.window import Charge
from binance_async.session.meter import Meter
from binance_async.session.options import Options
from binance_async.session.profiles import PROFILES
from binance_async.session.recover import Send, recover
from binance_async.session.retry import Retry
from binance_async.session.sender import Sender
from binance_async.session.sockets import Sockets
from binance_async.session.sync import Sync
from binance_async.session.verdict import Failure, Next
from binance_async.session.wiring import Wiring
from binance_async.transport.ws_api import ApiConnection

if TYPE_CHECKING:
    from binance_async.limits.fleet import Fleet
    from binance_async.limits.redis_store import Address

T = TypeVar("T")
#: A transport, one particular connection, or ``None`` for the usual choice.
Via: TypeAlias = Literal["rest", "ws"] | ApiConnection | None


class Session:
    """One account's calls to one product. It belongs to the event loop that it was made on."""

    def __init__(self, wiring: Wiring, product: str) -> None:
        self.wiring = wiring
        self.profile = profile = PROFILES[product]
        self.hosts = wiring.venue._hosts(product)
        self.identity = wiring.identity
        self.observer = wiring.observer
        self.loop = asyncio.get_running_loop()
        self.microseconds = wiring.microseconds and profile.sub_millisecond
        self.host = budgets.join(self.hosts.rest, wiring.network.proxy)
        self.limiter = self.host.limiter
        # /sapi has no time endpoint: it lives on spot's host, and on its clock.
        self.clock = self.host.clock(product if profile.time else "spot")
        self.sync: Sync = Sync(self) if profile.time else wiring.session("spot").sync
        self.meter = Meter(self.host, profile, self.identity.account)
        self.fleet: Fleet | None = None
        if wiring.shared_limits is not None:
            self._join_fleet(wiring.shared_limits, product if profile.time else "spot")
        self.sockets = Sockets(self)
        self.sender = Sender(self)
        self.memory = Memory()
        #: Every symbol that this client has tried to trade, for finding fills after a gap.
        self.traded_symbols: set[str] = set()
        self.closed = False
        self._closing = self.loop.create_future()
        self._resources: dict[Any, Any] = {}

    def _join_fleet(self, address: "Address", product: str) -> None:
        from binance_async.limits.fleet import Fleet
        from binance_async.session.fleet_meter import FleetMeter

        account = self.identity.account
        self.fleet = Fleet(address, self.host, self.clock, product, account)
        self.meter = FleetMeter(self.host, self.profile, account, self.fleet)

    def resource(self, key: Any, make: Callable[[], T]) -> T:
        """One object for all views of this session. Its async ``close``, if any, is called."""
        if self.closed:
            raise ConfigError("the client is closed")
        if key not in self._resources:
            self._resources[key] = make()
        return cast(T, self._resources[key])

    async def pause(self, seconds: float) -> None:
        """Sleep in a caller's task, which ``close`` does not cancel, and so must wake."""
        await asyncio.wait([self._closing], timeout=seconds)

    async def call(
        self,
        endpoint: Endpoint[T],
        params: Params,
        options: Options,
        via: Via = None,
        body: Params | None = None,
        *,
        priority: int | None = None,
        internal: bool = False,
    ) -> T:
        """Carry out one operation on encoded ``params``.

        An ``internal`` call is sent at most once, skips the warm-up and is hidden from hooks.
        """
        if not self.loop.is_running():
            raise ConfigError("a client works on one event loop only: make a new one for this loop")
        if endpoint.security is not PUBLIC and self.identity.signer is None:
            self.identity.require(endpoint.security, endpoint.name)
        recovery = endpoint.recovery
        callers_ids = recovery is not None and recovery.prepare(params)
        if endpoint.orders and type(symbol := params.get("symbol")) is str:
            self.traded_symbols.add(symbol)
        started = self.loop.time()
        if priority is None:
            priority = endpoint.effect
        outcome: Any
        retry = None
        error = None
        took: Literal["rest", "ws"] | None = None
        try:
            if started >= self.sync.due and not internal:
                await self.sync.warm_up(options)
            while True:
                connection = None
                if via == "ws" or (via is None and endpoint.prefers_ws):
                    connection = self.sockets.keeper.current
                    if connection is None or not (connection.socket.is_open and endpoint.ws):
                        connection = await self.sockets.choose(endpoint, via, options)
                elif isinstance(via, ApiConnection) or not endpoint.path:
                    connection = await self.sockets.choose(endpoint, via, options)
                if self.closed:
                    raise ConfigError("the client is closed")

                charge = self.meter.charge(endpoint, params, connection is None)
                now = self.clock.now()
                ticket = self.limiter.reserve(charge, priority, now)
                if not ticket:
                    ticket = await self._queue(endpoint, charge, priority, options, started)
                    now = self.clock.now()
                    if self._is_overtaken(charge, connection, via, now):
                        self.limiter.release(charge, now)
                        continue

                zero, known = self.clock.zero, self.memory.count
                if connection is not None:
                    took = "ws"
                    outcome = await self.sender.ws(
                        connection, endpoint, params, options, charge, ticket, now
                    )
                else:
                    took = "rest"
                    outcome = await self.sender.rest(
                        endpoint, params, body, options, charge, ticket, now
                    )
                if type(outcome) is not Failure:
                    break
                retry = retry or Retry(
                    self, endpoint, {**params, **(body or {})}, options, started, internal
                )
                if await retry.again(outcome):
                    continue
                outcome = await recover(
                    self,
                    endpoint,
                    {**params, **(body or {})},
                    options,
                    outcome,
                    Send(now, zero, known),
                    callers_ids,
                )
                break
            if recovery is not None and recovery.note(self.memory, params, outcome):
                failure = Failure(
                    Next.IN_DOUBT, f"{endpoint.name} got a reply that settles nothing"
                )
                outcome = await recover(
                    self,
                    endpoint,
                    params,
                    options,
                    failure,
                    Send(now, zero, known),
                    callers_ids,
                    outcome,
                )
            return endpoint.parse(outcome)
        except BaseException as raised:
            error = raised
            raise
        finally:
            if self.observer.hooks.on_call and not internal:
                seconds = self.loop.time() - started
                event = CallEvent(self.profile.name, endpoint.name, seconds, error, took)
                self.observer.called(event)
            error = None  # Breaks the cycle through the traceback.

    async def _queue(
        self,
        endpoint: Endpoint[Any],
        charge: Charge,
        priority: int,
        options: Options,
        started: float,
    ) -> int:
        since = self.loop.time()
        limit = options.wait_limit(endpoint.effect)
        left = None if limit == inf else limit - (since - started)
        self.sync.keep_fresh(options)
        try:
            ticket = await self.limiter.wait(charge, priority, self.clock, left, self)
        except RateLimited:
            if endpoint.orders:
                self.sync.recount_orders_soon()
            raise
        self.sync.keep_fresh(options)
        self.observer.waited(WaitEvent(self.profile.name, endpoint.name, self.loop.time() - since))
        return ticket

    def _is_overtaken(
        self, charge: Charge, connection: ApiConnection | None, via: Via, now: float
    ) -> bool:
        """Whether something that happened during a wait forbids sending after all."""
        if connection is not None:
            wanted = via if isinstance(via, ApiConnection) else self.sockets.keeper.current
            if connection is not wanted or not connection.socket.is_open:
                return True
        return self.closed or self.limiter.is_stopped(charge, now)

    async def close(self) -> None:
        if self.closed:
            return
        self.closed = True
        self.limiter.dismiss(self)
        try:
            if self.loop.is_closed():  # Its tasks have ended with it.
                return
            self._closing.set_result(None)
            for resource in reversed(tuple(self._resources.values())):
                if hasattr(resource, "close"):
                    await resource.close()
            await self.sockets.keeper.close()
            if self.profile.time:
                await self.sync.close()
            await self.sender.http.close()
            if self.fleet is not None:
                await self.fleet.close()
        finally:
            budgets.leave(self.host, self.clock.now())
