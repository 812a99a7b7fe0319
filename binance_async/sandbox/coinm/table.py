"""Where COIN-M's operations differ from USD-M's."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ..engine.book import TOP_NAMES
from ..futures import account, queries, table, trading
from ..futures import market_data as data
from ..futures.exchange import FuturesExchange
from ..futures.market import FuturesMarket
from ..futures.positions import FuturesAccount
from ..server.operations import weight_if
from ..wire import Json, Params, neither
from .replies import restated

Read = Callable[[FuturesExchange, Params], object]


def _listed(read: Read) -> Read:
    """Answer with a list even for one symbol."""

    def serve(exchange: FuturesExchange, params: Params) -> object:
        reply = read(exchange, params)
        return reply if isinstance(reply, list) else [reply]

    return serve


def _exchange_info(exchange: FuturesExchange, params: Params) -> Json:
    info = data.exchange_info(exchange, params)
    del info["assets"]
    return info


def _depth(exchange: FuturesExchange, params: Params) -> Json:
    return {**data.depth(exchange, params), "symbol": params.need("symbol")}


def _book_ticker(exchange: FuturesExchange, params: Params) -> object:
    def row(market: FuturesMarket) -> Json:
        ids = {"lastUpdateId": market.depth(1).last_update_id, "time": exchange.clock.now()}
        return market.book.top(TOP_NAMES) | ids

    return exchange.rows(params, row)


def _open_interest(exchange: FuturesExchange, params: Params) -> Json:
    kind = exchange.market(params).symbol.describe(0)["contractType"]
    return {**data.open_interest(exchange, params), "contractType": kind}


def _all_orders(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> object:
    if "symbol" not in params and "pair" not in params:
        raise neither("symbol", "pair")
    page = Params(params.values | {"limit": str(params.limit(50, 100))})
    return queries.all_orders(exchange, trader, page)


_PUBLIC: table.PublicTable = table.PUBLIC | {
    "GET v1/exchangeInfo": (None, _exchange_info, 1),
    "GET v1/depth": (None, _depth, table.PUBLIC["GET v1/depth"][2]),
    "GET v1/premiumIndex": (None, _listed(data.premium_index), 10),
    "GET v1/fundingRate": (None, data.funding_rates, 1),
    "GET v1/fundingInfo": (None, data.funding_info, 1),
    "GET v1/openInterest": (None, _open_interest, 1),
    "GET v1/ticker/24hr": (None, _listed(data.ticker_24hr), weight_if("symbol", 1, 40)),
    "GET v1/ticker/price": (None, _listed(data.ticker_price), weight_if("symbol", 1, 2)),
    "GET v1/ticker/bookTicker": (None, _listed(_book_ticker), weight_if("symbol", 2, 5)),
}

_SIGNED: table.SignedTable = table.SIGNED | {
    "PUT v1/order": ("order.modify", trading.modify, 1),
    "POST v1/algoOrder": (None, trading.place_algo, 0),
    "DELETE v1/algoOrder": (None, trading.cancel_algo, 1),
    "GET v1/allOrders": (None, _all_orders, 5),
    "GET v1/income": (None, queries.income, 20),
    "GET v1/account": ("account.status", partial(account.holdings, version=2), 5),
    "GET v1/balance": ("account.balance", account.balance, 1),
    "GET v1/positionRisk": ("account.position", partial(account.position_risk, version=2), 1),
    "GET v2/leverageBracket": (None, account.brackets, weight_if("symbol", 1, 2)),
}

# Keys that are renamed in one operation alone.
_KEYS = {
    "GET v1/trades": {"quoteQty": "baseQty"},
    "GET v1/historicalTrades": {"quoteQty": "baseQty"},
    "GET v1/ticker/price": {"pair": "ps"},
    "GET v1/balance": {"maxWithdrawAmount": "withdrawAvailable"},
}


def install(exchange: FuturesExchange) -> None:
    reads, calls = (
        {
            route: (ws, restated(handler, **_KEYS.get(route, {})), weight)
            for route, (ws, handler, weight) in rows.items()
        }
        for rows in (_PUBLIC, _SIGNED)
    )
    table.install(exchange, reads, calls)
    methods = exchange.api.methods
    for name in ("account.balance", "account.position"):  # These weigh more on the socket.
        methods[name] = replace(methods[name], weight=5)
