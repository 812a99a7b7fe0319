"""TWAP and VP orders. They can be placed, listed and cancelled, and never trade."""

import re
from collections import defaultdict
from functools import partial
from typing import Any, NamedTuple

from ..accounts import Account
from ..engine.exchange import Exchange
from ..product import Platform
from ..sapi import Sapi, matching, page_of
from ..server.operations import Call
from ..usdm.exchange import UsdmExchange
from ..wire import ZERO, Json, Refusal, invalid, neither

_CLIENT_ID = re.compile(r"^.{32}$")
_OK = {"success": True, "code": 0, "msg": "OK"}
_DURATIONS = range(300, 86_401)


class _Kind(NamedTuple):
    market: str  # As in the path.
    name: str
    weight: int
    most_open: int


_KINDS = (
    _Kind("spot", "TWAP", 3000, 20),
    _Kind("spot", "VP", 3000, 20),
    _Kind("futures", "TWAP", 3000, 30),
    _Kind("futures", "VP", 300, 10),
)


class Schedules:
    def __init__(self, platform: Platform) -> None:
        self._sapi = sapi = platform.part(Sapi)
        self._exchanges: dict[str, Exchange[Any, Any]] = {
            "spot": sapi.spot,
            "futures": platform.part(UsdmExchange),
        }
        self._orders: defaultdict[tuple[Account, str], list[Json]] = defaultdict(list)
        for kind in _KINDS:
            route = f"POST v1/algo/{kind.market}/newOrder{kind.name.title()}"
            sapi.serve(route, partial(self._place, kind), kind.weight, "UID")
        for market in self._exchanges:
            sapi.serve(f"DELETE v1/algo/{market}/order", partial(self._cancel, market))
            sapi.serve(f"GET v1/algo/{market}/openOrders", partial(self._list_open, market))
            sapi.serve(f"GET v1/algo/{market}/historicalOrders", partial(self._list_past, market))

    def _open(self, market: str, call: Call) -> list[Json]:
        return [row for row in self._orders[call.account, market] if not row["endTime"]]

    def _place(self, kind: _Kind, call: Call) -> Json:
        params, number = call.params, self._sapi.new_id()
        order: Json = {
            "algoId": number,
            "clientAlgoId": params.text("clientAlgoId", _CLIENT_ID) or f"{number:032x}",
            "symbol": self._exchanges[kind.market].market(params).symbol.name,
            "side": params.need_choice("side", ("BUY", "SELL")),
            "totalQty": params.need_decimal("quantity"),
            **dict.fromkeys(("executedQty", "executedAmt", "avgPrice"), ZERO),
            "bookTime": self._sapi.clock.now(),
            "endTime": 0,
            "algoStatus": "WORKING",
            "algoType": kind.name,
        }
        if not order["totalQty"]:
            raise invalid("quantity")
        if kind.name == "VP":
            order["urgency"] = params.need_choice("urgency", ("LOW", "MEDIUM", "HIGH"))
        elif params.need_integer("duration") not in _DURATIONS:
            raise invalid("duration")
        if kind.market == "futures":
            sides = ("BOTH", "LONG", "SHORT")
            order["positionSide"] = params.choice("positionSide", sides) or "BOTH"
        alike = [row for row in self._open(kind.market, call) if row["algoType"] == kind.name]
        if len(alike) >= kind.most_open:
            raise Refusal(-20198, "Reach the max open orders allowed.")
        self._orders[call.account, kind.market].append(order)
        return {"clientAlgoId": order["clientAlgoId"], **_OK}

    def _cancel(self, market: str, call: Call) -> Json:
        if "algoId" not in call.params and "clientAlgoId" not in call.params:
            raise neither("algoId", "clientAlgoId")
        for order in matching(self._open(market, call), call.params, "algoId", "clientAlgoId"):
            order.update(algoStatus="CANCELLED", endTime=self._sapi.clock.now())
            return {"algoId": order["algoId"], **_OK}
        raise Refusal(-20124, "Invalid algo id or it has been completed.")

    def _list_open(self, market: str, call: Call) -> Json:
        rows = self._open(market, call)
        return {"total": len(rows), "orders": rows}

    def _list_past(self, market: str, call: Call) -> Json:
        params = call.params
        start, end = params.span()
        rows = [
            row
            for row in matching(self._orders[call.account, market][::-1], params, "symbol", "side")
            if row["endTime"] and (start or 0) <= row["bookTime"] <= (end or row["bookTime"])
        ]
        return {"total": len(rows), "orders": page_of(rows, params, 100, 100, "pageSize")}
