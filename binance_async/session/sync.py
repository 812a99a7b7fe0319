"""Learning the server's time and limits: before the first call, and again now and then."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import suppress
from math import inf
from typing import Any

from binance_async.core.endpoint import CANCEL, Endpoint, Params
from binance_async.core.errors import ApiError, BinanceError, RateLimited
from binance_async.core.products.record import Product
from binance_async.limits.budgets import Host
from binance_async.limits.clock import Clock
from binance_async.session.lifetime import Lifetime
from binance_async.session.meter import Meter
from binance_async.session.options import Options
from binance_async.session.verdict import millis

logger = logging.getLogger("binance_async.session")

_CLOCK_SECONDS = 300.0
_RETRY_SECONDS = 5.0
_LIMITS_MS = 3_600_000
_RECOUNT_SECONDS = 30.0
# A clock that is out by more than this has the windows wrong.
_ASTRAY_SECONDS = 1.0
# Another probe is sent while the fastest so far took longer than this. The first pays for TLS.
_GOOD_ENOUGH_SECONDS = (0.02, 0.5, inf)
# In the year 2286.
_LATEST_TIME_MS = 1e13


class Sync:
    """``call`` is the session's. A product with no time endpoint has a ``timekeeper``: the sync of
    the product whose clock it uses."""

    def __init__(
        self,
        call: Callable[..., Awaitable[Any]],
        product: Product,
        lifetime: Lifetime,
        host: Host,
        clock: Clock,
        meter: Meter,
        timekeeper: "Sync | None",
    ) -> None:
        #: On the loop's clock: calls from then on go through ``warm_up``.
        self.due = -inf
        self._call = call
        self._product = product
        self._lifetime = lifetime
        self._loop = lifetime.loop
        self._host = host
        self._clock = clock
        self._meter = meter
        self._timekeeper = timekeeper
        self._warm = False
        self._error: BinanceError | None = None
        self._tasks: dict[str, asyncio.Task[None]] = {}
        self._recount_at = -inf
        self._boot = _boot_time()
        # Each host has a clock of its own, so a product on another host is passed the readings.
        self._followers: list[Sync] = []
        self._reading: tuple[float, float, float] | None = None
        if timekeeper is not None and timekeeper._clock is not clock:
            timekeeper._followers.append(self)
            if timekeeper._reading is not None and clock.round_trip is None:
                self._set_clock(*timekeeper._reading)

    async def warm_up(self, options: Options, *, places_orders: bool = False) -> None:
        """Wait for the first sync; start a later one in the background."""
        if (timekeeper := self._timekeeper) is not None:
            if self._loop.time() >= timekeeper.due:
                await timekeeper.warm_up(options)
            if not places_orders:
                return  # All that is left to learn is the order limits, which takes a signed call.
        task = self._once("sync", self._sync(options))
        if not self._warm:
            await asyncio.wait([task])

    async def require_warm(self, options: Options) -> None:
        """Raise what keeps the first sync from succeeding."""
        sync = self._timekeeper or self
        if not sync._warm:
            await sync.warm_up(options)
        if sync._error is not None and not sync._warm:
            raise sync._error

    def keep_fresh(self, options: Options) -> None:
        """For a call at a limit, where the windows' edges matter: sync in the background if that
        is due, or if the machine has slept."""
        sync, boot = self._timekeeper or self, _boot_time()
        slept = boot - sync._boot > _ASTRAY_SECONDS
        sync._boot = boot
        if sync._warm and not sync._lifetime.closed and (slept or self._loop.time() >= sync.due):
            sync._once("sync", sync._sync(options))

    async def resync(self, options: Options) -> None:
        """Probe the clock now."""
        sync = self._timekeeper or self
        if not sync._lifetime.closed:
            await asyncio.wait([sync._once("clock", sync._probe(options))])

    async def recount_orders(self, options: Options) -> None:
        """Ask for the account's order limits and counts, if that is possible now."""
        with suppress(BinanceError):
            await self._read_order_counts(options)

    def recount_orders_soon(self) -> None:
        """Fills give order counts back, but only an order's reply says so, and none is going."""
        if (now := self._loop.time()) >= self._recount_at and not self._lifetime.closed:
            self._recount_at = now + _RECOUNT_SECONDS
            self._once("orders", self.recount_orders(Options()))

    async def close(self) -> None:
        for task in self._tasks.values():
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks.values())

    def _once(self, name: str, work: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """Callers share one task, so that cancelling one of them harms no other."""
        if name in self._tasks and not self._tasks[name].done():
            work.close()
        else:
            self._tasks[name] = asyncio.create_task(work, name=f"binance_async {name}")
        return self._tasks[name]

    async def _sync(self, options: Options) -> None:
        if self._timekeeper is None:
            await self.resync(options)
        pause = _RETRY_SECONDS
        if self._error is None:
            pause = await self._read_limits(options)
        self._warm |= self._error is None
        self.due = self._loop.time() + pause
        if self._timekeeper is not None:
            self.due = min(self.due, self._timekeeper.due)

    async def _ask(self, endpoint: Endpoint[Any] | None, params: Params, options: Options) -> Any:
        """The reply, or ``None`` if this venue has no such endpoint."""
        if endpoint is None:
            return None
        brief = Options(timeout=max(options.timeout, 3), max_wait=0)
        try:
            return await self._call(endpoint, params, brief, "rest", priority=CANCEL, internal=True)
        except RateLimited:
            raise
        except ApiError as error:
            if error.status in (407, 451):  # Every other call would be refused too.
                raise
            logger.debug("doing without %s: %s", endpoint.name, error)
            return None

    async def _probe(self, options: Options) -> None:
        self._error = None
        probes: list[tuple[float, float, float]] = []
        for good_enough in _GOOD_ENOUGH_SECONDS:
            sent = self._loop.time()
            try:
                server_time = _time_in(await self._ask(self._product.time, {}, options))
            except BinanceError as error:
                self._error = None if probes else error
                break
            if server_time is None:
                if self._clock.round_trip is None:
                    self._clock.use_local_time()
                break
            received = self._loop.time()
            probes.append((received - sent, server_time, received))
            if min(probes)[0] <= good_enough:
                break
        if probes:
            self._reading = min(probes)
            for sync in (self, *self._followers):
                sync._set_clock(*self._reading)

    def _set_clock(self, seconds: float, server_time: float, received: float) -> None:
        clock, limiter = self._clock, self._host.limiter
        with limiter.amending(clock):
            zero = clock.zero
            clock.set(seconds, server_time, received)
            if clock.zero - zero > _ASTRAY_SECONDS * 1000:
                for window in self._meter.weight_windows():
                    window.leap(clock.now())
                limiter.rouse_all()

    async def _read_limits(self, options: Options) -> float:
        """Return the seconds until the next sync."""
        product, now, learned_at = self._product, self._clock.now(), self._host.learned_at
        key = product.budgets, self._meter.orders.account  # Order limits are kept per account.
        if abs(now - learned_at.get(key, -inf)) > _LIMITS_MS:
            try:
                if product.limits is None:
                    await self._read_order_counts(options)
                else:  # The settler learns from any exchangeInfo.
                    await self._ask(product.limits, product.limits_params, options)
                learned_at[key] = now
            except RateLimited as error:
                return min(error.retry_after, _CLOCK_SECONDS)
            except BinanceError:
                pass  # The defaults, and later replies, will do.
        return _CLOCK_SECONDS

    async def _read_order_counts(self, options: Options) -> None:
        limiter = self._host.limiter
        ticket, sent_at = limiter.next_ticket, self._clock.now()
        entries = await self._ask(self._product.order_counts, {}, options)
        limiter.observe(self._meter.learn(entries, complete=True), ticket, sent_at, self._clock)


def _time_in(reply: Any) -> float | None:
    with suppress(TypeError, KeyError, ValueError, OverflowError):
        if 0 < (moment := millis(reply["serverTime"])) < _LATEST_TIME_MS:
            return moment
    return None


def _boot_time() -> float:
    """It moves when the machine sleeps, because the monotonic clock then stands still."""
    return time.time() - time.monotonic()
