"""Reserves all of a call's limits at once, and has the call wait if they do not fit."""

import asyncio
import threading
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from math import inf
from typing import Any

from binance_async.core.endpoint import READ
from binance_async.core.errors import Banned, ConfigError, RateLimited, Unavailable
from binance_async.limits.clock import Clock
from binance_async.limits.counter import Ending
from binance_async.limits.credit import Credit
from binance_async.limits.queue import Queue, Waiter, blockers
from binance_async.limits.window import NO_QUEUE, RETIRED, Charge, Limit, Window

# A wait for replies already on their way may last this long, however short ``max_wait`` is.
_GRACE_MS = 2000


class Limiter:
    """The limits of one host. Clients on different threads may share it.

    A ticket comes from ``reserve`` or ``wait``, and ends with ``settle`` or ``release``.
    """

    def __init__(self) -> None:
        self.banned_until = 0.0
        self.next_ticket = 1
        #: Each later ticket was granted with all of its limits under half used.
        self.last_tight = 0
        self._mutex = threading.RLock()
        self._credit = Credit()
        self._queue = Queue()
        self._lanes = self._queue.lanes

    @property
    @contextmanager
    def lock(self) -> Iterator[None]:
        """Hold it to change a limit, or to read a counter."""
        with self._mutex:
            self._credit.end()
            yield

    def catch_up(self) -> None:
        """Bring the counters up to date, for a reader that needs no lock."""
        if self._credit.charge is not None:
            with self._mutex:
                self._credit.end()

    def after_fork(self) -> None:
        self._mutex = threading.RLock()
        self.catch_up()

    def reserve(self, charge: Charge, priority: int, now: float) -> int:
        """Return a ticket, or 0 if the call must ``wait``."""
        if now < self.banned_until:
            raise self.ban_error(now)
        credit = self._credit
        self._mutex.acquire()  # Here and in settle, because ``with`` costs twice as much.
        try:
            if charge is credit.charge and credit.left and now < credit.until:
                credit.left -= 1
                ticket = self.next_ticket
                self.next_ticket = ticket + 1
                return ticket
            credit.end()
            if priority != READ:  # Reads have further rules, so they never take the fast path.
                for limit, cost, _ in charge:
                    counter = limit.counter
                    counter.in_flight = in_flight = counter.in_flight + cost
                    used = counter.server_count + counter.unreported + in_flight
                    if used >= limit.fast_half or now >= limit.fast_until:
                        self.last_tight = self.next_ticket
                        if used > limit.fast_size or now >= limit.fast_until:
                            _undo(charge, limit)
                            break
                else:
                    ticket = self.next_ticket
                    self.next_ticket = ticket + 1
                    return ticket
            return 0 if blockers(charge, priority, now) else self._take(charge, now)
        finally:
            self._mutex.release()

    async def wait(
        self, charge: Charge, priority: int, clock: Clock, max_wait: float | None, owner: object
    ) -> int:
        """Queue for a ticket. Cancelling, or giving up, leaves nothing reserved."""
        for limit, cost, _ in charge:
            if cost > limit.size:
                raise ConfigError(f"this call costs {cost}, above the {limit.name} limit itself")
        loop = asyncio.get_running_loop()
        # On the loop's clock, as the server's may be stepped meanwhile.
        deadline = inf if max_wait is None else loop.time() + max_wait
        last_moment = max(deadline, loop.time() + _GRACE_MS / 1000)
        with self.amending(clock):
            self._check_in_time(charge, priority, clock.now(), deadline - loop.time(), True)
            waiter = self._queue.add(charge, priority, owner)
        try:
            while not waiter.ticket:
                await self._sleep(waiter, clock, last_moment - loop.time())
                with self.lock:
                    if waiter.error is not None:
                        raise waiter.error
                    if not waiter.ticket:
                        self._grant(clock.now())
                    if not waiter.ticket:
                        left = deadline - loop.time()
                        self._check_in_time(charge, priority, clock.now(), left, False)
                        if loop.time() >= last_moment:
                            raise _too_long("the calls ahead of it", 1.0)
        except BaseException:
            with self.amending(clock):
                self._queue.remove(waiter)
                if waiter.ticket:
                    self.release(charge, clock.now())
            raise
        return waiter.ticket

    def release(self, charge: Charge, now: float) -> None:
        """Give back a reservation that was never sent."""
        with self.lock:
            for limit, cost, _ in charge:
                limit.release(cost)
            self._grant(now)

    def settle(
        self,
        charge: Charge,
        ticket: int,
        reports: Mapping[Any, int],
        succeeded: bool,
        sent_at: float,
        clock: Clock,
        may_recur: bool = False,
    ) -> None:
        """End a reservation that was sent, with the count that its reply gave for each window.

        If it ``may_recur``, further calls with this charge get a ``Credit``.
        """
        now = clock.now()
        latest, call, credit = now + clock.uncertainty, None, self._credit
        self._mutex.acquire()
        try:
            next_ticket = self.next_ticket
            is_covered = charge is credit.charge and succeeded and not reports
            if is_covered and sent_at >= credit.since and latest < credit.until:
                credit.accepted.append(next_ticket)
                credit.ended_at = latest
                return
            credit.end()
            for limit, cost, refundable in charge:
                spent = 0 if refundable and succeeded else cost
                counter = limit.counter
                # The common cases of ``Counter.settle`` are written out, for speed.
                if latest < limit.fast_until:
                    if not reports or limit not in reports:
                        if not spent or sent_at >= limit.fast_from:
                            counter.in_flight -= cost
                            if not limit.is_reported:
                                counter.unreported += spent
                                counter.ended_at = latest
                            elif spent:
                                counter.unreported += spent
                                counter.unreported_calls.append((next_ticket, spent))
                                counter.fresh_from = next_ticket
                            continue
                    elif sent_at >= limit.fast_from and not counter.unreported:
                        counter.in_flight -= cost
                        if ticket >= counter.fresh_from and not counter.highest_late:
                            counter.server_count = reports[limit]
                            counter.as_of, counter.fresh_from = sent_at, next_ticket
                        else:
                            counter.take_overlapping(reports[limit], ticket, next_ticket, sent_at)
                        continue
                call = call or Ending(succeeded, ticket, next_ticket, sent_at, now, latest)
                limit.settle(cost, spent, reports.get(limit), call)
            if self._lanes:
                self._grant(now)
            elif may_recur:
                credit.grant(charge)
        finally:
            self._mutex.release()

    def abandon(self, charge: Charge, sent_at: float) -> None:
        """Before ``settle``, for a call that got no reply."""
        with self.lock:
            for limit, cost, _ in charge:
                limit.abandon(cost, sent_at)

    def observe(
        self, reports: Mapping[Window, int], ticket: int, sent_at: float, clock: Clock
    ) -> None:
        """Take in counts for windows that the call which brought them was not charged to."""
        charge = tuple((window, 0, False) for window in reports)
        self.settle(charge, ticket, reports, True, sent_at, clock)

    @contextmanager
    def amending(self, clock: Clock) -> Iterator[None]:
        """Change limits under the lock, then let the queue move."""
        with self.lock:
            yield
            self._grant(clock.now())

    def is_stopped(self, charge: Charge, now: float) -> bool:
        """Whether a ban, a pause or other windows have come since this charge was priced."""
        return now < self.banned_until or any(
            now < limit.gate.closed_until or limit.size == RETIRED for limit, _, _ in charge
        )

    def must_wait(self, charge: Charge, now: float) -> bool:
        """Whether this charge has to wait for a window or a pause to end."""
        with self.lock:
            return any(
                limit.opens_at(cost, 0, False, False, now) > now for limit, cost, _ in charge
            )

    def is_under_half(self, charge: Charge, now: float) -> bool:
        """Whether each limit is under half used, with no queue or pause: for optional work."""
        with self.lock:
            for limit, _, _ in charge:
                limit.roll(now)
                if limit.barrier != NO_QUEUE or not limit.is_under_half():
                    return False
            return not self.is_stopped(charge, now)

    def close_gate(self, windows: Iterable[Window], until: float) -> None:
        """Let nothing through these windows until then, and then one call at first."""
        with self.lock:
            for window in windows:
                window.close(until)
            self.rouse_all()

    def ban(self, until: float) -> None:
        with self.lock:
            self.banned_until = max(self.banned_until, until)
            self.rouse_all()

    def ban_error(self, now: float) -> Banned:
        seconds = (self.banned_until - now) / 1000
        text = f"this IP is banned for another {seconds:.0f} s; the call was not sent"
        return Banned(text, retry_after=seconds, status=418, code=-1003)

    def rouse_all(self) -> None:
        """Have every waiter look again at how long it must wait."""
        with self.lock:
            for waiters in self._queue.waiting.values():
                for waiter in waiters:
                    waiter.rouse()

    def dismiss(self, owner: object, error: BaseException | None = None) -> None:
        """End the waits of that owner with ``error``, or as those of a client that is closing."""
        with self.lock:
            for waiter in tuple(self._queue.waiting.get(owner, ())):
                self._queue.remove(waiter)
                waiter.error = error or Unavailable("the client was closed; the call was not sent")
                waiter.rouse()

    def _take(self, charge: Charge, now: float) -> int:
        for limit, cost, _ in charge:
            limit.take(cost, now)
        self.last_tight = self.next_ticket
        self.next_ticket += 1
        return self.last_tight

    def _grant(self, now: float) -> None:
        if now >= self.banned_until:
            self._queue.grant(self._take, now)

    async def _sleep(self, waiter: Waiter, clock: Clock, at_most: float) -> None:
        """Until the waiter is roused, or the time has come for one of its limits to change."""

        def on_time() -> None:
            # Granting first wakes waiters in order of urgency, not in the order of their timers.
            with self.lock:
                self._grant(clock.now())
            waiter.rouse()

        loop, now = asyncio.get_running_loop(), clock.now()
        moments = (
            moment
            for limit, _, _ in waiter.charge
            for moment in (limit.counter.end, limit.gate.closed_until, limit.gate.overdue_at)
        )
        change = min((moment for moment in moments if moment > now), default=now + 1000)
        timer = loop.call_later(max(min((change - now) / 1000, at_most), 0) + 0.001, on_time)
        try:
            await waiter.wake
        finally:
            timer.cancel()
        with self.lock:
            waiter.wake = loop.create_future()

    def _check_in_time(
        self, charge: Charge, priority: int, now: float, seconds_left: float, behind_queue: bool
    ) -> None:
        if now < self.banned_until:
            raise self.ban_error(now)
        for limit, cost, refundable in charge:
            ahead = self._queue.cost_ahead(limit, priority) if behind_queue else 0
            seconds = (limit.opens_at(cost, ahead, priority == READ, refundable, now) - now) / 1000
            if seconds > max(seconds_left, 0):
                raise _too_long(f"the {limit.name} limit, {seconds:.1f} s from now", seconds)


def _undo(charge: Charge, last: Limit) -> None:
    for limit, cost, _ in charge:
        limit.counter.in_flight -= cost
        if limit is last:
            return


def _too_long(what: str, seconds: float) -> RateLimited:
    text = f"the call was not sent: max_wait or max_order_wait is too short to wait for {what}"
    return RateLimited(text, retry_after=seconds)
