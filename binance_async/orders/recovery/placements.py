"""Writes that create something, under an id that is chosen before they are sent."""

from dataclasses import dataclass
from typing import Any

from binance_async.core.endpoint import Doubt, Params
from binance_async.core.errors import ConfigError, OrderNotPlaced, OutcomeUnknown
from binance_async.core.memory import Memory
from binance_async.core.model import Recovered
from binance_async.core.numbers import read_decimal
from binance_async.orders.recovery.search import EARLY_MS, Lookup, ids, search, unknown
from binance_async.session.verdict import millis

# Just under the longest that the list of orders may be asked for.
_SPAN_MS = 23 * 3_600_000


def give_id(params: Params, name: str) -> bool:
    """Make sure that ``params`` has an id. Return true if it is the caller's own."""
    if name not in params:
        params[name] = next(ids.fresh)
        return False
    if params[name] == "":  # The exchange would choose one, and the write could not be found.
        raise ConfigError("a client id cannot be empty: leave it out to have one made")
    params[name] = str(params[name])
    return True


@dataclass(frozen=True, slots=True)
class Placement:
    """An order or an algo order."""

    lookup: Lookup
    client_id: str = "newClientOrderId"

    def prepare(self, params: Params) -> bool:
        return give_id(params, self.client_id)

    def note(self, memory: Memory, params: Params, result: Any) -> bool:
        try:
            order = result[0] if type(result) is list else result
            memory.add(self.lookup, params.get("symbol"), order[self.lookup.id])
        except (LookupError, TypeError):
            return True
        return False

    async def resolve(self, doubt: Doubt, params: Params) -> Any:
        client_id, how_to_ask = self.refer(params)
        found = await search(
            doubt, lambda: self.look(doubt, params), client_id, how_to_ask, places=True
        )
        if found is None:
            await self.rule_out_hiding(doubt, params)
            raise OrderNotPlaced(
                f"{doubt.cause}. The request has since expired, and the exchange has nothing new "
                f"with the id {client_id!r}: it is safe to place again.",
                client_order_id=client_id,
            )
        self.note(doubt.memory, params, found)  # Before another item of a batch can claim it.
        return found

    def refer(self, params: Params) -> tuple[str, str]:
        return params[self.client_id], self.lookup.how_to_ask(params, params[self.client_id])

    async def look(self, doubt: Doubt, params: Params) -> Recovered | None:
        lookup, client_id = self.lookup, params[self.client_id]
        found = await lookup.find(doubt, params, lookup.by_client_id, client_id)
        if found is None:
            return None
        earlier = doubt.callers_ids and self._is_earlier(
            doubt, params, await self._dated(doubt, params, found)
        )
        return None if earlier else Recovered(found)

    async def _dated(self, doubt: Doubt, params: Params, found: Any) -> Any:
        """``found``, with the time at which it was created."""
        return found

    def _is_earlier(self, doubt: Doubt, params: Params, found: Any) -> bool:
        """Whether ``found`` came from an earlier request with the same id, or from this one.

        Raises ``OutcomeUnknown`` if it may be neither, or either.
        """
        lookup = self.lookup
        if lookup.predates(doubt, params, found):
            return True
        claimed = str(found[lookup.id]) in doubt.memory.ids(lookup, params.get("symbol"))
        if claimed or _differs(found, params):
            why = "Another order has the same id, and a lookup shows only the newest."
        elif millis(found[lookup.created]) < doubt.sent_at:
            # Our clock may have been ahead of the one that stamped it. No later probe can tell.
            why = "An order has this id, but is dated a moment too early: it may be another one."
        else:
            return False
        raise unknown(doubt, why, *self.refer(params))

    async def rule_out_hiding(self, doubt: Doubt, params: Params) -> None:
        """A cancel or an amendment can take an order's client id away, or give it to another."""
        lookup, earliest = self.lookup, doubt.sent_at - EARLY_MS
        if (history := lookup.history) is None:
            return
        # The span selects by last update, so it must reach past any cancel, however late.
        span = {"startTime": earliest, "endTime": earliest + _SPAN_MS, "limit": lookup.page}

        async def look() -> Any:
            orders = await doubt.ask(history, lookup.scope_of(params) | span)
            if len(orders) >= lookup.page:
                return ["one of too many to list"]
            known = doubt.memory.ids(lookup, params.get("symbol"))
            return [
                order[lookup.id]
                for order in orders
                if str(order[lookup.id]) not in known
                and not _differs(order, params)
                and self._may_be(order, params)
                and millis((await self._dated(doubt, params, order))[lookup.created]) >= earliest
            ]

        client_id, how_to_ask = self.refer(params)
        if suspects := await search(doubt, look, client_id, how_to_ask):
            why = f"Its id finds nothing new, but a cancel may have hidden it: see {suspects[0]}."
            raise unknown(doubt, why, client_id, lookup.how_to_ask(params, None, suspects[0]))

    def _may_be(self, order: Any, params: Params) -> bool:
        """Whether a like order has the id, or has lost its own to a cancel or an amendment."""
        if order.get("clientOrderId") == params[self.client_id]:
            return True
        size = read_decimal(order["origQty"])
        asked = read_decimal(params.get("quantity", order["origQty"]))
        amended = size < asked and order["updateTime"] != order["time"]
        return amended or (size <= asked and order["status"] == "CANCELED")


@dataclass(frozen=True, slots=True, kw_only=True)
class ListPlacement(Placement):
    """An order list. Its cancel is documented to give it a new id, as an order's does."""

    legs: Lookup
    client_id: str = "listClientOrderId"

    async def _dated(self, doubt: Doubt, params: Params, found: Any) -> Any:
        if self.lookup.predates(doubt, params, found):  # Its orders may have been archived.
            return found
        # A list's own time may be that of its last change.
        scope = params | {"symbol": found["symbol"]}
        leg = await self.legs.find(doubt, scope, self.legs.id, found["orders"][0][self.legs.id])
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


@dataclass(frozen=True, slots=True)
class WithdrawalLabel:
    """History may lag by minutes, so its silence proves nothing: the caller must look."""

    history_method: str

    def prepare(self, params: Params) -> bool:
        give_id(params, "withdrawOrderId")
        return False

    def note(self, memory: Memory, params: Params, result: Any) -> bool:
        return False

    async def resolve(self, doubt: Doubt, params: Params) -> Any:
        label = params["withdrawOrderId"]
        raise OutcomeUnknown(
            f"{doubt.cause}; the withdrawal may be under way, and was not sent again.\n"
            f"Watch {self.history_method}(withdraw_order_id={label!r}) before repeating it.",
            client_order_id=label,
            status=doubt.status,
        )
