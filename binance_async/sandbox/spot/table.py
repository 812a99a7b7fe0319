"""Every spot operation: its route, its WebSocket method, its handler and its weight."""

from collections.abc import Callable
from functools import partial

from ..engine.orders import Trader
from ..server.api import public, signed
from ..server.operations import Call, Weight, weight_if
from ..wire import Params, not_modelled
from . import lists, queries, trading
from . import market_data as data
from .exchange import Handler, SpotExchange


def _per_symbol(each: int, cap: int) -> Weight:
    def weight(params: Params) -> int:
        return each if "symbol" in params else min(each * _count(params), cap)

    return weight


def _count(params: Params) -> int:
    return len(params.array("symbols") or ()) or 10_000


def _depth(params: Params) -> int:
    limit = params.limit(100, 5000)
    return 5 if limit <= 100 else 25 if limit <= 500 else 50 if limit <= 1000 else 250


def _day_ticker(params: Params) -> int:
    count = 1 if "symbol" in params else _count(params)
    return 2 if count <= 20 else 40 if count <= 100 else 80


def _test(params: Params) -> int:
    return 20 if params.flag("computeCommissionRates") else 1


def _smart_routing(exchange: SpotExchange, trader: Trader, params: Params) -> None:
    raise not_modelled("smart order routing (SOR)")


_otoco = partial(lists.place_triggered, pair=True)
_opo = partial(lists.place_triggered, pays=True)
_opoco = partial(lists.place_triggered, pair=True, pays=True)

_PUBLIC: list[tuple[str, str, Callable[[SpotExchange, Params], object], Weight]] = [
    ("ping", "ping", lambda exchange, params: {}, 1),
    ("time", "time", lambda exchange, params: {"serverTime": exchange.clock.now()}, 1),
    ("exchangeInfo", "exchangeInfo", data.exchange_info, 20),
    ("executionRules", "executionRules", data.execution_rules, _per_symbol(2, 40)),
    ("depth", "depth", data.depth, _depth),
    ("trades", "trades.recent", data.trades, 25),
    ("historicalTrades", "trades.historical", partial(data.trades, historical=True), 25),
    ("historicalBlockTrades", "blockTrades.historical", data.block_trades, 25),
    ("aggTrades", "trades.aggregate", data.agg_trades, 4),
    ("klines", "klines", data.klines, 2),
    ("uiKlines", "uiKlines", data.klines, 2),
    ("avgPrice", "avgPrice", data.average_price, 2),
    ("ticker/24hr", "ticker.24hr", data.ticker_24hr, _day_ticker),
    ("ticker/tradingDay", "ticker.tradingDay", data.trading_day, _per_symbol(4, 200)),
    ("ticker/price", "ticker.price", data.ticker_price, weight_if("symbol", 2, 4)),
    ("ticker/bookTicker", "ticker.book", data.book_ticker, weight_if("symbol", 2, 4)),
    ("ticker", "ticker", data.rolling_ticker, _per_symbol(4, 200)),
    ("referencePrice", "referencePrice", data.reference_price, 2),
    ("referencePrice/calculation", "referencePrice.calculation", data.reference_calculation, 2),
]


# These weigh 1, and nothing when they succeed. The number is the count of orders.
_WRITES: list[tuple[str, str, Handler, int]] = [
    ("POST order", "order.place", trading.place, 1),
    ("DELETE order", "order.cancel", trading.cancel, 0),
    ("DELETE openOrders", "openOrders.cancelAll", trading.cancel_all, 0),
    ("POST order/cancelReplace", "order.cancelReplace", trading.cancel_replace, 1),
    ("POST order/oco", "orderList.place", lists.place_old_oco, 2),
    ("POST orderList/oco", "orderList.place.oco", lists.place_oco, 2),
    ("POST orderList/oto", "orderList.place.oto", lists.place_triggered, 2),
    ("POST orderList/otoco", "orderList.place.otoco", _otoco, 3),
    ("POST orderList/opo", "orderList.place.opo", _opo, 2),
    ("POST orderList/opoco", "orderList.place.opoco", _opoco, 3),
    ("DELETE orderList", "orderList.cancel", lists.cancel_list, 0),
    ("POST sor/order", "sor.order.place", _smart_routing, 1),
]

_SIGNED: list[tuple[str, str, Handler, Weight]] = [
    ("POST order/test", "order.test", trading.test, _test),
    ("POST sor/order/test", "sor.order.test", _smart_routing, _test),
    ("GET account", "account.status", queries.account, 20),
    ("GET order", "order.status", queries.get_order, 4),
    ("GET openOrders", "openOrders.status", queries.open_orders, weight_if("symbol", 6, 80)),
    ("GET allOrders", "allOrders", queries.all_orders, 20),
    ("GET orderList", "orderList.status", lists.get_list, 4),
    ("GET allOrderList", "allOrderLists", lists.all_lists, 20),
    ("GET openOrderList", "openOrderLists.status", lists.open_lists, 6),
    ("GET myTrades", "myTrades", queries.my_trades, weight_if("orderId", 5, 20)),
    ("GET rateLimit/order", "account.rateLimits.orders", queries.order_usage, 40),
    (
        "GET myPreventedMatches",
        "myPreventedMatches",
        queries.prevented_matches,
        weight_if("orderId", 20, 2),
    ),
    ("GET myAllocations", "myAllocations", queries.allocations, 20),
    ("GET account/commission", "account.commission", queries.commission, 20),
    ("GET order/amendments", "order.amendments", queries.amendments, 4),
    ("GET myFilters", "myFilters", queries.my_filters, 40),
]


def install(exchange: SpotExchange) -> None:

    def amend(call: Call) -> object:
        result = trading.amend(exchange, exchange.trader(call.account), call.params)
        call.free = result["amendedOrder"]["status"] == "EXPIRED"
        return result

    serve = exchange.api.serve
    for path, ws, read, weight in _PUBLIC:
        serve(f"GET {path}", ws, public(exchange, read), "NONE", weight)
    for route, ws, handler, orders in _WRITES:
        serve(route, ws, signed(exchange, handler), "SIGNED", orders=orders, free_on_success=True)
    for route, ws, handler, weight in _SIGNED:
        serve(route, ws, signed(exchange, handler), "SIGNED", weight)
    serve("PUT order/amend/keepPriority", "order.amend.keepPriority", amend, "SIGNED", 4)
