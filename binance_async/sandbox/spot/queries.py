"""Reads of a trader's own orders, fills and balances."""

from ..engine.orders import Blotter, Trader
from ..engine.paging import page
from ..wire import ARCHIVED, DAY, ZERO, Json, Params, Refusal, bad_combination, neither
from . import reports
from .exchange import SpotExchange
from .symbols import COMMISSION
from .trading import NO_DISCOUNT, Target

_RATES = {"maker": COMMISSION, "taker": COMMISSION, "buyer": ZERO, "seller": ZERO}


def _blotter(exchange: SpotExchange, trader: Trader, params: Params) -> Blotter:
    return trader.blotters[exchange.market(params).symbol.name]


def get_order(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    exchange.market(params)
    order = Target(params).find(trader)
    if order is None:
        raise Refusal(-2013, "Order does not exist.")
    unused = not (order.is_open or order.executed_quantity)
    if unused and exchange.clock.now() - order.update_time > 90 * DAY:
        raise Refusal(-2026, ARCHIVED)
    return reports.queried(order)


def open_orders(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    one = "symbol" in params
    blotters = [_blotter(exchange, trader, params)] if one else trader.blotters.values()
    return [reports.queried(order) for blotter in blotters for order in blotter.open.values()]


def all_orders(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    """Times select orders by their last update, and ``orderId`` is then ignored."""
    if params.timed:
        params.ignore("orderId")
    rows = page(
        _blotter(exchange, trader, params).orders,
        params,
        "orderId",
        lambda order: order.order_id,
        max_span=DAY,
        in_time_order=False,
        time=lambda order: order.update_time,
    )
    return [reports.queried(order) for order in rows]


def my_trades(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    blotter, order_id = _blotter(exchange, trader, params), params.integer("orderId")
    if params.timed and order_id is not None:
        raise bad_combination()
    rows = page(
        blotter.fills_of(order_id), params, "fromId", lambda fill: fill.trade_id, max_span=DAY
    )
    return [reports.my_trade(fill) for fill in rows]


def amendments(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    order = _blotter(exchange, trader, params).find(params.need_integer("orderId"), None)
    first, limit = params.integer("fromExecutionId") or 0, params.limit()
    if order is None:
        raise Refusal(-2013, "Order does not exist.")
    return [row for row in order.amendments if row["executionId"] >= first][:limit]


def prevented_matches(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    rows = _blotter(exchange, trader, params).prevented_matches
    number, order_id = params.integer("preventedMatchId"), params.integer("orderId")
    first, limit = params.integer("fromPreventedMatchId") or 0, params.limit()
    if number is None and order_id is None:
        raise neither("preventedMatchId", "orderId")
    return [
        row
        for row in rows
        if row["preventedMatchId"] == number
        or (order_id in (row["takerOrderId"], row["makerOrderId"]))
        if row["preventedMatchId"] >= first
    ][:limit]


def allocations(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    """Only smart order routing makes allocations, so there are none."""
    exchange.market(params)
    params.integer("orderId")
    page([], params, "fromAllocationId", id, max_span=DAY)
    return []


def account(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    balances, omit_zeros = trader.balances, params.flag("omitZeroBalances")
    return {
        "makerCommission": int(COMMISSION * 10_000),
        "takerCommission": int(COMMISSION * 10_000),
        "buyerCommission": 0,
        "sellerCommission": 0,
        "commissionRates": _RATES,
        "canTrade": True,
        "canWithdraw": True,
        "canDeposit": True,
        "brokered": False,
        "requireSelfTradePrevention": False,
        "preventSor": False,
        "updateTime": balances.update_time,
        "accountType": "SPOT",
        "balances": [
            {"asset": asset, "free": balances[asset].free, "locked": balances[asset].locked}
            for asset in balances
            if balances[asset].free or balances[asset].locked or not omit_zeros
        ],
        "permissions": ["SPOT"],
        "uid": trader.account.uid,
    }


def commission(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    return {
        "symbol": exchange.market(params).symbol.name,
        "standardCommission": _RATES,
        "specialCommission": dict.fromkeys(_RATES, ZERO),
        "taxCommission": dict.fromkeys(_RATES, ZERO),
        "discount": NO_DISCOUNT,
    }


def order_usage(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    return exchange.api.meter.order_usage(trader.account)


def my_filters(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    filters = exchange.market(params).symbol.filters(exchange.limits)
    return {"exchangeFilters": [], "symbolFilters": filters, "assetFilters": []}
