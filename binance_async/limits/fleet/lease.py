"""One client's share of a window that a fleet has in common. No I/O: it is told the time.

The fleet's use of a window is the exchange's last count, plus for each member what it has spent
outside that count, plus what it holds *open*: its calls in flight and its spare lease. A member
always reports whole figures, never differences, so a report can be repeated or lost.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from math import inf
from typing import NamedTuple

from binance_async.limits.clock import Clock
from binance_async.limits.counter import Ending
from binance_async.limits.window import NO_FAST_PATH, UNLIMITED, FastPath, Limit, Window

# A spare lease is at most this part of the limit, and is given back when unused for this long.
_LARGEST_SHARE = 10
_IDLE_MS = 10_000
# A call that ends this near the end of a window may have been counted in the next.
_EDGE_MS = 100
# How long into a window the members that have not reported yet are assumed to have spilled over.
_SPILL_MS = 1000
_RETRY_MS = (5, 400)
_RECALL_MS = 250
# Indexes into the pairs that keep trades and reads apart.
_TRADES, _READS = False, True


class Membership(Enum):
    #: The store has not answered yet, so no call goes: there may be a ban.
    JOINING = auto()
    SHARING = auto()
    #: The store cannot be reached. Leases let everything through, and only keep count.
    ALONE = auto()


class Claim(NamedTuple):
    """What a member tells the store about one window, and what it asks for."""

    name: str
    by_account: bool
    #: Which window this is: how many have ended, with it, on the exchange's clock.
    number: int
    lifetime_ms: int
    just_begun: bool
    nearly_over: bool
    limit: int
    read_limit: int
    #: The exchange's count, or -1. It was read at some moment from ``since`` to ``until``.
    server_count: int
    since: int
    until: int
    #: Spent and not in that count; and spent so late that it may count in the next window.
    unreported: int
    carry: int
    in_flight: int
    #: Stays open whatever the answer, because calls go on while the question is on its way.
    keep: int
    #: What the first waiting trade, and the first waiting read, cost.
    trade_need: int
    read_need: int
    spare: int
    #: The spare may come out of the headroom that reads leave.
    trading: bool
    #: If other members' leases are in the way, ask for them back.
    recall: bool


class Grant(NamedTuple):
    #: What the member may have open, and how much of that reads may use.
    open: int
    for_reads: int
    #: What the whole fleet has spent.
    spent: int
    #: The most that a member should now keep spare.
    fair_share: int


@dataclass(slots=True)
class _Terms:
    """What the store has allowed in the present window, and when to ask it again."""

    #: Calls go while what this member has spent and has in flight stays within this.
    allowance: float
    read_allowance: float
    spent_at_claim: int
    #: With less spare than this, ask for more before it runs out.
    low: int = 0
    fair_share: int = 0
    retry_at: list[float] = field(default_factory=lambda: [0.0, 0.0])
    retry_ms: int = _RETRY_MS[0]
    recall_at: float = 0.0
    trading: bool = False
    full: bool = False


class Lease(Limit):
    """Stands in a charge beside the ``window`` that it shares, so that a call that lacks a lease
    queues like any other.

    In its counter, ``unreported`` is what this member has spent and ``server_count`` is the rest
    of the fleet. ``wake`` is called when :meth:`due` may have come nearer.
    """

    def __init__(self, window: Window, membership: Membership, wake: Callable[[], None]) -> None:
        super().__init__(window.name, UNLIMITED, window.counter.length)
        self.window = window
        self.key = f"{window.name}:{window.seconds}"
        self._wake = wake
        self._must_claim = False
        #: How much spare to ask for, and what that is judged by.
        self._block = self._claimed_at = 0.0
        self._last_cost = 0
        self._carry = 0
        #: The cost of the first waiting trade, and of the first waiting read.
        self._needs = [0, 0]
        self.restart(membership)

    def restart(self, membership: Membership) -> None:
        """Drop what the store had allowed."""
        self._membership = membership
        allowance = inf if membership is Membership.ALONE else 0
        self._terms = _Terms(allowance, allowance, self.counter.unreported)
        self.counter.server_count = 0
        self.refresh()

    def _fast_path(self) -> FastPath:
        if any(self._needs) or self._membership is Membership.JOINING:
            return NO_FAST_PATH
        room = int(min(self._terms.allowance - self._terms.low, UNLIMITED))
        return 0.0, self.counter.end - _EDGE_MS, self.counter.server_count + room

    def _half(self) -> int:
        return min(self.fast_size, self.window.size // 2)

    def roll(self, now: float) -> None:
        self.window.roll(now)
        counter, end = self.counter, self.window.counter.end
        if end != counter.end:
            if end > counter.end:
                counter.unreported = self._carry if end == counter.end + counter.length else 0
            self._must_claim = self._must_claim or self._is_busy(now)
            # If the clock was set back, the window that we are leaving will come round again.
            self._carry = counter.unreported if end < counter.end else 0
            counter.end = end
            self.restart(self._membership)

    def is_under_half(self) -> bool:
        return 2 * self.counter.used < self.window.size

    def fits(self, cost: int, reading: bool, now: float) -> bool:
        self.roll(now)
        if not cost:
            return self._membership is not Membership.JOINING
        counter, terms = self.counter, self._terms
        allowance = terms.read_allowance if reading else terms.allowance
        spare = allowance - counter.unreported - counter.in_flight - cost
        if spare < terms.low:
            self._last_cost = cost
            terms.trading |= not reading
            if spare >= 0:
                terms.low, self._must_claim = 0, True
                self._wake()
            elif cost > self._needs[reading]:
                self._needs[reading] = cost
                self._wake()
            self.refresh()
        return spare >= 0

    def opens_at(self, cost: int, ahead: int, reading: bool, refundable: bool, now: float) -> float:
        if self._membership is Membership.ALONE:
            return now
        self.roll(now)
        return max(now, self.counter.room_at(cost, ahead, self.window.ceiling(reading), refundable))

    def settle(self, cost: int, spent: int, reported: int | None, call: Ending) -> None:
        counter = self.counter
        counter.in_flight -= cost
        counter.ended_at = call.latest
        if spent:
            if call.now >= counter.end:
                self.roll(call.now)
            counter.unreported += spent
            if call.latest + _EDGE_MS >= counter.end:
                self._carry += spent
            if self._needs[_READS] and not (counter.in_flight or self._terms.full):
                self._terms.retry_at[_READS] = 0.0  # Our wave of reads is over.
                self._wake()

    def give_back(self) -> None:
        """Offer the spare lease to a member that is short."""
        counter, terms = self.counter, self._terms
        if terms.allowance > counter.unreported + counter.in_flight or self.has_spent():
            self._block = self._last_cost = terms.fair_share = 0
            terms.spent_at_claim = counter.unreported
            self._must_claim, terms.trading = True, False

    def due(self, now: float) -> float:
        """When the store should next hear of this lease."""
        self.roll(now)
        if self._must_claim:
            return now
        retries = (at for at, need in zip(self._terms.retry_at, self._needs, strict=True) if need)
        return min((*retries, self.counter.end if self._is_busy(now) else inf))

    def has_spent(self) -> bool:
        """Since the last claim."""
        return self.counter.unreported != self._terms.spent_at_claim

    def is_known(self, now: float) -> bool:
        """Whether the store has, or ought to have, anything on it."""
        counted = self.counter.unreported or self.window.counter.server_count
        return bool(counted) or self._is_busy(now)

    def _is_active(self, now: float) -> bool:
        return bool(self.counter.in_flight) or now < self.counter.ended_at + _IDLE_MS

    def _is_busy(self, now: float) -> bool:
        holding = self.counter.unreported < self._terms.allowance < inf
        return holding or bool(self._carry) or self._is_active(now)

    def claim(self, clock: Clock, *, leaving: bool = False) -> Claim:
        """Report, and ask. Whatever the claim does not keep is given up here and now."""
        now = clock.now()
        self.roll(now)
        counter, shared, terms = self.counter, self.window.counter, self._terms
        spent, in_flight = counter.unreported, counter.in_flight
        trade_need, read_need = (0, 0) if leaving else self._needs
        spare = 0 if leaving else self._size_block(now)
        unused = terms.allowance - spent - in_flight
        keep = in_flight + int(max(0, min(unused, spare, terms.fair_share)))
        terms.allowance = spent + keep
        terms.read_allowance = min(terms.read_allowance, terms.allowance)
        terms.spent_at_claim, terms.low = spent, 0
        self._claimed_at, self._needs, self._must_claim = now, [0, 0], False
        self.refresh()

        # Times noted before the clock was set back would make an old count pass for the newest.
        counter.ended_at = min(counter.ended_at, now + clock.uncertainty)
        if shared.as_of > now:
            shared.as_of = 0.0
        # On a clock that was never synced, the count might be filed under the wrong window.
        has_count = self.window.is_reported and clock.round_trip is not None
        unreported = min(spent, shared.unreported) if has_count else spent
        left = counter.end - now
        return Claim(
            name=self.key,
            by_account=bool(self.window.account),
            number=int(counter.end // counter.length),
            lifetime_ms=int(left) + 2 * _SPILL_MS,
            just_begun=counter.length - left < min(_SPILL_MS, counter.length / 2),
            nearly_over=left < clock.uncertainty + _EDGE_MS,
            limit=self.window.size,
            read_limit=self.window.ceiling(True),
            server_count=shared.server_count if has_count else -1,
            since=int(shared.as_of),
            until=int(max(counter.ended_at, shared.as_of)) + 1,
            unreported=unreported + in_flight * leaving,
            carry=self._carry,
            in_flight=0 if leaving else in_flight,
            keep=0 if leaving else keep,
            trade_need=trade_need,
            read_need=read_need,
            spare=spare,
            trading=terms.trading,
            recall=now >= terms.recall_at,
        )

    def _size_block(self, now: float) -> int:
        """Grow with use, and halve for each second without."""
        faded = self._block * 0.5 ** (max(0, now - self._claimed_at) / 1000)
        used = self.counter.unreported - self._terms.spent_at_claim + self.counter.in_flight
        wanted = min(max(faded, 4 * used, 4 * self._last_cost), self.window.size // _LARGEST_SHARE)
        self._block = wanted if any(self._needs) or self._is_active(now) else 0
        return int(self._block)

    def accept(self, claim: Claim, grant: Grant, now: float) -> bool:
        """Take the store's answer. Return true if the window has just turned out to be full."""
        self.roll(now)
        counter, terms = self.counter, self._terms
        if claim.number != counter.end // counter.length:
            return False
        spent = terms.allowance - claim.keep
        terms.allowance, terms.read_allowance = spent + grant.open, spent + grant.for_reads
        terms.fair_share, terms.low = grant.fair_share, (grant.open - claim.in_flight) // 2
        counter.server_count = grant.spent - int(spent)
        self._needs = [0, 0]  # The queue moves next, and says so if it is still short.
        self.refresh()

        was_full, terms.full, refused = terms.full, False, False
        asked = (_TRADES, claim.trade_need, grant.open), (_READS, claim.read_need, grant.for_reads)
        for reading, need, room in asked:
            if need and claim.in_flight + need > room:
                refused = True
                full = grant.spent + need > self.window.ceiling(reading)
                terms.full |= full
                terms.retry_at[reading] = now + (_RETRY_MS[1] if full else terms.retry_ms)
        if refused:
            terms.retry_ms = min(2 * terms.retry_ms, _RETRY_MS[1])
            if claim.recall:
                terms.recall_at = now + _RECALL_MS
        elif claim.trade_need or claim.read_need:
            terms.retry_ms = _RETRY_MS[0]
        return terms.full and not was_full
