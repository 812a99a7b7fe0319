"""How long to pause for a firewall's 403s. No I/O: it is told the time."""

from binance_async.limits.gate import Gate

# One 403 may be about a request's text. This many in so short a time are about the sender.
_REPEATS = 3
_WITHIN_MS = 10_000
_FIRST_PAUSE_MS = 2000
_LONGEST_PAUSE_MS = 60_000


class Refusals:
    """The recent 403s behind one gate."""

    def __init__(self) -> None:
        self._times: list[float] = []
        self._pause = _FIRST_PAUSE_MS

    def add(self, gate: Gate, now: float) -> int:
        """Note a 403, and return how many milliseconds to close the gate for, if any."""
        if now < gate.closed_until:
            return 0  # This call left before the gate closed.
        if gate.is_retrying(now):
            self._pause = min(2 * self._pause, _LONGEST_PAUSE_MS)
            return self._pause
        self._times = [*(at for at in self._times if 0 <= now - at < _WITHIN_MS), now]
        if len(self._times) < _REPEATS:
            return 0
        self._times, self._pause = [], _FIRST_PAUSE_MS
        return self._pause
