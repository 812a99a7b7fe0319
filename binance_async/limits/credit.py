"""Orders that are known to fit, so that each may leave without a look at every limit."""

from math import inf

from binance_async.limits.window import Charge


class Credit:
    """So many more calls of one charge would leave each of its limits under half used.

    That holds only while nothing else touches the limits. So whoever takes the limiter's lock for
    anything else ends the credit first, which adds the calls that it let through to the counters.
    """

    __slots__ = ("_granted", "charge", "left", "until")

    def __init__(self) -> None:
        self.charge: Charge | None = None
        self.left = self._granted = 0
        self.until = 0.0

    def grant(self, charge: Charge) -> None:
        left, until = 1000, inf
        for limit, cost, _ in charge:
            counter = limit.counter
            room = limit.fast_half - counter.server_count - counter.unreported - counter.in_flight
            if room <= cost * left:
                if room <= cost:
                    return
                left = (room - 1) // cost
            if limit.fast_until < until:
                until = limit.fast_until
        self.left = self._granted = left
        self.until = until
        self.charge = charge

    def end(self) -> None:
        charge, self.charge = self.charge, None
        if charge is not None and (taken := self._granted - self.left):
            for limit, cost, _ in charge:
                limit.counter.in_flight += cost * taken
