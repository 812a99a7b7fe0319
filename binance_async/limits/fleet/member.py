"""Membership of a fleet: keeps a session's leases filled, and its pauses in step."""

import asyncio
import logging
import random
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress

from binance_async.core.products.record import Product
from binance_async.limits.budgets import Host
from binance_async.limits.clock import Clock
from binance_async.limits.fleet.lease import Lease, Membership
from binance_async.limits.fleet.notices import Notices
from binance_async.limits.fleet.store import Address, Store
from binance_async.limits.window import UNLIMITED, Charge, Precaution, Window

logger = logging.getLogger("binance_async.limits")

# Everything is reported this often, which also makes up for a lost message or a flushed store.
_REPORT_SECONDS = 1.0
# Calls may be waiting on an answer, or on the first join. None waits on a later one.
_ANSWER_SECONDS = 1.0
_JOIN_SECONDS = 1.5
_REJOIN_SECONDS = 5.0
_PAUSE_SECONDS = (0.25, 4.0)
# What members publish, beside the name of a lease that they want back.
_REPORT_AGAIN, _NEW_NOTICE = "*", "!"


class Fleet:
    """One session's place in the fleet.

    No call goes until the store has answered, or has failed to: so a process that starts during
    a ban sends nothing.
    """

    def __init__(
        self, address: Address, host: Host, clock: Clock, product: Product, account: str
    ) -> None:
        self._address = address
        self._limiter = host.limiter
        self._clock = clock
        self._store = Store(address, host.origin, account)
        self._notices = Notices(host, clock, product.clock, product.budgets, account)
        self._loop = asyncio.get_running_loop()
        self._leases: dict[Window, Lease] = {}
        self._membership = Membership.JOINING
        self._wakeup = asyncio.Event()
        #: When to next talk to the store whatever the leases need, and when to report everything.
        self._sync_now = False
        self._report_at = 0.0
        self._hints_version: object = None
        self._has_new_pause = self._closing = False
        self._task: asyncio.Task[None] | None = None

    def cover(self, charge: Charge) -> Charge:
        """The same charge, with a lease for each window that the exchange counts."""
        if self._task is None:
            self._start()
        leases = []
        for limit, cost, refundable in charge:
            window = limit.window if isinstance(limit, Precaution) else limit
            if isinstance(window, Window) and window.size < UNLIMITED:
                if window not in self._leases:
                    self._leases[window] = Lease(window, self._membership, self._wake)
                leases.append((self._leases[window], cost, refundable))
        return (*charge, *leases)

    def announce(self) -> None:
        """Tell the fleet of a pause that has just begun."""
        self._has_new_pause = self._sync_now = True
        self._wakeup.set()

    async def close(self) -> None:
        """Give back what is unused."""
        self._closing = True
        self._wakeup.set()
        if self._task is not None:
            if self._membership is not Membership.SHARING:
                self._task.cancel()
            await asyncio.wait([self._task])
            await self._store.close()

    def _start(self) -> None:
        if not self._closing:
            self._task = self._loop.create_task(self._run(), name="binance_async fleet")
            self._task.add_done_callback(self._on_cancelled)

    def _on_cancelled(self, _: object) -> None:
        """A program that cancels every task as it stops must still get its last cancels out."""
        if not self._closing:
            self._go_alone("its task was cancelled")
            # Not at once: if the loop is ending, nothing would be left to wait for a new task.
            self._loop.call_later(_PAUSE_SECONDS[1], self._start)

    def _go_alone(self, cause: str) -> None:
        if self._membership is not Membership.ALONE and not self._closing:
            logger.warning(
                "limits are not shared until %r is back (%s); this process goes on under its own "
                "limiter",
                self._address,
                cause,
            )
        self._become(Membership.ALONE)

    def _become(self, membership: Membership) -> None:
        with self._limiter.amending(self._clock):
            self._membership = membership
            for lease in self._leases.values():
                lease.restart(membership)

    def _wake(self) -> None:
        if asyncio._get_running_loop() is self._loop:
            self._wakeup.set()
        else:  # A client on another thread is moving the queue that we share.
            with suppress(RuntimeError):
                self._loop.call_soon_threadsafe(self._wakeup.set)

    def _on_message(self, subject: str) -> None:
        if subject == _REPORT_AGAIN:
            self._report_at = 0.0
        elif subject == _NEW_NOTICE:
            self._sync_now = True
        else:
            with self._limiter.amending(self._clock):
                for lease in self._leases.values():
                    if lease.key == subject:
                        lease.give_back()
        self._wakeup.set()

    async def _run(self) -> None:
        pause = _PAUSE_SECONDS[0]
        while not self._closing:
            began, cause = self._loop.time(), ""
            try:
                await self._join()
                await self._serve()
            except Exception as error:  # Whatever is wrong with the store, trading goes on.
                cause = self._address.explain(error)
            self._go_alone(cause)
            await self._store.close()
            if not self._closing:
                lasted = self._loop.time() - began > 2 * _REJOIN_SECONDS
                pause = _PAUSE_SECONDS[0] if lasted else min(2 * pause, _PAUSE_SECONDS[1])
                await asyncio.sleep(pause * random.uniform(0.5, 1))

    async def _join(self) -> None:
        is_first = self._membership is Membership.JOINING
        async with _patience(_JOIN_SECONDS if is_first else _REJOIN_SECONDS):
            await self._store.open()
            self._has_new_pause = False
            pauses = self._notices.pauses(news=True)
            _, notices = await self._store.exchange((), pauses, joining=True)
        if is_first:
            self._notices.take_time(notices)
        else:
            logger.info("limits are shared through %r again", self._address)
        self._notices.obey_pauses(notices)
        self._notices.take_limits(notices)
        self._become(Membership.SHARING)
        self._limiter.rouse_all()
        self._report_at = 0.0

    async def _serve(self) -> None:
        listener = asyncio.create_task(
            self._store.listen(self._on_message), name="binance_async fleet listener"
        )
        listener.add_done_callback(lambda _: self._wakeup.set())
        try:
            while not self._closing:
                if listener.done():
                    listener.result()
                self._wakeup.clear()
                pause = self._seconds_to_spare()
                if pause <= 0:
                    await self._sync_leases()
                else:
                    timer = self._loop.call_later(pause + 0.001, self._wakeup.set)
                    await self._wakeup.wait()
                    timer.cancel()
            await self._sync_leases(leaving=True)
        finally:
            listener.cancel()
            await asyncio.gather(listener, return_exceptions=True)

    def _seconds_to_spare(self) -> float:
        if self._sync_now:
            return 0
        with self._limiter.amending(self._clock):
            now = self._clock.now()
            waits = [(lease.due(now) - now) / 1000 for lease in self._leases.values()]
        return min([self._report_at - self._loop.time(), *waits])

    async def _sync_leases(self, *, leaving: bool = False) -> None:
        clock, version, news = self._clock, self._notices.hints_version(), self._has_new_pause
        in_full = leaving or self._loop.time() >= self._report_at or version != self._hints_version
        self._hints_version, self._sync_now, self._has_new_pause = version, False, False
        notices = self._notices.pauses(news=news) if in_full or news else []
        if in_full:
            self._report_at = self._loop.time() + _REPORT_SECONDS
            notices += self._notices.hints()
        with self._limiter.amending(clock):
            now = clock.now()
            leases = [
                lease
                for lease in self._leases.values()
                if lease.due(now) <= now or lease.has_spent() or (in_full and lease.is_known(now))
            ]
            claims = [lease.claim(clock, leaving=leaving) for lease in leases]
        async with _patience(_ANSWER_SECONDS):
            grants, notices = await self._store.exchange(claims, notices)
            if in_full:
                await self._store.keep_alive()
        self._notices.obey_pauses(notices)
        with self._limiter.amending(clock):
            now = clock.now()
            answers = zip(leases, claims, grants, strict=True)
            filled = [lease.accept(claim, grant, now) for lease, claim, grant in answers]
        if any(filled):  # Calls that cannot wait for the next window should hear so at once.
            self._limiter.rouse_all()


@asynccontextmanager
async def _patience(seconds: float) -> AsyncIterator[None]:
    """A timeout counted in steps, so that a stall of our own loop is not blamed on the store."""
    loop = asyncio.get_running_loop()
    timer: asyncio.TimerHandle

    def step(left: int) -> None:
        nonlocal timer
        if left:
            timer = loop.call_later(seconds / 10, step, left - 1)
        else:
            timeout.reschedule(loop.time())

    async with asyncio.timeout(None) as timeout:
        timer = loop.call_later(seconds / 10, step, 9)
        try:
            yield
        finally:
            timer.cancel()
