"""An upper bound on what one account has open, and on how long or short it could become.

It is the last read of the account, plus every order that was let through since, less those that
were seen to be cancelled. Fills and refusals are not followed: only a new read lowers it for them.
"""

import asyncio
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Any

from binance_async.core.endpoint import Params
from binance_async.orders.exposure import Exposure, OpenOrder
from binance_async.orders.guards.legs import Leg, of_list, single
from binance_async.orders.recovery.base import Recovery
from binance_async.orders.recovery.changes import Modification
from binance_async.orders.recovery.placements import ListPlacement

_CLIENT_IDS = ("origClientOrderId", "clientOrderId", "clientAlgoId")
_QUANTITIES = ("origQty", "quantity", "totalQty")


@dataclass(slots=True)
class Counted:
    """What one order adds to the tally."""

    sells: bool
    quantity: float
    unfilled: float
    rests: bool
    #: When it was let through, or read. A cancel that began earlier was about another order.
    since: float


@dataclass(slots=True, eq=False)
class Line:
    """One symbol. Pairs are indexed by whether an order sells."""

    symbol: str
    max_position: float
    #: Its ``Pricing``, once that has been read.
    asset: str | None = None
    size: float = 1.0
    by_price: bool = True
    max_value: float = inf
    #: Whether an order has got through: then the symbol is allowed, and its rules are known.
    has_passed: bool = False
    price: float = 0.0
    priced_at: float = -inf
    #: Whether ``reach`` includes the position.
    has_position: bool = False
    #: How long, and how short, the account would be if every order of that side filled.
    reach: list[float] = field(default_factory=lambda: [0.0, 0.0])
    #: The part of that which is the position, where it is the other way and so makes room.
    offset: list[float] = field(default_factory=lambda: [0.0, 0.0])
    #: By client id, and by the exchange's id as a number.
    orders: dict[Any, Counted] = field(default_factory=dict)

    def find(self, number: Any, client_id: Any) -> Counted | None:
        return self.orders.get(int(number) if str(number).isdecimal() else client_id)


def legs_of(kind: Recovery, order: Params) -> list[tuple[Leg, bool]]:
    if type(kind) is ListPlacement:
        return of_list(order)
    return [(single(order, kind.client_id_in(order)), True)]


