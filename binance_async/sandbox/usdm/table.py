"""Every USD-M operation: its route, its WebSocket method, its handler and its weight."""

from collections.abc import Callable
from functools import partial

from ..futures import account, queries, trading
from ..futures import market_data as data
from ..futures.exchange import FuturesExchange
from ..futures.trading import Handler
from ..server.api import public, signed
from ..server.operations import Security, Weight, weight_if
from ..wire import Params


def _by_limit(*steps: tuple[int, int]) -> Weight:
    return lambda params: next(w for most, w in steps if params.limit(most=steps[-1][0]) <= most)


_PUBLIC: list[tuple[str, str | None, Callable[[FuturesExchange, Params], object], Weight]] = [
    ("v1/ping", None, lambda exchange, params: {}, 1),
    ("v1/time", None, lambda exchange, params: {"serverTime": exchange.clock.now()}, 1),
    ("v1/exchangeInfo", None, data.exchange_info, 1),
    ("v1/depth", "depth", data.depth, _by_limit((50, 2), (100, 5), (500, 10), (1000, 20))),
    ("v1/trades", None, data.recent_trades, 5),
    ("v1/historicalTrades", None, data.historical_trades, 200),
    ("v1/aggTrades", None, data.agg_trades, 20),
    ("v1/klines", None, data.klines, _by_limit((99, 1), (499, 2), (1000, 5), (1500, 10))),
    ("v1/premiumIndex", None, data.premium_index, weight_if("symbol", 1, 10)),
    ("v1/fundingRate", None, data.funding_rates, 0),
    ("v1/fundingInfo", None, data.funding_info, 0),
    ("v1/openInterest", None, data.open_interest, 1),
    ("v1/ticker/24hr", None, data.ticker_24hr, weight_if("symbol", 1, 40)),
    ("v1/ticker/price", None, data.ticker_price, weight_if("symbol", 1, 2)),
    ("v2/ticker/price", "ticker.price", data.ticker_price, weight_if("symbol", 1, 2)),
    ("v1/ticker/bookTicker", "ticker.book", data.book_ticker, weight_if("symbol", 2, 5)),
]

_SIGNED: list[tuple[str, str | None, Handler, Weight]] = [
    ("POST v1/order/test", None, trading.test, 1),
    ("DELETE v1/order", "order.cancel", trading.cancel, 1),
    ("DELETE v1/batchOrders", None, trading.cancel_batch, 1),
    ("DELETE v1/allOpenOrders", None, trading.cancel_all, 1),
    ("POST v1/countdownCancelAll", None, trading.countdown, 10),
    ("DELETE v1/algoOrder", "algoOrder.cancel", trading.cancel_algo, 1),
    ("DELETE v1/algoOpenOrders", None, trading.cancel_all_algos, 1),
    ("GET v1/order", "order.status", queries.get_order, 1),
    ("GET v1/openOrder", None, queries.open_order, 1),
    ("GET v1/openOrders", None, queries.open_orders, weight_if("symbol", 1, 40)),
    ("GET v1/allOrders", None, queries.all_orders, 5),
    ("GET v1/orderAmendment", None, queries.amendments, 1),
    ("GET v1/algoOrder", None, queries.get_algo, 1),
    ("GET v1/openAlgoOrders", None, queries.open_algos, weight_if("symbol", 1, 40)),
    ("GET v1/allAlgoOrders", None, queries.all_algos, 5),
    ("GET v1/userTrades", None, queries.my_trades, 5),
    ("GET v1/income", None, queries.income, 30),
    ("GET v2/account", "account.status", partial(account.account, version=2), 5),
    ("GET v3/account", "v2/account.status", partial(account.account, version=3), 5),
    ("GET v2/balance", "account.balance", account.balance, 5),
    ("GET v3/balance", "v2/account.balance", account.balance, 5),
    ("GET v2/positionRisk", "account.position", partial(account.position_risk, version=2), 5),
    ("GET v3/positionRisk", "v2/account.position", partial(account.position_risk, version=3), 5),
    ("GET v1/accountConfig", None, account.config, 5),
    ("GET v1/symbolConfig", None, account.symbol_config, 5),
    ("GET v1/leverageBracket", None, account.brackets, 1),
    ("GET v1/commissionRate", None, account.commission, 20),
    ("GET v1/rateLimit/order", None, account.order_limits, 1),
    ("POST v1/leverage", None, account.set_leverage, 1),
    ("POST v1/marginType", None, account.set_margin_type, 1),
    ("POST v1/positionMargin", None, account.move_margin, 1),
    ("GET v1/positionSide/dual", None, account.position_mode, 30),
    ("POST v1/positionSide/dual", None, account.set_position_mode, 1),
    ("GET v1/multiAssetsMargin", None, account.asset_mode, 30),
    ("POST v1/multiAssetsMargin", None, account.set_asset_mode, 1),
]


def install(exchange: FuturesExchange) -> None:

    serve, batch_cost = exchange.api.serve, {exchange.limits.usdm_orders_window: 5, 60: 1}
    for path, ws, read, weight in _PUBLIC:
        security: Security = "API_KEY" if read is data.historical_trades else "NONE"
        serve(f"GET {path}", ws, public(exchange, read), security, weight)
    for route, ws, handler, weight in _SIGNED:
        serve(route, ws, signed(exchange, handler), "SIGNED", weight)
    for verb, ws, write in (("POST", "place", trading.place), ("PUT", "modify", trading.modify)):
        serve(f"{verb} v1/order", f"order.{ws}", signed(exchange, write), "SIGNED", 0, orders=1)
        batch = signed(exchange, trading.batch(write))
        serve(f"{verb} v1/batchOrders", None, batch, "SIGNED", 5, orders=batch_cost)
    serve(
        "POST v1/algoOrder",
        "algoOrder.place",
        signed(exchange, trading.place_algo),
        "SIGNED",
        0,
        orders=1,
    )
