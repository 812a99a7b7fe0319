"""Margin orders: spot's handlers, given a margin account as the trader."""

from functools import partial

from ..engine.orders import Trader
from ..server.operations import Call
from ..spot import lists, queries, trading
from ..spot.exchange import Handler, SpotExchange
from ..wire import DAY, Json, Params, Refusal
from .sheets import BORROWING, Margin, MarginAccount, SideEffect

EFFECTS = ("NO_SIDE_EFFECT", "AUTO_REPAY", *BORROWING)
_MOST_ORDERS = 500


def sheet_of(margin: Margin, call: Call) -> MarginAccount:
    """Return the account that ``isIsolated`` and ``symbol`` name."""
    isolated = call.params.flag("isIsolated")
    return margin.sheet(call.account, call.params.need("symbol") if isolated else None)


def _label(result: Json | list[Json], sheet: MarginAccount) -> object:
    for row in result if isinstance(result, list) else [result]:
        row["isIsolated"] = sheet.pair is not None
    return result


def _placement_weight(params: Params) -> int:
    return 1500 if params.text("sideEffectType") in BORROWING else 6


def _refuse_market_stops(path: str, params: Params) -> None:
    types = {text for name, text in params.values.items() if name.lower().endswith("type")}
    if types & {"STOP_LOSS", "TAKE_PROFIT"} or (
        path == "order/oco" and "stopLimitPrice" not in params
    ):
        raise Refusal(-3116, "STOP_LOSS and TAKE_PROFIT orders are not supported.")


def _cancel(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    report = trading.cancel(exchange, trader, params)
    if "orderId" in report:
        report["orderId"] = str(report["orderId"])  # Only this reply gives it as text.
    return report


def all_orders(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    limit = str(params.limit(most=_MOST_ORDERS))
    rows = queries.all_orders(exchange, trader, Params(params.values | {"limit": limit}))
    return _last_day(exchange, rows, params)


def my_trades(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    return _last_day(exchange, queries.my_trades(exchange, trader, params), params)


def _last_day(exchange: SpotExchange, rows: list[Json], params: Params) -> list[Json]:
    """Without an id or a time, margin answers for the last 24 hours only."""
    if any(name in params for name in ("fromId", "orderId", "startTime", "endTime")):
        return rows
    since = exchange.clock.now() - DAY
    return [row for row in rows if (row.get("updateTime") or row["time"]) >= since]


def install(margin: Margin) -> None:
    sapi = margin.sapi

    def placing(path: str, handler: Handler, call: Call) -> object:
        sheet, params = sheet_of(margin, call), call.params
        effect = params.choice("sideEffectType", EFFECTS) or "NO_SIDE_EFFECT"
        if migrated := call.account in margin.migrated:
            _refuse_market_stops(path, params)
            if effect == "AUTO_BORROW_REPAY" and path.startswith("order/oto"):
                effect = "MARGIN_BUY"
        terms = SideEffect(effect, params.flag("autoRepayAtCancel", True))
        with sheet.placing(sapi.spot.market(params).symbol.name, terms):
            report = handler(sapi.spot, sheet, params)
        for each in (report, *report.get("orderReports", ())) if migrated else ():
            for fill in each.get("fills", ()):
                fill.update(commission=None, commissionAsset=None)
        for asset, amount in terms.borrowed.items():
            report.update(marginBuyBorrowAsset=asset, marginBuyBorrowAmount=amount)
        return _label(report, sheet)

    def plain(handler: Handler, call: Call) -> object:
        sheet = sheet_of(margin, call)
        return _label(handler(sapi.spot, sheet, call.params), sheet)

    placements: list[tuple[str, Handler, int]] = [
        ("order", trading.place, 1),
        ("order/oco", lists.place_old_oco, 2),
        ("order/oto", lists.place_triggered, 2),
        ("order/otoco", partial(lists.place_triggered, pair=True), 3),
    ]
    for path, handler, count in placements:
        route = f"POST v1/margin/{path}"
        sapi.serve(route, partial(placing, path, handler), _placement_weight, "UID", orders=count)

    others: list[tuple[str, Handler, int]] = [
        ("DELETE order", _cancel, 10),
        ("DELETE openOrders", trading.cancel_all, 1),
        ("GET order", queries.get_order, 10),
        ("GET openOrders", queries.open_orders, 10),
        ("GET allOrders", all_orders, 200),
        ("GET myTrades", my_trades, 10),
        ("GET myPreventedMatches", queries.prevented_matches, 10),
        ("GET orderList", lists.get_list, 10),
        ("GET openOrderList", lists.open_lists, 10),
        ("GET allOrderList", lists.all_lists, 200),
    ]
    for route, handler, weight in others:
        sapi.serve(route.replace(" ", " v1/margin/"), partial(plain, handler), weight)
    sapi.serve("DELETE v1/margin/orderList", partial(plain, lists.cancel_list), 1, "UID")

    def usage(call: Call) -> object:
        return sapi.api.meter.order_usage(call.account)

    sapi.serve("GET v1/margin/rateLimit/order", usage, 20, housekeeping=True)