class Tally:
    """The orders of ``exposures`` all change the positions of ``owner``."""

    def __init__(self, owner: Exposure, max_position: Mapping[str, float]) -> None:
        self.owner = owner
        self.exposures = [owner]
        self.lines: dict[str, Line] = {}
        self.open_orders = 0
        #: When the last read began, and the last one of every symbol.
        self.read_at = self.all_read_at = -inf
        #: When the last of its orders was answered.
        self.answered_at = -inf
        self._max_position = max_position
        self._time = asyncio.get_running_loop().time

    def line(self, symbol: str) -> Line:
        if symbol not in self.lines:
            self.lines[symbol] = Line(symbol, self._max_position.get(symbol, inf))
        return self.lines[symbol]

    def add(self, line: Line, leg: Leg, fills: bool, now: float) -> None:
        sells, quantity, quote, _, _, rests, client_id = leg
        if quote:
            quantity = quote / line.price if line.price else inf
        unfilled = quantity if fills else 0.0
        line.reach[sells] += unfilled
        if rests:
            self.open_orders += 1
            line.orders[client_id] = Counted(sells, quantity, unfilled, True, now)

    def add_reducing(
        self, line: Line, sells: bool, rests: bool, client_id: Any, now: float
    ) -> None:
        # It may close the position first, and then the other orders of its side start from zero.
        line.reach[sells] -= line.offset[sells]
        line.offset[sells] = 0.0
        if rests:
            self.open_orders += 1
            # It may grow freely, unless the id is taken: then a change may reach that order.
            free = 0.0 if client_id in line.orders else inf
            line.orders[client_id] = Counted(sells, free, 0.0, True, now)

    def add_order(self, exposure: Exposure, kind: Recovery, order: Params, now: float) -> None:
        """Count an order that is not checked here: it reduces, or has been let through before."""
        line = self.line(str(order.get("symbol")).upper())
        if exposure.only_reduces(kind, order):
            if kind.action == "places":
                sells, rests = order.get("side") == "SELL", order.get("type") != "MARKET"
                self.add_reducing(line, sells, rests, kind.client_id_in(order), now)
            return
        for leg, fills in legs_of(kind, order):
            if type(kind) is Modification:
                self.enlarge(line, line.find(order.get("orderId"), leg[6]), leg)
            else:
                self.add(line, leg, fills, now)

    def enlarge(self, line: Line, old: Counted | None, leg: Leg) -> None:
        more = growth(old, leg)
        line.reach[leg[0]] += more
        if old is not None and old.sells == leg[0]:
            old.quantity += more
            old.unfilled += more

    def answered(self, outcome: Any, started: float) -> None:
        """Note the outcome of an order. Its id is learned, since later changes may name it so."""
        self.answered_at = self._time()
        if type(outcome) is not dict:
            return
        if "cancelResponse" in outcome:
            old, outcome = outcome["cancelResponse"], outcome.get("newOrderResponse") or {}
            # If the new order has taken over the id, that no longer leads to the old one.
            if old and old.get("origClientOrderId") != outcome.get("clientOrderId"):
                self.cancelled(old, started)
        try:
            orders = self.lines[outcome["symbol"]].orders
            orders[outcome["orderId"]] = orders[outcome["clientOrderId"]]
        except (LookupError, TypeError):
            return

    def cancelled(self, reply: Any, started: float) -> None:
        """Take off the orders that the reply to a cancel shows as cancelled."""
        for row in reply if type(reply) is list else [reply]:
            if not isinstance(row, dict):
                continue
            if "orderReports" in row:
                self.cancelled(row["orderReports"], started)
            elif row.get("status") == "CANCELED" and (line := self.lines.get(row["symbol"])):
                client_id = next((row[name] for name in _CLIENT_IDS if name in row), None)
                counted = line.orders.get(client_id)
                if counted is not None and counted.rests and counted.since <= started:
                    self.open_orders -= 1
                    line.reach[counted.sells] -= min(counted.unfilled, _unfilled(row))
                    counted.rests, counted.quantity, counted.unfilled = False, 0.0, 0.0
                    del line.orders[client_id]
                    line.orders.pop(row.get("orderId"), None)

    def reset(
        self,
        listed: Iterable[tuple[Exposure, OpenOrder]],
        holdings: Mapping[str, tuple[float, float]],
        read_at: float,
    ) -> None:
        """Start again from a read. ``holdings`` has every symbol whose position was read."""
        self.read_at, self.open_orders = read_at, 0
        for symbol, line in self.lines.items():
            line.has_position, line.orders = symbol in holdings, {}
            line.reach = [*holdings.get(symbol, (0.0, 0.0))]
            line.offset = [min(amount, 0.0) for amount in line.reach]
        pairs = set()
        for exposure, each in listed:
            row, line = each.order.raw, self.line(each.symbol)
            sells = row.get("side") == "SELL"
            client_id = next((row[name] for name in _CLIENT_IDS if name in row), None)
            if exposure.reduces(row):
                self.add_reducing(line, sells, True, client_id, read_at)
            else:
                # Two like orders of one list are a pair, of which only one can fill.
                like = line, row.get("orderListId", -1), sells, _quantity(row), row.get("status")
                fills = like[1] == -1 or like not in pairs
                pairs.add(like)
                self.add(line, (sells, _unfilled(row), 0, 0, 0, True, client_id), fills, read_at)
                line.orders[client_id].quantity = _quantity(row)
            if "orderId" in row:
                line.orders[row["orderId"]] = line.orders[client_id]


def growth(old: Counted | None, leg: Leg) -> float:
    """What a modification adds. If its order is not known, that may be all of it."""
    return leg[1] if old is None or old.sells != leg[0] else max(leg[1] - old.quantity, 0.0)


def _quantity(row: Any) -> float:
    return float(next((row[name] for name in _QUANTITIES if name in row), 0))


def _unfilled(row: Any) -> float:
    return _quantity(row) - float(row.get("executedQty", 0))
