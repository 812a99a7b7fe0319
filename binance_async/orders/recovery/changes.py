"""Writes that change an order which exists: they are judged by the state that it is found in."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from binance_async.core.endpoint import Params
from binance_async.core.errors import NotFound, PartialFailure, Unavailable
from binance_async.core.model import Recovered
from binance_async.core.numbers import read_decimal
from binance_async.orders.pending import Pending
from binance_async.orders.recovery.base import Recovery, give_id
from binance_async.orders.recovery.evidence import (
    EARLY_MS,
    SAFELY_PAST_MS,
    Evidence,
    Verdict,
    Wait,
    unknown,
)
from binance_async.orders.recovery.lookup import Lookup
from binance_async.orders.recovery.placements import Placement
from binance_async.session.verdict import millis

_SUCCESS = ("200", "0")
_LIST_KEYS = frozenset({"orderListId", "orderReports", "contingencyType"})


@dataclass(eq=False, repr=False)
class _Change(Recovery):
    """A write to an order that exists, judged by that order's state."""

    lookup: Lookup
    #: The write's parameters for the order's own id, its client id, and the new client id that
    #: the write gives it, if it gives one.
    id: str = "orderId"
    client_id: str = "origClientOrderId"
    renames: str | None = None

    def prepare(self, params: Params, fresh_ids: Iterator[str]) -> bool:
        # Once renamed, the order answers only to an id that the exchange would have chosen.
        if self.renames and self.id not in params and self.client_id in params:
            give_id(params, self.renames, fresh_ids)
        return False

    def row(self, reply: Any) -> Any:
        # Cancelling one order of a list is answered with the whole list.
        return reply if self.lookup.is_order(reply) or _is_order_list(reply) else None

    def client_id_in(self, params: Params) -> str | None:
        return params.get(self.client_id)

    def how_to_ask(self, params: Params) -> str:
        return self.lookup.how_to_ask(params, params.get(self.client_id), params.get(self.id))

    def judge(self, write: Pending, evidence: Evidence) -> Verdict | Wait:
        order = self.find(write, evidence)
        if order is not None and self.took_effect(write, order):
            return Verdict("done", self.as_reply(write.params, order))
        if evidence.asked_at <= (due := write.expires_at + SAFELY_PAST_MS):
            return Wait(due)
        if not self.lookup.is_open(order):
            state = "does not exist" if order is None else f"is {order.get(self.lookup.status)}"
            return Verdict("not_done", None, NotFound, f"A lookup shows that the order {state}.")
        if self.may_be_hidden(write, order):
            why = "The order has changed since, or just before, and perhaps more than once."
            return unknown(why)
        return _safe_to_repeat("the order is unchanged")

    def find(self, write: Pending, evidence: Evidence) -> Any:
        lookup, params = self.lookup, write.params
        if self.id in params:
            return lookup.find_by_id(evidence, params, params[self.id])
        if self.client_id not in params:
            return None
        # The old id comes first: the caller may have given the new one to other orders too.
        order = lookup.find(evidence, params, params[self.client_id])
        if not self.renames or (lookup.is_open(order) and lookup.predates(evidence, write, order)):
            return order
        # A raw cancel may have left the new id to the exchange. Then nothing can be told.
        renamed = lookup.find(evidence, params, params[self.renames])
        return renamed if renamed is not None and self._is_fresh(write, renamed) else order

    def took_effect(self, write: Pending, order: Any) -> bool:
        raise NotImplementedError

    def may_be_hidden(self, write: Pending, order: Any) -> bool:
        """Whether an open order that shows no sign of the write may have had it all the same."""
        return False

    def as_reply(self, params: Params, order: Any) -> Recovered:
        return Recovered(order)

    def _is_fresh(self, write: Pending, order: Any) -> bool:
        updated = order.get(self.lookup.updated)
        return updated is None or millis(updated) >= write.sent_at - EARLY_MS


class Cancellation(_Change):
    action = "cancels"
    cancels = True

    def took_effect(self, write: Pending, order: Any) -> bool:
        cancelled = order[self.lookup.status] in ("CANCELED", "CANCELLED")
        return cancelled and self._is_fresh(write, order)

    def as_reply(self, params: Params, order: Any) -> Recovered:
        if self.renames and self.client_id in params:  # As the lost reply would have said.
            return Recovered(order, origClientOrderId=params[self.client_id])
        return Recovered(order)


class ListCancellation(_Change):
    """A list ends in the same state whether it was cancelled or filled: its orders tell which."""

    action = "cancels"
    cancels = True

    def __init__(self, lists: Lookup, orders: Lookup) -> None:
        super().__init__(lists, "orderListId", "listClientOrderId", "newClientOrderId")
        self._leg = Cancellation(orders)

    def find(self, write: Pending, evidence: Evidence) -> Any:
        found, legs = super().find(write, evidence), self._leg.lookup
        if found is None or self.lookup.is_open(found):
            return found
        reports = [legs.find_by_id(evidence, write.params, leg[legs.id]) for leg in found["orders"]]
        return found | {"orderReports": reports}

    def took_effect(self, write: Pending, order: Any) -> bool:
        legs = order.get("orderReports", ())
        return any(leg and self._leg.took_effect(write, leg) for leg in legs)


