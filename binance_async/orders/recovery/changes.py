"""Writes that change an order which exists: they are judged by the state that it is found in."""

from dataclasses import dataclass
from typing import Any

from binance_async.core.endpoint import Doubt, Endpoint, Params
from binance_async.core.errors import NotFound, OrderNotPlaced, Unavailable
from binance_async.core.memory import Memory
from binance_async.core.model import Recovered
from binance_async.core.numbers import read_decimal
from binance_async.orders.recovery.placements import Placement, give_id
from binance_async.orders.recovery.search import EARLY_MS, Lookup, search, unknown
from binance_async.session.verdict import millis

_UNKNOWN_ORDER = -2011
_ENDED = (
    "CANCELED",
    "ALL_DONE",
    "FILLED",
    "EXPIRED",
    "EXPIRED_IN_MATCH",
    "REJECTED",
    "REJECT",
    # An algo order that has fired is beyond the reach of its own cancel.
    "TRIGGERING",
    "TRIGGERED",
    "FINISHED",
)


@dataclass
class _Change:
    lookup: Lookup
    #: The write's parameters for the order's own id, its client id, and the new client id that
    #: the write gives it, if it gives one.
    id: str = "orderId"
    client_id: str = "origClientOrderId"
    renames: str | None = None

    def prepare(self, params: Params) -> bool:
        # Once renamed, the order answers only to an id that the exchange would have chosen.
        if self.renames and self.id not in params and self.client_id in params:
            give_id(params, self.renames)
        return False

    def note(self, memory: Memory, params: Params, result: Any) -> bool:
        return False

    async def resolve(self, doubt: Doubt, params: Params) -> Any:
        last: list[Any] = [None]

        async def look() -> Any:
            last[0] = order = await self.find(doubt, params)
            if order is not None and self.took_effect(doubt, params, order):
                return self.as_reply(params, order)
            return None

        if (found := await search(doubt, look, *self.refer(params))) is not None:
            return found
        if self.is_open(last[0]):
            if self.may_be_hidden(doubt, params, last[0]):
                why = "The order has changed since, or just before, and perhaps more than once."
                raise unknown(doubt, why, *self.refer(params))
            raise Unavailable(
                f"{doubt.cause}. The request has since expired, and the order is unchanged: "
                "it is safe to repeat.",
                status=doubt.status,
            )
        raise self.not_open(doubt, last[0])

    def refer(self, params: Params) -> tuple[str | None, str]:
        client_id = params.get(self.client_id)
        return client_id, self.lookup.how_to_ask(params, client_id, params.get(self.id))

    async def find(self, doubt: Doubt, params: Params) -> Any:
        lookup = self.lookup
        if self.id in params:
            return await lookup.find(doubt, params, lookup.id, params[self.id])
        if self.client_id not in params:
            return None
        # The old id comes first: the caller may have given the new one to other orders too.
        order = await lookup.find(doubt, params, lookup.by_client_id, params[self.client_id])
        if not self.renames or (self.is_open(order) and lookup.predates(doubt, params, order)):
            return order
        renamed = await lookup.find(doubt, params, lookup.by_client_id, params[self.renames])
        return renamed if renamed is not None and self._is_fresh(doubt, renamed) else order

    def is_open(self, order: Any) -> bool:
        return order is not None and order.get(self.lookup.status) not in _ENDED

    def not_open(self, doubt: Doubt, order: Any) -> NotFound:
        state = "does not exist" if order is None else f"is {order.get(self.lookup.status)}"
        return NotFound(
            f"{doubt.cause}. A lookup shows that the order {state}.", code=_UNKNOWN_ORDER
        )

    def took_effect(self, doubt: Doubt, params: Params, order: Any) -> bool:
        raise NotImplementedError

    def may_be_hidden(self, doubt: Doubt, params: Params, order: Any) -> bool:
        """Whether an open order that shows no sign of the write may have had it all the same."""
        return False

    def as_reply(self, params: Params, order: Any) -> Recovered:
        return Recovered(order)

    def _is_fresh(self, doubt: Doubt, order: Any) -> bool:
        updated = order.get(self.lookup.updated)
        return updated is None or millis(updated) >= doubt.sent_at - EARLY_MS


class Cancellation(_Change):
    def took_effect(self, doubt: Doubt, params: Params, order: Any) -> bool:
        return order[self.lookup.status] == "CANCELED" and self._is_fresh(doubt, order)

    def as_reply(self, params: Params, order: Any) -> Recovered:
        if self.renames and self.client_id in params:  # As the lost reply would have said.
            return Recovered(order, origClientOrderId=params[self.client_id])
        return Recovered(order)


class ListCancellation(_Change):
    """A list ends in the same state whether it was cancelled or filled: its orders tell which."""

    def __init__(self, lists: Lookup, orders: Lookup) -> None:
        super().__init__(lists, "orderListId", "listClientOrderId", "newClientOrderId")
        self._leg = Cancellation(orders)

    async def find(self, doubt: Doubt, params: Params) -> Any:
        found = await super().find(doubt, params)
        if found is None or self.is_open(found):
            return found
        legs = [params | {"orderId": order["orderId"]} for order in found["orders"]]
        return found | {"orderReports": [await self._leg.find(doubt, leg) for leg in legs]}

    def took_effect(self, doubt: Doubt, params: Params, order: Any) -> bool:
        legs = order.get("orderReports", ())
        return any(leg and self._leg.took_effect(doubt, params, leg) for leg in legs)


