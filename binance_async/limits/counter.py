"""The arithmetic of one fixed window. No I/O: every method is told the time.

Times are epoch milliseconds, and a lower bound on the server's clock: so when a window is over
by this reckoning, it is over on the server too.
"""

from collections import deque
from dataclasses import dataclass, field
from typing import NamedTuple

#: Windows end this much later here than on the server, in case our clock has drifted ahead.
LAG_MS = 40
# For this long a call may be overtaken by a later one on another connection.
_OVERTAKE_MS = 1000


class Ending(NamedTuple):
    """How and when a call ended. Tickets number calls in the order of sending."""

    succeeded: bool
    ticket: int
    next_ticket: int
    sent_at: float
    now: float
    #: The latest that the server's clock may read.
    latest: float


@dataclass(slots=True, eq=False)
class Counter:
    """What has been used in the present window: ``server_count`` (as last reported)
    + ``unreported`` (calls that ended without a report) + ``in_flight`` (reserved, not ended)."""

    length: float
    end: float = 0.0
    server_count: int = 0
    unreported: int = 0
    in_flight: int = 0
    #: ``server_count`` was read on the server no earlier than this.
    as_of: float = 0.0
    #: The latest that the last call can have been counted. Only a lease needs it.
    ended_at: float = 0.0
    #: Whether a call that was sent in this window, and could report on it, has ended.
    has_reply: bool = False
    #: Calls from this ticket on left after everything known here had arrived.
    fresh_from: int = 0
    #: The highest count reported by an earlier call, which may still be the newest.
    highest_late: int = 0
    #: Spent so near the end that the server may have counted it in the next window.
    _carry: int = 0
    #: The end of the window that was left when the clock was set back.
    _interrupted_end: float = 0.0
    #: For each unreported call: the first ticket whose report includes it, and its cost.
    unreported_calls: deque[tuple[int, int]] = field(default_factory=deque)
    #: For each call that got no reply: until when it may be on its way, and its cost.
    _abandoned: list[tuple[float, int]] = field(default_factory=list)

    @property
    def used(self) -> int:
        return self.server_count + self.unreported + self.in_flight

    @property
    def start(self) -> float:
        return self.end - self.length

    def reliable_from(self) -> float:
        """The report of a call sent from then on includes every call that ended before it left."""
        return max([self.start, *(until for until, _ in self._abandoned)])

    def roll(self, now: float) -> None:
        """Move to the window that holds ``now``. A step back of under a second changes nothing."""
        if self.end - self.length - 1000 <= now < self.end:
            return
        end = ((now - LAG_MS) // self.length + 1) * self.length + LAG_MS
        if now < self.end:
            # The clock was set back. Keep the count, also for when this window comes round again.
            self._interrupted_end = self.end
            self._abandoned.clear()
        elif end != self._interrupted_end:
            follows = now < self.end + self.length
            self.server_count, self.unreported = 0, self._carry if follows else 0
            self._carry = self.highest_late = 0
            self.unreported_calls.clear()
        self.end, self.has_reply = end, False

    def leap(self, now: float) -> None:
        """Our clock was behind, and has been set to ``now``. The server's count has not moved."""
        spent = self.server_count + self.unreported
        self.roll(now)
        self.server_count = max(self.server_count, spent - self.unreported)

    def abandon(self, cost: int, sent_at: float) -> None:
        """A call will get no reply, and the next reports may not include it yet."""
        self._abandoned = [call for call in self._abandoned if call[0] > sent_at]
        self._abandoned.append((sent_at + _OVERTAKE_MS, cost))

    def room_at(self, cost: int, ahead: int, ceiling: int, refundable: bool) -> float:
        """When there is room for ``cost`` behind ``ahead`` of queued cost, or 0 if there is now."""
        ceiling, used = max(ceiling, cost), self.used
        if refundable:  # The calls before it will most likely give their share back.
            ahead, used = 0, used - self.in_flight
        short = ahead + cost - max(0, ceiling - used)
        return self.end + (short - 1) // ceiling * self.length if cost and short > 0 else 0

    def settle(self, cost: int, spent: int, reported: int | None, call: Ending) -> None:
        """End a reservation of ``cost``, and take in the count that the reply ``reported``."""
        self.in_flight -= cost
        if call.now >= self.end:
            self.roll(call.now)
        at_edge = call.latest + LAG_MS >= self.end
        if at_edge:
            self._carry += spent
        if reported is not None and call.sent_at >= self.end - LAG_MS:
            self._carry = max(self._carry, reported)
        if reported is not None and call.sent_at >= self.start:  # Else it may be an older window's.
            self._take_report(reported, call, at_edge)
        elif spent:
            self.unreported += spent
            self.unreported_calls.append((call.next_ticket, spent))
            self.fresh_from = call.next_ticket

    def take_overlapping(self, reported: int, ticket: int, next_ticket: int, at: float) -> None:
        """A report among calls that overlap, with nothing unreported and no edge near."""
        if reported > self.highest_late:
            self.highest_late = reported
        if ticket >= self.fresh_from:
            self.server_count, self.highest_late = self.highest_late, 0
            self.as_of, self.fresh_from = at, next_ticket
        elif reported > self.server_count:
            self.server_count = reported

    def _take_report(self, reported: int, call: Ending, at_edge: bool) -> None:
        on_their_way = sum(cost for until, cost in self._abandoned if until > call.sent_at)
        calls = self.unreported_calls
        if call.ticket >= self.fresh_from and not at_edge:
            # This is the newest count, so it holds even if it is lower.
            self.server_count, self.highest_late = max(reported, self.highest_late), 0
            self.unreported = min(self.unreported, on_their_way)
            self.as_of, self.fresh_from = call.sent_at, call.next_ticket
            calls.clear()
            return
        self.highest_late = max(self.highest_late, reported)
        self.server_count = max(self.server_count, reported)
        while calls and calls[0][0] <= call.ticket and not (at_edge or on_their_way):
            self.unreported -= calls.popleft()[1]
