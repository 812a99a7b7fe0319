"""The server's time, as well as this machine can know it."""

import asyncio

from binance_async.limits.simulation import wall_time

# A clock that was never synced may be anywhere near the server's.
_UNSYNCED_MS = 1000.0
# Covers the rounding of the server's stamp and of the loop's clock, and drift between syncs.
_SLACK_MS = 15.0


class Clock:
    """One reading of the server's time, advanced by the event loop's monotonic clock.

    It errs towards being behind: the exchange forgives a timestamp five seconds old, but only one
    second early. The server's time lies between ``now()`` and ``now() + uncertainty``.
    """

    __slots__ = ("_loop_time", "round_trip", "uncertainty", "zero")

    def __init__(self, like: "Clock | None" = None) -> None:
        self._loop_time = asyncio.get_running_loop().time
        self.use_local_time()
        if like is not None:
            self.zero = like.now() - self._loop_time() * 1000

    def now(self) -> float:
        """Epoch milliseconds."""
        return self.zero + self._loop_time() * 1000.0

    @property
    def offset(self) -> float:
        """How many milliseconds the server is ahead of this machine."""
        return self.now() - wall_time() * 1000

    def use_local_time(self) -> None:
        #: What the server's clock read when the loop's read 0. Only a sync changes it.
        self.zero = (wall_time() - self._loop_time()) * 1000
        self.uncertainty = _UNSYNCED_MS
        #: Of the probe that set the clock, in milliseconds.
        self.round_trip: float | None = None

    def set(self, seconds: float, server_time: float, received: float) -> None:
        """Take the reading of a probe that took ``seconds`` and ended at that loop time."""
        zero, round_trip = server_time - received * 1000, seconds * 1000
        agrees = 0 <= self.zero - zero <= round_trip
        if agrees and self.round_trip is not None and round_trip > 2 * self.round_trip + _SLACK_MS:
            return  # A slow probe would only set a good clock back.
        self.zero = zero
        self.round_trip = round_trip
        self.uncertainty = round_trip + _SLACK_MS
