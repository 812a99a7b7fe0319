"""A batch resolves item by item."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from binance_async.core.endpoint import Params
from binance_async.core.refusals import IN_DOUBT
from binance_async.orders.recovery.base import Recovery


@dataclass(eq=False, repr=False)
class Batch(Recovery):
    """Each item's place in the reply should hold its result or its error."""

    each: Recovery
    #: For a batch of ids: each list parameter, and what one of its members is called.
    id_lists: Mapping[str, str] | None = None
    #: Otherwise: the parameter that holds the orders.
    orders: str = "batchOrders"

    @property
    def lists(self) -> tuple[str, ...]:
        return tuple(self.id_lists or (self.orders,))

    @property
    def item(self) -> Recovery:
        return self.each

    def items(self, params: Params) -> list[Params]:
        if self.id_lists is None:
            return list(params[self.orders])
        return [
            {"symbol": params["symbol"], member: value}
            for name, member in self.id_lists.items()
            for value in params.get(name, ())
        ]

    def prepare(self, params: Params, fresh_ids: Iterator[str]) -> bool:
        # A list, so that every item is prepared.
        return True in [self.each.prepare(item, fresh_ids) for item in self.items(params)]

    def rows(self, items: list[Params], reply: Any) -> list[Any]:
        rows = [row for row in reply if isinstance(row, dict)] if type(reply) is list else []
        orders = [row for row in rows if self.each.row(row) is not None]
        named = any(self._names(row, item) for row in orders for item in items)
        # A refusal names no order, so it counts only while every row is in its place.
        if len(rows) == len(items) == len(reply if type(reply) is list else ()) and all(
            self._names(row, item) or not named or row not in orders
            for row, item in zip(rows, items, strict=True)
        ):
            return [row if row in orders or _is_refusal(row) else None for row in rows]
        return [self._take(orders, item) for item in items]

    def _take(self, orders: list[Any], item: Params) -> Any:
        found = (at for at, row in enumerate(orders) if self._names(row, item))
        return None if (at := next(found, None)) is None else orders.pop(at)

    def _names(self, row: Any, item: Params) -> bool:
        lookup = self.each.lookup
        assert lookup is not None
        if lookup.id in item:
            return str(row.get(lookup.id)) == str(item[lookup.id])
        return str(row.get(lookup.client_id)) == str(self.each.client_id_in(item))


def _is_refusal(row: Any) -> bool:
    code = str(row.get("code"))
    return code[:1] == "-" and code[1:].isdecimal() and len(code) < 9 and int(code) not in IN_DOUBT
