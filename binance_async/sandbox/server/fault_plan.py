"""The faults that are waiting to happen. ``Faults`` writes here and the server reads."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ..wire import Refusal
from .operations import Operation


class Junk(NamedTuple):
    """A reply that something between the client and the exchange made up."""

    status: int
    headers: dict[str, str]
    body: bytes


@dataclass(slots=True)
class CallFault:
    """What happens to the next ``count`` calls that match."""

    count: int = 1
    on: str | None = None
    executed: bool = True
    delivery: Literal["send", "drop", "cut"] = "send"
    refusal: Refusal | None = None
    html: bool = False
    execute_after: float | None = None
    past_recv_window: bool = False
    delay: float = 0
    junk: Junk | None = None
    edit: Callable[[Any], object] | None = None


@dataclass(slots=True)
class FaultPlan:
    calls: list[CallFault] = field(default_factory=list)
    lost_events: dict[str | None, int] = field(default_factory=dict)
    refused_until: dict[str, float] = field(default_factory=dict)
    weights: dict[str, int] = field(default_factory=dict)  # By the name of the operation.
    muted: set[str] = field(default_factory=set)  # Streams whose new subscriptions start muted.
    throttles: dict[str, float | None] = field(default_factory=dict)  # For new sockets, by kind.
    firewall_until: float = 0
    latency: float = 0
    inbound_latency: float = 0
    least_inbound_latency: float = 0  # A backtest's own, which faults add to.

    def take(self, operation: Operation) -> CallFault | None:
        for index, fault in enumerate(self.calls):
            if operation.answers_to(fault.on) if fault.on else not operation.housekeeping:
                fault.count -= 1
                if not fault.count:
                    del self.calls[index]
                return fault
        return None

    def weight_of(self, operation: Operation) -> int | None:
        for name, weight in self.weights.items():
            if operation.answers_to(name):
                return weight
        return None

    def lose_event(self, stream: str) -> bool:
        for name in (stream, None):
            if self.lost_events.get(name):
                self.lost_events[name] -= 1
                return True
        return False
