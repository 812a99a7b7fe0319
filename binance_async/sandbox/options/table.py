"""The operations and streams of options that are modelled. The server refuses others by name."""

from collections.abc import Callable

from ..server.api import public, signed
from ..server.operations import Weight, weight_if
from ..wire import Params
from . import market_data as data
from . import trading
from .exchange import OptionsExchange
from .market import Holder


def _depth_weight(params: Params) -> int:
    limit = params.limit(100)
    return 1 if limit <= 50 else 5 if limit <= 100 else 10 if limit <= 500 else 20


_PUBLIC: dict[str, tuple[Callable[[OptionsExchange, Params], object], Weight]] = {
    "GET v1/ping": (lambda exchange, params: {}, 1),
    "GET v1/time": (lambda exchange, params: {"serverTime": exchange.clock.now()}, 1),
    "GET v1/exchangeInfo": (data.exchange_info, 1),
    "GET v1/depth": (data.depth, _depth_weight),
    "GET v1/trades": (data.trades, 5),
    "GET v1/klines": (data.klines, 1),
    "GET v1/index": (data.index, 1),
    "GET v1/mark": (data.marks, 5),
}
_SIGNED: dict[str, tuple[Callable[[OptionsExchange, Holder, Params], object], Weight]] = {
    "POST v1/order": (trading.place, 0),
    "POST v1/batchOrders": (trading.place_batch, 5),
    "DELETE v1/order": (trading.cancel, 1),
    "DELETE v1/batchOrders": (trading.cancel_batch, 5),
    "DELETE v1/allOpenOrders": (trading.cancel_all, 1),
    "DELETE v1/allOpenOrdersByUnderlying": (trading.cancel_underlying, 5),
    "GET v1/order": (trading.get_order, 1),
    "GET v1/openOrders": (trading.open_orders, weight_if("symbol", 1, 40)),
    "GET v1/historyOrders": (trading.ended_orders, 3),
    "GET v1/userTrades": (trading.my_trades, 5),
    "GET v1/bill": (trading.bills, 1),
    "GET v1/exerciseRecord": (lambda *_: [], 5),  # Nothing expires here.
    "GET v1/marginAccount": (trading.account, 3),
    "GET v1/position": (trading.positions, 5),
    "GET v1/commission": (trading.commission, 5),
}
_ORDER_COUNTS = {"POST v1/order": 1, "POST v1/batchOrders": 10}


def install(exchange: OptionsExchange) -> None:
    serve = exchange.api.serve
    for route, (read, weight) in _PUBLIC.items():
        serve(route, None, public(exchange, read), "NONE", weight)
    for route, (handler, weight) in _SIGNED.items():
        orders = _ORDER_COUNTS.get(route, 0)
        serve(route, None, signed(exchange, handler), "SIGNED", weight, orders=orders)
    streams = data.OptionsStreams(exchange)
    exchange.hubs["/public"].sources.append(streams.public)
    exchange.hubs["/market"].sources.append(streams.market)
