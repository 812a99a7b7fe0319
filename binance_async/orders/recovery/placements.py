"""Writes that create something, under an id that is chosen before they are sent."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from datetime import datetime
from math import inf
from typing import Any

from binance_async.core.endpoint import Params
from binance_async.core.errors import OrderNotPlaced
from binance_async.core.model import Recovered
from binance_async.core.numbers import read_decimal
from binance_async.orders.pending import Pending
from binance_async.orders.recovery.base import Recovery, give_id
from binance_async.orders.recovery.evidence import (
    EARLY_MS,
    NORMAL_MS,
    SAFELY_PAST_MS,
    Evidence,
    Verdict,
    Wait,
    unknown,
)
from binance_async.orders.recovery.lookup import Lookup, id_after_halt

# recvWindow bounds only the hand-over to the matching engine. The exchange waits this long for it.
_ENGINE_MS = 10_000
#: Futures orders that ended unfilled cannot be looked up for longer.
FINDABLE_MS = 3 * 86_400_000


@dataclass(eq=False)
class Placement(Recovery):
    """An order, or anything else that can be looked up by an id that is sent with it."""

    action = "places"
    lookup: Lookup
    client_id: str = "newClientOrderId"
    _: KW_ONLY
    #: Where an id must have exactly this many characters.
    id_length: int = 0
    #: The statuses of a record which show that nothing was done.
    failed: tuple[str, ...] = ()
    #: Whether its reply may be a list that holds the order.
    in_list: bool = False

    def prepare(self, params: Params, fresh_ids: Iterator[str]) -> bool:
        if self.client_id in params:
            return give_id(params, self.client_id, fresh_ids)
        fresh = next(fresh_ids)
        params[self.client_id] = fresh.ljust(self.id_length, "x") if self.id_length else fresh
        return False

    def row(self, reply: Any) -> Any:
        order = reply[0] if self.in_list and type(reply) is list and reply else reply
        try:
            return order if type(order[self.lookup.id]) in (int, str) else None
        except (LookupError, TypeError):
            return None

    def client_id_in(self, params: Params) -> str | None:
        return params.get(self.client_id)

    def how_to_ask(self, params: Params) -> str:
        return self.lookup.how_to_ask(params, params[self.client_id])

    def judge(self, write: Pending, evidence: Evidence) -> Verdict | Wait:
        due = self.due(write, evidence)
        early = evidence.asked_at <= due
        if early and self._is_unlisted(write, evidence):
            return Wait(due)
        return self.look(write, evidence) or (Wait(due) if early else self.absence(write, evidence))

    def due(self, write: Pending, evidence: Evidence) -> float:
        """When silence starts to count. A repeat would double the order, so this is generous."""
        if evidence.watching:
            return inf
        due = max(write.expires_at, write.lost_at) + _ENGINE_MS + SAFELY_PAST_MS
        if evidence.is_slow_for(write) and not evidence.caller_waits:
            return max(due, max(evidence.normal_since, write.sent_at) + NORMAL_MS)
        return max(due, write.sent_at + NORMAL_MS) if write.stored else due

    def _is_unlisted(self, write: Pending, evidence: Evidence) -> bool:
        """Whether the list that many writes share makes this one's own lookup needless for now."""
        orders = self.lookup.listed(evidence, write) if evidence.shared else None
        return orders is not None and write.params[self.client_id] not in (
            order.get(self.lookup.client_id) for order in orders
        )

    def look(self, write: Pending, evidence: Evidence) -> Verdict | None:
        """What the lookup by client id shows, or ``None`` if it shows nothing new."""
        lookup, client_id = self.lookup, write.params[self.client_id]
        found = lookup.find(evidence, write.params, client_id)
        if found is None:
            return None
        if str(found.get(lookup.client_id, client_id)) != client_id:
            return unknown("The lookup answered with an order that has another id.", final=False)
        if write.callers_ids and lookup.created:
            return self._tell_apart(write, evidence, found)
        return self._shown_by(found)

    def _shown_by(self, found: Any) -> Verdict:
        if (status := found.get(self.lookup.status)) in self.failed:
            return Verdict("not_done", None, OrderNotPlaced, f"A lookup shows it as {status}.")
        return Verdict("done", Recovered(found))

    def _tell_apart(self, write: Pending, evidence: Evidence, found: Any) -> Verdict | None:
        """An id of the caller's may have been used before, or since."""
        lookup, dated = self.lookup, self._dated(write, evidence, found)
        if lookup.predates(evidence, write, dated):
            return None
        if evidence.belongs_to_another(write, found[lookup.id]) or _differs(found, write.params):
            return unknown("Another order has the same id, and a lookup shows only the newest.")
        if lookup.created_at(dated) < int(write.sent_at):
            # Our clock may have been ahead of the one that stamped it. No later probe can tell.
            why = "An order has this id, but is dated a moment too early: it may be another one."
            return unknown(why)
        return self._shown_by(found)

    def _dated(self, write: Pending, evidence: Evidence, found: Any) -> Any:
        """``found``, with the time at which it was created."""
        return found

    def absence(self, write: Pending, evidence: Evidence) -> Verdict:
        """What it means that the id finds nothing new once that is due."""
        if not self.lookup.complete or evidence.asked_at > write.sent_at + FINDABLE_MS:
            why = "The exchange does not show it, but might not if it existed."
            return unknown(why, final=self.lookup.complete)
        if self.lookup.history and (hidden := self._hidden(write, evidence)):
            return hidden
        if evidence.caller_waits and evidence.is_slow_for(write):
            why = "It has not appeared yet, but the backend is slow and may still carry it out."
            return unknown(why, final=False)
        why = (
            "The request has since expired, and the exchange has nothing new with the id "
            f"{write.params[self.client_id]!r}: it is safe to place again."
        )
        return Verdict("not_done", None, OrderNotPlaced, why, absent=True)

    def _hidden(self, write: Pending, evidence: Evidence) -> Verdict | None:
        """A cancel or an amendment can take an order's client id away, or give it to another."""
        lookup, orders = self.lookup, self.lookup.listed(evidence, write)
        if orders is None:
            return unknown("Its id finds nothing new, but there are too many orders to check.")
        renamed = id_after_halt(write.params[self.client_id])
        for order in reversed(orders):
            if order.get(lookup.client_id) == renamed:
                if not write.callers_ids:
                    return self._shown_by(order)
                if verdict := self._tell_apart(write, evidence, order):
                    return verdict
        for order in orders:
            number = order[lookup.id]
            if (
                not evidence.belongs_to_another(write, number)
                and not _differs(order, write.params)
                and self._may_be(order, write.params)
                and not lookup.predates(evidence, write, self._dated(write, evidence, order))
            ):
                why = f"Its id finds nothing new, but a cancel may have hidden it: see {number}."
                return unknown(why, suspect=number)
        return None

    def _may_be(self, order: Any, params: Params) -> bool:
        """Whether a like order has the id, or has lost its own to a cancel or an amendment."""
        if order.get(self.lookup.client_id) == params[self.client_id]:
            return True
        size = read_decimal(order["origQty"])
        asked = read_decimal(params.get("quantity", order["origQty"]))
        amended = size < asked and order["updateTime"] != order["time"]
        return amended or (size <= asked and order["status"] == "CANCELED")


