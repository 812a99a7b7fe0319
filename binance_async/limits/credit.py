"""Orders that are known to fit, so that each may come and go without a look at every limit."""

from collections import Counter
from math import inf

from binance_async.limits.window import Charge

_MOST_CALLS = 1000


class Credit:
    """So many more calls of one charge would leave each of its limits under half used.

    That holds only while nothing else touches the limits. So whoever takes the limiter's lock for
    anything else ends the credit first, which brings the counters up to date.
    """

    __slots__ = ("_granted", "accepted", "charge", "ended_at", "left", "since", "until")

    def __init__(self) -> None:
        self.charge: Charge | None = None
        #: It covers calls that leave and end between these times.
        self.since = self.until = 0.0
        self.left = self._granted = 0
        #: For each call that has succeeded without a report, the next ticket when it ended.
        self.accepted: list[int] = []
        #: The latest that the last of them can have been counted.
        self.ended_at = 0.0

    def grant(self, charge: Charge) -> None:
        left, since, until = _MOST_CALLS, -inf, inf
        for limit, cost, refundable in charge:
            room = limit.fast_half - limit.counter.used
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
        """Do to the counters what ``reserve`` and ``settle`` would have, call by call."""
        charge, self.charge = self.charge, None
        if charge is None:
            return
        accepted, self.accepted = self.accepted, []
        by_ticket = Counter(accepted).items() if accepted else ()
        for limit, cost, refundable in charge:
            counter = limit.counter
            counter.in_flight += cost * (self._granted - self.left - len(accepted))
            if not accepted:
                continue
            spent = 0 if refundable else cost
            counter.unreported += spent * len(accepted)
            if not limit.is_reported:
                counter.ended_at = self.ended_at
            elif spent:
                counter.unreported_calls += [(ticket, spent * n) for ticket, n in by_ticket]
                counter.fresh_from = accepted[-1]
