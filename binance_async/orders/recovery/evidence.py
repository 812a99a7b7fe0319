"""What a verdict is drawn from, and the forms that it takes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Any, NamedTuple

from binance_async.core.endpoint import Params
from binance_async.core.errors import BinanceError, OutcomeUnknown
from binance_async.core.resolution import Outcome
from binance_async.orders.memory import Claim
from binance_async.orders.pending import Pending

#: The exchange accepts a timestamp that is this far ahead of its own clock.
EARLY_MS = 1000
#: Beyond the request's expiry: EARLY_MS, which a signed lookup proves nothing about, and as much
#: again for an accepted order to become visible.
SAFELY_PAST_MS = 2 * EARLY_MS
#: For how long a slow backend must answer normally before its silence is believed again.
NORMAL_MS = 60_000


class Query(NamedTuple):
    """One read."""

    route: str
    params: tuple[tuple[str, Any], ...]


class Unasked(Exception):
    """The evidence lacks the answer to the query that is its argument."""


@dataclass(slots=True)
class Evidence:
    """One round of answers, and what else the client knows. Times are the server's."""

    #: No answer is older than this.
    asked_at: float
    #: Each is the reply's JSON, or ``None`` for "no such order".
    answers: dict[Query, Any] = field(default_factory=dict)
    #: The orders of this kind and symbol that the client has had replies about.
    claims: Mapping[str, Claim] = field(default_factory=dict)
    #: When the backend last said that it was slow, and since when it has answered normally.
    slow_at: float = -inf
    normal_since: float = inf
    #: The caller is still waiting, and is told "unknown" rather than kept for minutes.
    caller_waits: bool = False
    #: So many writes on the symbol are in doubt that one list is cheaper than their lookups.
    shared: bool = False
    #: The order was said not to exist, and the only question is whether it has appeared since.
    watching: bool = False

    def answer(self, route: str, params: Params) -> Any:
        query = Query(route, tuple(params.items()))
        if query not in self.answers:
            raise Unasked(query)
        return self.answers[query]

    def was_known_before(self, write: Pending, number: Any) -> bool:
        claim = self.claims.get(str(number))
        return bool(claim and claim.origin == write.origin and claim.known_after < write.serial)

    def belongs_to_another(self, write: Pending, number: Any) -> bool:
        claim = self.claims.get(str(number))
        return claim is not None and (claim.origin, claim.serial) != write.key

    def is_slow_for(self, write: Pending) -> bool:
        return write.slow or self.slow_at > write.sent_at - NORMAL_MS


class Wait(NamedTuple):
    """Nothing shows yet, and silence proves nothing before ``until``."""

    until: float


@dataclass(frozen=True, slots=True)
class Verdict:
    outcome: Outcome
    #: JSON to stand in for the lost reply.
    reply: Any = None
    #: What the waiting caller gets instead of a reply, and the words for it.
    error: type[BinanceError] | None = None
    reason: str = ""
    #: Asking again later would not change it.
    final: bool = True
    #: An order is taken not to exist, so it is worth watching for.
    absent: bool = False
    #: The exchange's id of an order that may be the one.
    suspect: Any = None


def unknown(reason: str, *, final: bool = True, suspect: Any = None) -> Verdict:
    return Verdict("unknown", None, OutcomeUnknown, reason, final, suspect=suspect)
