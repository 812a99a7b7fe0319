"""The faults that are waiting to happen. ``Faults`` writes here and the server reads."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from .operations import Operation
from .wire import Refusal

Delivery = Literal["send", "drop", "cut"]


class Junk(NamedTuple):
    """A reply that something between the client and the exchange made up."""

    status: int
    headers: dict[str, str]
    body: bytes


@dataclass(slots=True)
class Mishap:
    """What befalls the next ``count`` calls that match."""

    count: int
    on: str | None
    executed: bool = True
    delivery: Delivery = "send"
    refusal: Refusal | None = None
    html: bool = False
    execute_after: float | None = None
    past_recv_window: bool = False
    delay: float = 0
    junk: Junk | None = None
    edit: Callable[[Any], object] | None = None


@dataclass(slots=True)
class Mishaps:
    calls: list[Mishap] = field(default_factory=list)
    lost_events: dict[str | None, int] = field(default_factory=dict)
    refused_until: dict[str, float] = field(default_factory=dict)
    weights: dict[str, int] = field(default_factory=dict)  # By the name of the operation.
    muted: set[str] = field(default_factory=set)  # Streams whose new subscriptions start muted.
    throttles: dict[str, float | None] = field(default_factory=dict)  # For new sockets, by kind.
    firewall_until: float = 0
    latency: float = 0
    inbound_latency: float = 0

    def take(self, operation: Operation) -> Mishap | None:
        for index, mishap in enumerate(self.calls):
            if operation.answers_to(mishap.on) if mishap.on else not operation.housekeeping:
                mishap.count -= 1
                if not mishap.count:
                    del self.calls[index]
                return mishap
        return None

    def lose_event(self, stream: str) -> bool:
        for name in (stream, None):
            if self.lost_events.get(name):
                self.lost_events[name] -= 1
                return True
        return False
