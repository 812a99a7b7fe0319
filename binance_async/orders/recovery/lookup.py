"""How to ask about one kind of order, and how to read the answer."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from hashlib import sha256
from typing import Any

from binance_async.core.endpoint import Params
from binance_async.orders.pending import Pending
from binance_async.orders.recovery.evidence import EARLY_MS, Evidence
from binance_async.session.verdict import millis

# Just under the longest that a list of orders may be asked for.
_SPAN_MS = 23 * 3_600_000
# Lists start at a multiple of this, so that writes sent close together ask for the same one.
_START_STEP_MS = 10_000
_ENDED = frozenset(
    {"CANCELED", "ALL_DONE", "FILLED", "EXPIRED", "EXPIRED_IN_MATCH", "REJECTED", "REJECT"}
    # An algo order that has fired is beyond the reach of its own cancel.
    | {"TRIGGERING", "TRIGGERED", "FINISHED"}
    | {"CANCELLED"}  # As TWAP and VP orders spell it.
)


@dataclass(frozen=True, slots=True, eq=False)
class Lookup:
    """Reads are named by their routes. One that answers with a list is scanned for the id."""

    route: str
    #: The user's method for the same question.
    method: str = "get_order"
    _: KW_ONLY
    #: Asked next, where open orders and ended ones are kept apart.
    then: str | None = None
    #: Parameters of the write that the lookup needs too, and others that it always needs.
    scope: tuple[str, ...] = ("symbol", "isIsolated")
    fixed: Mapping[str, Any] = field(default_factory=dict)
    #: Margin's lookup of a list takes a symbol only for an isolated account.
    symbol_if_isolated: bool = False
    #: The lookup's parameter for a client id, or ``None`` if it only lists.
    by_client_id: str | None = "origClientOrderId"
    #: What ``method`` calls that id.
    keyword: str = "client_order_id"
    #: Where a reply is a list: the key that holds it, or "" for a bare one.
    rows: str | None = None
    #: False where an order may exist and not be shown: the list lags, or is paged.
    complete: bool = True
    #: What the reply calls each of these. Without ``created``, an id is taken to be unique.
    id: str = "orderId"
    client_id: str = "clientOrderId"
    created: str | None = "time"
    updated: str | None = "updateTime"
    status: str = "status"
    #: The orders of a symbol by time, and its largest page. It is declared as ``history`` where a
    #: cancel renames an order, so that absence must be checked against it, else as ``listing``.
    history: str | None = None
    listing: str | None = None
    page: int = 1000

    def find(self, evidence: Evidence, params: Params, client_id: Any) -> Any:
        """The newest order with that client id, or ``None``."""
        by = {self.by_client_id: client_id} if self.by_client_id else {}
        return self._find(evidence, self.scope_of(params) | by, self.client_id, client_id)

    def find_by_id(self, evidence: Evidence, params: Params, number: Any) -> Any:
        by = {self.id: number} if self.by_client_id else {}
        return self._find(evidence, self.scope_of(params) | by, self.id, number)

    def _find(self, evidence: Evidence, asked: Params, name: str, value: Any) -> Any:
        for route in filter(None, (self.route, self.then)):
            reply = evidence.answer(route, {**self.fixed, **asked})
            if reply is not None and (self.rows is not None or not self.by_client_id):
                rows = self.orders_in(reply[self.rows] if self.rows else reply)
                reply = next((row for row in rows if str(row[name]) == str(value)), None)
            if reply is not None:
                return self.orders_in([reply])[0]
        return None

    def listed(self, evidence: Evidence, write: Pending) -> list[Any] | None:
        """The orders from shortly before ``write`` on, or ``None`` if they are too many."""
        start = int(write.sent_at - EARLY_MS) // _START_STEP_MS * _START_STEP_MS
        # The span selects by last update, so it must reach past any cancel, however late.
        span = {"startTime": start, "endTime": start + _SPAN_MS, "limit": self.page}
        route = str(self.history or self.listing)
        orders = self.orders_in(evidence.answer(route, self.scope_of(write.params) | span))
        return orders if len(orders) < self.page else None

    def orders_in(self, reply: Any) -> list[Any]:
        """Only a reply that names its orders is evidence: a gateway may answer in its place."""
        if type(reply) is not list or not all(map(self.is_order, reply)):
            raise ValueError("the reply names no order")
        return reply

    def is_order(self, row: Any) -> bool:
        return isinstance(row, dict) and type(row.get(self.id)) in (int, str)

    def is_open(self, order: Any) -> bool:
        return order is not None and str(order.get(self.status)) not in _ENDED

    def created_at(self, order: Any) -> float:
        return millis(order[self.created])

    def predates(self, evidence: Evidence, write: Pending, order: Any) -> bool:
        """Whether ``order`` certainly existed before the write was sent."""
        too_old = self.created_at(order) < write.sent_at - EARLY_MS
        return too_old or evidence.was_known_before(write, order[self.id])

    def scope_of(self, params: Params) -> Params:
        if self.symbol_if_isolated and not is_isolated(params):
            return {}
        return {key: params[key] for key in self.scope if key in params}

    def how_to_ask(self, params: Params, client_id: Any, exchange_id: Any = None) -> str:
        scope = self.scope_of(params)
        given = [f"symbol={scope['symbol']!r}"] if "symbol" in scope else []
        given += ["is_isolated=True"] if is_isolated(scope) else []
        if self.by_client_id and client_id is not None:
            given.append(f"{self.keyword}={client_id!r}")
        elif self.by_client_id:
            name = "".join(f"_{c.lower()}" if c.isupper() else c for c in self.id)
            given.append(f"{name}={exchange_id!r}")
        return f"{self.method}({', '.join(given)})"


def id_after_halt(client_id: Any) -> str:
    """What a halt renames an order to, where a cancel must rename it. If the order's own reply was
    lost, this is how a lookup can still tell which one it was."""
    return f"halt-{sha256(str(client_id).encode()).hexdigest()[:30]}"


def is_isolated(params: Params) -> bool:
    return str(params.get("isIsolated")).upper() == "TRUE"
