"""Orders that are known to fit, so that each may come and go without a look at every limit."""

from math import inf

from binance_async.limits.window import Charge

_MOST_CALLS = 1000


class Credit:
    """So many more calls of one charge would leave each of its limits under half used.

    That holds only while nothing else touches the limits. So whoever takes the limiter's lock for
    anything else ends the credit first, which brings the counters up to date.
    """

    __slots__ = ("_granted", "accepted", "charge", "last", "left", "since", "until")

    def __init__(self) -> None:
        self.charge: Charge | None = None
        #: It covers calls that leave and end between these times.
        self.since = self.until = 0.0
        self.left = self._granted = 0
        #: How many calls have succeeded without a report.
        self.accepted = 0
        #: The limiter's next ticket when the last of them ended, and the latest time for that.
        self.last = 0, 0.0

    def grant(self, charge: Charge) -> None:
        left, since, until = _MOST_CALLS, -inf, inf
        for limit, cost, refundable in charge:
            counter = limit.counter
            room = limit.fast_half - counter.server_count - counter.unreported - counter.in_flight
            if room <= cost * left:
                if room <= cost:
                    return
                left = (room - 1) // cost
            if limit.fast_from > since and cost and not refundable:
                since = limit.fast_from
            if limit.fast_until < until:
                until = limit.fast_until
        self.left = self._granted = left
        self.since, self.until = since, until
        self.charge = charge

    def end(self) -> None:
        charge, self.charge = self.charge, None
        taken, accepted, self.accepted = self._granted - self.left, self.accepted, 0
        for limit, cost, refundable in charge or ():
            limit.counter.in_flight += cost * (taken - accepted)
            if accepted:
                limit.add_unreported(0 if refundable else cost * accepted, *self.last)
