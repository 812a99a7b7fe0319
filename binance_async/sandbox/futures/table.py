"""The operations that futures products share, as USD-M has them. Each product states the rest."""

from collections.abc import Callable

from ..server.api import public, signed
from ..server.operations import Security, Weight, weight_if
from ..wire import Params
from . import account, queries, trading
from . import market_data as data
from .exchange import FuturesExchange
from .trading import Handler

#: By route: the WebSocket method, the handler and the weight.
PublicTable = dict[str, tuple[str | None, Callable[[FuturesExchange, Params], object], Weight]]
SignedTable = dict[str, tuple[str | None, Handler, Weight]]


def _by_limit(*steps: tuple[int, int]) -> Weight:
    return lambda params: next(w for most, w in steps if params.limit(most=steps[-1][0]) <= most)


PUBLIC: PublicTable = {
    "GET v1/ping": (None, lambda exchange, params: {}, 1),
    "GET v1/time": (None, lambda exchange, params: {"serverTime": exchange.clock.now()}, 1),
    "GET v1/exchangeInfo": (None, data.exchange_info, 1),
    "GET v1/depth": ("depth", data.depth, _by_limit((50, 2), (100, 5), (500, 10), (1000, 20))),
    "GET v1/trades": (None, data.recent_trades, 5),
    "GET v1/historicalTrades": (None, data.historical_trades, 200),
    "GET v1/aggTrades": (None, data.agg_trades, 20),
    "GET v1/klines": (None, data.klines, _by_limit((99, 1), (499, 2), (1000, 5), (1500, 10))),
    "GET v1/premiumIndex": (None, data.premium_index, weight_if("symbol", 1, 10)),
    "GET v1/fundingRate": (None, data.funding_rates, 0),
    "GET v1/fundingInfo": (None, data.funding_info, 0),
    "GET v1/openInterest": (None, data.open_interest, 1),
    "GET v1/ticker/24hr": (None, data.ticker_24hr, weight_if("symbol", 1, 40)),
    "GET v1/ticker/price": (None, data.ticker_price, weight_if("symbol", 1, 2)),
    "GET v1/ticker/bookTicker": ("ticker.book", data.book_ticker, weight_if("symbol", 2, 5)),
}

SIGNED: SignedTable = {
    "POST v1/order": ("order.place", trading.place, 0),
    "PUT v1/order": ("order.modify", trading.modify, 0),
    "POST v1/batchOrders": (None, trading.batch(trading.place), 5),
    "PUT v1/batchOrders": (None, trading.batch(trading.modify), 5),
    "POST v1/algoOrder": ("algoOrder.place", trading.place_algo, 0),
    "DELETE v1/order": ("order.cancel", trading.cancel, 1),
    "DELETE v1/batchOrders": (None, trading.cancel_batch, 1),
    "DELETE v1/allOpenOrders": (None, trading.cancel_all, 1),
    "POST v1/countdownCancelAll": (None, trading.countdown, 10),
    "DELETE v1/algoOrder": ("algoOrder.cancel", trading.cancel_algo, 1),
    "DELETE v1/algoOpenOrders": (None, trading.cancel_all_algos, 1),
    "GET v1/order": ("order.status", queries.get_order, 1),
    "GET v1/openOrder": (None, queries.open_order, 1),
    "GET v1/openOrders": (None, queries.open_orders, weight_if("symbol", 1, 40)),
    "GET v1/allOrders": (None, queries.all_orders, 5),
    "GET v1/orderAmendment": (None, queries.amendments, 1),
    "GET v1/algoOrder": (None, queries.get_algo, 1),
    "GET v1/openAlgoOrders": (None, queries.open_algos, weight_if("symbol", 1, 40)),
    "GET v1/allAlgoOrders": (None, queries.all_algos, 5),
    "GET v1/userTrades": (None, queries.my_trades, 5),
    "GET v1/income": (None, queries.income, 30),
    "GET v1/commissionRate": (None, account.commission, 20),
    "POST v1/leverage": (None, account.set_leverage, 1),
    "POST v1/marginType": (None, account.set_margin_type, 1),
    "POST v1/positionMargin": (None, account.move_margin, 1),
    "GET v1/positionSide/dual": (None, account.position_mode, 30),
    "POST v1/positionSide/dual": (None, account.set_position_mode, 1),
}


def install(exchange: FuturesExchange, reads: PublicTable, calls: SignedTable) -> None:
    serve, batch_cost = exchange.api.serve, {exchange.limits.usdm_orders_window: 5, 60: 1}
    orders: dict[str, object] = dict.fromkeys(
        ("POST v1/order", "PUT v1/order", "POST v1/algoOrder"), 1
    )
    orders |= dict.fromkeys(("POST v1/batchOrders", "PUT v1/batchOrders"), batch_cost)
    for route, (ws, read, weight) in reads.items():
        security: Security = "API_KEY" if route.endswith("historicalTrades") else "NONE"
        serve(route, ws, public(exchange, read), security, weight)
    for route, (ws, handler, weight) in calls.items():
        serve(route, ws, signed(exchange, handler), "SIGNED", weight, orders=orders.get(route, 0))