@dataclass(eq=False, kw_only=True)
class ListPlacement(Placement):
    """An order list. Its cancel is documented to give it a new id, as an order's does."""

    legs: Lookup
    client_id: str = "listClientOrderId"

    def __post_init__(self) -> None:
        self.lookup = replace(self.lookup, client_id=self.client_id)

    def _dated(self, write: Pending, evidence: Evidence, found: Any) -> Any:
        if self.lookup.predates(evidence, write, found):  # Its orders may have been archived.
            return found
        # A list's own time may be that of its last change.
        scope = write.params | {"symbol": found["symbol"]}
        leg = self.legs.find_by_id(evidence, scope, found["orders"][0][self.legs.id])
        return found | {self.lookup.created: leg[self.legs.created]}

    def _may_be(self, order: Any, params: Params) -> bool:
        ended = order[self.lookup.status] == "ALL_DONE"
        return bool(ended or order[self.client_id] == params[self.client_id])


def _differs(order: Any, params: Params) -> bool:
    """Whether ``order`` says anything that rules out its having been placed with ``params``."""
    for name in ("symbol", "side", "type", "positionSide"):
        if name in order and name in params and order[name] != str(params[name]).upper():
            return True
    priced = "price" in order and "price" in params
    return priced and read_decimal(order["price"]) != read_decimal(params["price"])


@dataclass(eq=False)
class UnnamedPlacement(Recovery):
    """An order that takes no client id. Only its reply shows that it is ours."""

    action = "places"
    sends_id = False
    lookup: Lookup

    def row(self, reply: Any) -> Any:
        return reply if self.lookup.is_order(reply) else None

    def how_to_ask(self, params: Params) -> str:
        return self.lookup.how_to_ask(params, None)


@dataclass(eq=False)
class WithdrawalLabel(Recovery):
    """History may lag by minutes, so it can show a withdrawal, but never rule one out."""

    history_method: str
    history: str | None = None

    def prepare(self, params: Params, fresh_ids: Iterator[str]) -> bool:
        return give_id(params, "withdrawOrderId", fresh_ids)

    def row(self, reply: Any) -> Any:
        named = isinstance(reply, dict) and not reply.keys().isdisjoint(("id", "trId", "accepted"))
        return reply if named else None

    def how_to_ask(self, params: Params) -> str:
        return f"{self.history_method}(withdraw_order_id={params.get('withdrawOrderId')!r})"

    def judge(self, write: Pending, evidence: Evidence) -> Verdict:
        label = {"withdrawOrderId": write.params["withdrawOrderId"]}
        asks = self.history and not evidence.caller_waits
        for row in evidence.answer(str(self.history), label) if asks else ():
            if label.items() <= row.items() and not (write.callers_ids and _is_older(row, write)):
                return Verdict("done", Recovered(row))
        return unknown("The withdrawal may be under way: history lags by minutes.", final=False)


def _is_older(withdrawal: Any, write: Pending) -> bool:
    # The time is in UTC, and in whole seconds.
    applied = datetime.fromisoformat(f"{withdrawal['applyTime']}Z").timestamp() * 1000
    return applied + 1000 < write.sent_at - EARLY_MS
