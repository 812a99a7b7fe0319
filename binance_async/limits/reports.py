"""When an order's reply may leave out the server's counts, which are a third of its size."""

from collections.abc import Mapping
from math import inf

from binance_async.limits.window import Window

# The counts are asked for again this long after the last order that asked.
_QUIET_MS = 100
# A burst is so many reports, each within this time of the one before.
_BURST_REPORTS = 10
_BURST_GAP_MS = 2 * _QUIET_MS
_NEIGHBOUR_MS = 60_000


class Reports:
    """Orders go without the counts only in a burst whose counts have been ours alone.

    Between reports the limiter counts for itself, and so cannot see another program on the same
    address or account. Once one has shown, every order asks for a minute.
    """

    __slots__ = ("_burst", "_last_at", "_shared_until", "quiet_from", "quiet_until")

    def __init__(self) -> None:
        #: Between these, an order that leaves every limit under half used need not ask.
        self.quiet_from = self.quiet_until = -inf
        self._burst = 0
        self._last_at = self._shared_until = -inf

    def note(self, counts: Mapping[Window, int], sent_at: float) -> None:
        """Take the counts of an accepted order, before the limiter does."""
        gap, self._last_at = sent_at - self._last_at, sent_at
        if abs(gap) > _BURST_GAP_MS:
            self.restart()
        elif any(count > window.counter.used for window, count in counts.items()):
            self._shared_until = sent_at + _NEIGHBOUR_MS
            self.restart()
        elif sent_at >= self._shared_until:
            self._burst += 1
            if self._burst >= _BURST_REPORTS:
                self.quiet_from, self.quiet_until = sent_at, sent_at + _QUIET_MS

    def restart(self) -> None:
        """Ask again from the next order on."""
        self.quiet_until, self._burst = -inf, 0