class Amendment(_Change):
    """Spot's amendment, which can only lower the quantity."""

    action = "renames"

    def row(self, reply: Any) -> Any:
        return super().row(reply.get("amendedOrder") if isinstance(reply, dict) else None)

    def took_effect(self, write: Pending, order: Any) -> bool:
        return read_decimal(order["origQty"]) == read_decimal(write.params["newQty"])

    def may_be_hidden(self, write: Pending, order: Any) -> bool:
        return read_decimal(order["origQty"]) < read_decimal(write.params["newQty"])

    def as_reply(self, params: Params, order: Any) -> Recovered:
        return Recovered(transactTime=order.get("updateTime"), amendedOrder=Recovered(order))


class Modification(_Change):
    """The futures' change of price and quantity."""

    def took_effect(self, write: Pending, order: Any) -> bool:
        params = write.params
        if read_decimal(order["origQty"]) != read_decimal(params.get("quantity", order["origQty"])):
            return False
        if params.get("priceMatch", "NONE") != "NONE" or "price" not in params:
            # The exchange chose the price, so look for an update that nothing else explains.
            changed = order["updateTime"] != order["time"] and order["status"] in ("NEW", "FILLED")
            return changed and millis(order["updateTime"]) >= int(write.sent_at)
        return read_decimal(order["price"]) == read_decimal(params["price"])

    def may_be_hidden(self, write: Pending, order: Any) -> bool:
        return self._is_fresh(write, order) and order.get("updateTime") != order.get("time")


@dataclass(eq=False, repr=False)
class Replacement(Placement):
    """A cancel-replace: each half is looked up by itself."""

    cancels = True

    def __post_init__(self) -> None:
        self.old = Cancellation(
            self.lookup, "cancelOrderId", "cancelOrigClientOrderId", "cancelNewClientOrderId"
        )

    def prepare(self, params: Params, fresh_ids: Iterator[str]) -> bool:
        self.old.prepare(params, fresh_ids)
        return super().prepare(params, fresh_ids)

    def row(self, reply: Any) -> Any:
        return super().row(reply.get("newOrderResponse") if isinstance(reply, dict) else None)

    def judge(self, write: Pending, evidence: Evidence) -> Verdict | Wait:
        due = self.due(write, evidence)
        early = evidence.asked_at <= due
        new = None if early and self._is_unlisted(write, evidence) else self.look(write, evidence)
        if new is not None and new.outcome == "unknown":
            return new
        old = self._cancelled(write, evidence) if new or not early else None
        if early and not (new and (old or evidence.watching)):
            return Wait(due)
        new = new or self.absence(write, evidence)
        if new.outcome == "unknown":
            return new
        if new.absent and not old:
            why = "The request has since expired, and neither half took effect."
            return replace(new, reason=why)
        halves = _halves(old, new.reply)
        if old and new.reply:
            return Verdict("done", halves)
        return Verdict("done", halves, PartialFailure, "one half done", absent=new.absent)

    def _cancelled(self, write: Pending, evidence: Evidence) -> Recovered | None:
        old = self.old.find(write, evidence)
        cancelled = old is not None and self.old.took_effect(write, old)
        return self.old.as_reply(write.params, old) if cancelled else None


def _halves(old: Any, new: Any) -> Recovered:
    return Recovered(
        cancelResult="SUCCESS" if old else "FAILURE",
        newOrderResult="SUCCESS" if new else "FAILURE",
        cancelResponse=old,
        newOrderResponse=new,
    )


@dataclass(eq=False, repr=False)
class CancelAll(Recovery):
    """It took effect if nothing that it should have cancelled is still open."""

    cancels = True
    open_orders: str
    #: If it has a history, the reply lists what was cancelled, and is rebuilt from that.
    lookup: Lookup
    method: str = "open_orders"

    def row(self, reply: Any) -> Any:
        if type(reply) is list:
            named = (self.lookup.is_order(row) or _is_order_list(row) for row in reply)
            return reply if all(named) else None
        # Futures say only that it worked.
        return reply if isinstance(reply, dict) and str(reply.get("code")) in _SUCCESS else None

    def how_to_ask(self, params: Params) -> str:
        return f"{self.method}(symbol={params.get('symbol')!r})"

    def scope(self, write: Pending) -> Params:
        """What its orders are asked for by."""
        return {"symbol": write.symbol} | self.lookup.scope_of(write.params)

    def covers(self, params: Params, order: Any) -> bool:
        """Whether it concerns an order within its ``scope``."""
        return True

    def judge(self, write: Pending, evidence: Evidence) -> Verdict | Wait:
        lookup, scope = self.lookup, self.scope(write)
        listed = lookup.orders_in(evidence.answer(self.open_orders, scope))
        still_open = [row for row in listed if self.covers(write.params, row)]
        older = [row for row in still_open if lookup.created_at(row) <= write.sent_at + EARLY_MS]
        if lookup.history and not older:
            recent = evidence.answer(lookup.history, scope | {"limit": lookup.page})
            if cancelled := [
                Recovered(order)
                for order in lookup.orders_in(recent)
                if order["status"] == "CANCELED"
                and millis(order["updateTime"]) >= int(write.sent_at)
            ]:
                return Verdict("done", cancelled)
        # With no sign of it, it may yet land on orders that are placed next.
        if evidence.asked_at <= (due := write.expires_at + SAFELY_PAST_MS):
            return Wait(due)
        if not older:
            return Verdict("done", [])
        if any(lookup.predates(evidence, write, row) for row in older):
            return _safe_to_repeat("orders are still open")
        return unknown("Orders are open that were placed at about the same moment.")


def _is_order_list(row: Any) -> bool:
    return isinstance(row, dict) and not _LIST_KEYS.isdisjoint(row)


def _safe_to_repeat(sign: str) -> Verdict:
    why = f"The request has since expired, and {sign}: it is safe to repeat."
    return Verdict("not_done", None, Unavailable, why)
