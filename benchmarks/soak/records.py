"""What the bots were told, and what has been found wrong."""

import asyncio
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, StrEnum, auto


class Check(StrEnum):
    """Each promise, by what breaking it is called."""

    DOUBLED = "doubled order"
    UNACCOUNTED = "order unaccounted for"
    LEFT_OPEN = "left open by a halt"
    WRONG_PLACED = 'wrong "placed"'
    WRONG_NOT_PLACED = 'wrong "not placed"'
    WRONG_CHANGED = 'wrong "changed"'
    WRONG_UNCHANGED = 'wrong "unchanged"'
    WRONG_ENDING = "wrong final state"
    MISSED_FILL = "missed fill"
    REPEATED_FILL = "repeated fill"
    WRONG_FILL = "wrong fill"
    ACCOUNT = "account differs"
    BOOK = "book differs"
    STALE_BOOK = "silently stale book"
    STALE_ACCOUNT = "silently stale account"
    SENT_TO_FIREWALL = "kept calling into 403s"
    EARNED_BAN = "earned 418"
    SENT_IN_BAN = "sent during a ban"
    KICKED = "disconnected for cause"
    LEAKED_TASK = "leaked task"
    LEAKED_SOCKET = "leaked socket"
    MEMORY = "memory grows"
    STUCK = "never finished"
    CRASH = "unexpected error"
    UNUSED_FAULT = "unused fault"


class Outcome(Enum):
    """What a caller may conclude from a write's result."""

    DONE = auto()
    NO_EFFECT = auto()
    #: The order that it concerns is no longer open.
    GONE = auto()
    UNKNOWN = auto()


@dataclass(frozen=True, slots=True)
class PlaceAttempt:
    """One attempt at an ``intent``. No other attempt of its bot has the same ``quantity``, so
    the ledger can be searched for it without trusting any id."""

    intent: int
    quantity: Decimal
    outcome: Outcome
    order_id: int | None


@dataclass(frozen=True, slots=True)
class ChangeAttempt:
    """One attempt to amend an order to ``quantity``, or without one to cancel it."""

    symbol: str
    order_id: int
    quantity: Decimal | None
    outcome: Outcome


def fill_name(fill):
    """What tells a fill from all others, in the ledger and in the client alike."""
    return fill.symbol, fill.trade_id, fill.order_id


@dataclass
class Records:
    findings: defaultdict[Check, list[str]] = field(default_factory=lambda: defaultdict(list))
    #: How often each thing happened, to show that the run was not an easy one.
    counts: Counter[str] = field(default_factory=Counter)
    #: Set whenever a caller has been told of a ban.
    ban_reported: asyncio.Event = field(default_factory=asyncio.Event)

    def found(self, check: Check, text: str) -> None:
        self.findings[check].append(text)