class Amendment(_Change):
    """Spot's amendment, which can only lower the quantity."""

    def took_effect(self, doubt: Doubt, params: Params, order: Any) -> bool:
        return read_decimal(order["origQty"]) == read_decimal(params["newQty"])

    def may_be_hidden(self, doubt: Doubt, params: Params, order: Any) -> bool:
        return read_decimal(order["origQty"]) < read_decimal(params["newQty"])

    def as_reply(self, params: Params, order: Any) -> Recovered:
        return Recovered(transactTime=order.get("updateTime"), amendedOrder=Recovered(order))


class Modification(_Change):
    """USD-M's change of price and quantity."""

    def took_effect(self, doubt: Doubt, params: Params, order: Any) -> bool:
        if read_decimal(order["origQty"]) != read_decimal(params["quantity"]):
            return False
        if params.get("priceMatch", "NONE") != "NONE" or "price" not in params:
            # The exchange chose the price, so look for an update that nothing else explains.
            changed = order["updateTime"] != order["time"] and order["status"] in ("NEW", "FILLED")
            return changed and millis(order["updateTime"]) >= doubt.sent_at
        return read_decimal(order["price"]) == read_decimal(params["price"])

    def may_be_hidden(self, doubt: Doubt, params: Params, order: Any) -> bool:
        return self._is_fresh(doubt, order) and order.get("updateTime") != order.get("time")


class Replacement:
    """A cancel-replace: each half is looked up by itself."""

    def __init__(self, lookup: Lookup) -> None:
        self._new = Placement(lookup)
        self._old = Cancellation(
            lookup, "cancelOrderId", "cancelOrigClientOrderId", "cancelNewClientOrderId"
        )

    def prepare(self, params: Params) -> bool:
        self._old.prepare(params)
        return self._new.prepare(params)

    def note(self, memory: Memory, params: Params, result: Any) -> bool:
        new = result.get("newOrderResponse") if isinstance(result, dict) else None
        return self._new.note(memory, params, new)

    async def resolve(self, doubt: Doubt, params: Params) -> Any:
        halves: dict[str, Any] = {}

        async def look() -> bool | None:
            halves["new"] = await self._new.look(doubt, params)
            old = await self._old.find(doubt, params)
            cancelled = old is not None and self._old.took_effect(doubt, params, old)
            halves["old"] = self._old.as_reply(params, old) if cancelled else None
            return True if halves["new"] and cancelled else None

        await search(doubt, look, *self._new.refer(params), places=True)
        old, new, client_id = halves["old"], halves["new"], params["newClientOrderId"]
        if new is None:
            await self._new.rule_out_hiding(doubt, params)
        if old is None and new is None:
            raise OrderNotPlaced(
                f"{doubt.cause}. The request has since expired, and neither half took effect.",
                client_order_id=client_id,
            )
        reply = Recovered(
            cancelResult="SUCCESS" if old else "FAILURE",
            newOrderResult="SUCCESS" if new else "FAILURE",
            cancelResponse=old,
            newOrderResponse=new,
        )
        if old is None or new is None:
            raise doubt.partial_failure(reply)
        return reply


@dataclass(frozen=True, slots=True)
class CancelAll:
    """It took effect if nothing that it should have cancelled is still open."""

    open_orders: Endpoint[Any]
    #: If it has a history, the reply lists what was cancelled, and is rebuilt from that.
    orders: Lookup
    method: str = "open_orders"

    def prepare(self, params: Params) -> bool:
        return False

    def note(self, memory: Memory, params: Params, result: Any) -> bool:
        return False

    async def resolve(self, doubt: Doubt, params: Params) -> Any:
        placed_at: dict[str, float] = {}

        async def look() -> Any:
            still_open = await doubt.ask(self.open_orders, params)
            placed_at.clear()
            for row in still_open:
                placed_at[str(row[self.orders.id])] = millis(row[self.orders.created])
            if self.orders.history is None or leftovers():
                return None
            recent = await doubt.ask(self.orders.history, params | {"limit": self.orders.page})
            return [
                Recovered(order)
                for order in recent
                if order["status"] == "CANCELED" and millis(order["updateTime"]) >= doubt.sent_at
            ] or None  # With no sign of it, it may yet land on orders that are placed next.

        def leftovers() -> bool:
            return any(moment <= doubt.sent_at + EARLY_MS for moment in placed_at.values())

        how_to_ask = f"{self.method}(symbol={params.get('symbol')!r})"
        if (found := await search(doubt, look, None, how_to_ask)) is not None:
            return found
        if not leftovers():
            return []
        older = doubt.memory.ids(self.orders, params.get("symbol"), doubt.known_at_send)
        if older.isdisjoint(placed_at) and min(placed_at.values()) >= doubt.sent_at - EARLY_MS:
            why = "Orders are open that were placed at about the same moment."
            raise unknown(doubt, why, None, how_to_ask)
        raise Unavailable(
            f"{doubt.cause}. The request has since expired, and orders are still open: "
            "it is safe to repeat.",
            status=doubt.status,
        )
