"""Portfolio margin's operations: the handlers of futures and spot, on its paths and weights."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ..coinm.replies import restated
from ..futures import account, queries, trading
from ..futures.exchange import FuturesExchange
from ..futures.positions import FuturesAccount
from ..margin.sheets import SideEffect
from ..margin.trading import EFFECTS, all_orders, my_trades
from ..sapi import need_amount
from ..server.api import CallHandler
from ..server.operations import Call, Weight, weight_if
from ..spot import lists
from ..spot import queries as spot_queries
from ..spot import trading as spot_trading
from ..spot.exchange import Handler
from ..wire import Json, Params
from .portfolio import Portfolio

#: By route: the handler and the weight.
Table = dict[str, tuple[Callable[..., object], Weight]]


def _cancel_algo(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    trading.cancel_algo(exchange, trader, params)
    return {"complete": True}


def _my_trades(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> object:
    """It cannot be asked about one order."""
    others = {name: value for name, value in params.values.items() if name != "orderId"}
    return queries.my_trades(exchange, trader, Params(others))


_FUTURES: Table = {
    "POST order": (trading.place, 1),
    "PUT order": (trading.modify, 1),
    "DELETE order": (trading.cancel, 1),
    "DELETE allOpenOrders": (trading.cancel_all, 1),
    "GET order": (queries.get_order, 1),
    "GET openOrder": (queries.open_order, 1),
    "GET openOrders": (queries.open_orders, weight_if("symbol", 1, 40)),
    "GET allOrders": (queries.all_orders, 5),
    "GET orderAmendment": (queries.amendments, 1),
    "POST algo/order": (trading.place_algo, 1),
    "DELETE algo/order": (_cancel_algo, 1),
    "DELETE algo/allOpenOrders": (trading.cancel_all_algos, 1),
    "GET algo/algoOrder": (queries.get_algo, 1),
    "GET algo/openAlgoOrders": (queries.open_algos, weight_if("symbol", 1, 40)),
    "GET algo/allAlgoOrders": (queries.all_algos, 5),
    "GET userTrades": (_my_trades, 5),
    "GET income": (queries.income, 30),
    "GET account": (partial(account.holdings, version=2), 5),
    "GET positionRisk": (partial(account.position_risk, version=2), 5),
    "GET leverageBracket": (account.brackets, 1),
    "GET commissionRate": (account.commission, 20),
    "POST leverage": (account.set_leverage, 1),
    "GET positionSide/dual": (account.position_mode, 30),
    "POST positionSide/dual": (account.set_position_mode, 1),
}
_CM_WEIGHTS: dict[str, Weight] = {
    "GET allOrders": weight_if("symbol", 20, 40),
    "GET userTrades": weight_if("symbol", 20, 40),
    "GET positionRisk": 1,
}
_MARGIN: Table = {
    "DELETE order": (spot_trading.cancel, 2),
    "DELETE orderList": (lists.cancel_list, 2),
    "DELETE allOpenOrders": (spot_trading.cancel_all, 5),
    "GET order": (spot_queries.get_order, 10),
    "GET openOrders": (spot_queries.open_orders, 5),
    "GET allOrders": (all_orders, 100),
    "GET myTrades": (my_trades, 5),
    "GET orderList": (lists.get_list, 5),
    "GET openOrderList": (lists.open_lists, 5),
    "GET allOrderList": (lists.all_lists, 100),
}


def install(portfolio: Portfolio) -> None:
    api = portfolio.api

    def limits(call: Call) -> object:
        usage: Any = api.meter.order_usage(call.account)
        return [{name: row[name] for name in row if name != "count"} for row in usage]

    api.serve("GET v1/ping", None, lambda call: {}, "NONE")
    api.serve("GET v1/rateLimit/order", None, limits, "SIGNED", housekeeping=True)
    api.serve("GET v1/account", None, portfolio.account, "SIGNED", 20)
    api.serve("GET v1/balance", None, portfolio.balances, "SIGNED", 20)
    portfolio.listen_keys.serve(api, "v1/listenKey", portfolio.feed, named=False)
    _install_futures(portfolio)
    _install_margin(portfolio)


def _install_futures(portfolio: Portfolio) -> None:
    serve = portfolio.api.serve

    def signed(exchange: FuturesExchange, handler: Callable[..., object]) -> CallHandler:
        holder = portfolio.holder
        return lambda call: handler(exchange, exchange.trader(holder(call.account)), call.params)

    for route, (handler, weight) in _FUTURES.items():
        orders = int(route in ("POST order", "PUT order", "POST algo/order"))
        for part, served, cost in (
            ("um", signed(portfolio.um, handler), weight),
            ("cm", signed(portfolio.cm, restated(handler)), _CM_WEIGHTS.get(route, weight)),
        ):
            serve(route.replace(" ", f" v1/{part}/"), None, served, "SIGNED", cost, orders=orders)
    held = signed(portfolio.um, partial(account.holdings, version=3))
    serve("GET v2/um/account", None, held, "SIGNED", 5)


def _install_margin(portfolio: Portfolio) -> None:
    serve, spot = portfolio.api.serve, portfolio.margin.sapi.spot

    def plain(handler: Callable[..., object], call: Call) -> object:
        return handler(spot, portfolio.sheet(call.account), call.params)

    def placing(handler: Handler, call: Call) -> object:
        sheet, params = portfolio.sheet(call.account), call.params
        effect = params.choice("sideEffectType", EFFECTS) or "NO_SIDE_EFFECT"
        terms = SideEffect(effect, params.flag("autoRepayAtCancel", True))
        with sheet.placing(spot.market(params).symbol.name, terms):
            report = handler(spot, sheet, params)
        for asset, amount in terms.borrowed.items():
            report.update(marginBuyBorrowAsset=asset, marginBuyBorrowAmount=amount)
        return report

    def loan(action: str, call: Call) -> Json:
        sheet = portfolio.sheet(call.account)
        asset = sheet.check_asset(call.params.need("asset"))
        number = getattr(sheet, action)(asset, need_amount(call.params))
        sheet.balances.flush()
        return {"tranId": number}

    for route, (handler, weight) in _MARGIN.items():
        serve(route.replace(" ", " v1/margin/"), None, partial(plain, handler), "SIGNED", weight)
    order, oco = partial(placing, spot_trading.place), partial(placing, lists.place_old_oco)
    serve("POST v1/margin/order", None, order, "SIGNED", orders=1)
    serve("POST v1/margin/order/oco", None, oco, "SIGNED", orders=2)
    serve("POST v1/marginLoan", None, partial(loan, "borrow"), "SIGNED", 100)
    serve("POST v1/repayLoan", None, partial(loan, "repay"), "SIGNED", 100)
