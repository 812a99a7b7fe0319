"""Where users' resting orders stand in the queues of a recorded book. No I/O."""

from collections import deque
from decimal import Decimal

from ..wire import ZERO

# A trade may arrive this long after the diff that shows it.
_LATE_MS = 10_000


class Place:
    """One resting order's place: what others had queued ahead of it, and since when."""

    __slots__ = ("_shrinks", "ahead", "since", "took")

    def __init__(self, ahead: Decimal, since: int, took: bool) -> None:
        self.ahead = ahead
        self.since = since
        #: It took liquidity on its way in, so the recorded other side was past it already.
        self.took = took
        # What diffs took from ``ahead``, with their times. Trades may yet account for it.
        self._shrinks: deque[tuple[int, Decimal]] = deque()

    def level_is(self, quantity: Decimal, time: int) -> None:
        """Cancellations count as behind it, until the level is smaller than what was ahead."""
        if quantity < self.ahead:
            self._expire(time - _LATE_MS)
            self._shrinks.append((time, self.ahead - quantity))
            self.ahead = quantity

    def reached_by(self, quantity: Decimal, time: int) -> Decimal:
        """Take a trade at its price off what is ahead, and return what is left for the order."""
        self._expire(time)
        while quantity and self._shrinks:
            shown_at, shrink = self._shrinks.popleft()
            if shrink > quantity:
                self._shrinks.appendleft((shown_at, shrink - quantity))
            quantity = max(quantity - shrink, ZERO)
        used = min(quantity, self.ahead)
        self.ahead -= used
        return quantity - used

    def passed(self) -> None:
        """A trade beyond its price shows that nothing is ahead any more."""
        self.ahead = ZERO
        self._shrinks.clear()

    def _expire(self, time: int) -> None:
        while self._shrinks and self._shrinks[0][0] < time:
            self._shrinks.popleft()
