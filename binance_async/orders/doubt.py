"""One write whose outcome is not known."""

from dataclasses import dataclass
from math import inf

from binance_async.orders.pending import Pending
from binance_async.orders.recovery.base import Recovery

#: How long an order that was said not to exist is still looked for.
WATCH_SECONDS = 600.0


@dataclass(slots=True, eq=False)
class Doubt:
    """A pending write, with what only this process knows about it."""

    write: Pending
    kind: Recovery
    #: The zero of the clock that stamped it: another call may have resynced that since.
    zero: float = inf
    #: When a caller last heard that it is unsettled, on the loop's clock.
    reported_at: float | None = None
    #: A cancel found that the order had ended. It is kept only until somebody is told of it.
    has_ended: bool = False

    @property
    def client_id(self) -> str | None:
        return self.kind.client_id_in(self.write.params)
