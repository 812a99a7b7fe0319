"""What the sessions of one client have in common."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from binance_async.core.observer import Observer
from binance_async.core.venue import Venue
from binance_async.session.identity import Identity
from binance_async.transport.network import Network

if TYPE_CHECKING:
    from binance_async.limits.fleet.store import Address
    from binance_async.session.plan import OnOutcome
    from binance_async.session.writes import Writes


@dataclass(eq=False, repr=False)
class Settings:
    venue: Venue
    identity: Identity
    network: Network
    microseconds: bool
    observer: Observer = field(default_factory=Observer)
    shared_limits: "Address | None" = None
    #: Set as soon as there is an order layer, which needs these settings itself.
    writes: "Writes" = field(init=False)
    #: For the client's own parts. Unlike hooks, they see a call's parameters and its reply.
    on_outcome: "list[OnOutcome]" = field(default_factory=list)
