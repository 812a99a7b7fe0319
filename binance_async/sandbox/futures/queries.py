"""Reads of an account's orders, fills and income."""

from collections.abc import Sequence
from operator import attrgetter

from ..clock import Clock
from ..engine.orders import Fill
from ..engine.paging import RowT, page
from ..wire import DAY, Json, Params, Refusal, bad_combination
from . import reports
from .exchange import FuturesExchange
from .positions import FuturesAccount
from .trading import NO_SUCH_ORDER, find, find_order

_WEEK = 7 * DAY


def _week(clock: Clock, rows: Sequence[RowT], params: Params, cursor: str) -> Sequence[RowT]:
    """Cut a page from at most seven days: the last seven, unless a time or an id is given."""
    start, end = params.time("startTime"), params.time("endTime")
    if start is not None and end is not None:
        if end - start > _WEEK:
            raise Refusal(-4165, "Maximum time interval is 7 days")
    elif start is not None:
        params = Params(params.values | {"endTime": str(start + _WEEK)})
    elif cursor not in params:
        since = (clock.now() if end is None else end) - _WEEK
        rows = [row for row in rows if row.time >= since]
    row_id = attrgetter("trade_id" if cursor == "fromId" else "order_id")
    return page(rows, params, cursor, row_id, in_time_order=not clock.went_back)


def _symbols(exchange: FuturesExchange, params: Params) -> set[str]:
    """Return the contracts of the ``pair``, or else all."""
    pair = params.text("pair")
    return {name for name, market in exchange.listed.items() if pair in (None, market.symbol.pair)}


def get_order(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    return reports.queried(find_order(exchange, trader, params))


def open_order(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    return reports.queried(find_order(exchange, trader, params, NO_SUCH_ORDER))


def open_orders(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    names = [exchange.market(params).symbol.name] if "symbol" in params else trader.blotters
    blotters = (trader.blotters[name] for name in names)
    return [reports.queried(order) for blotter in blotters for order in blotter.open.values()]


def all_orders(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    if "symbol" in params:
        orders = trader.blotters[exchange.market(params).symbol.name].orders
    elif "orderId" in params:  # Each symbol numbers its own orders.
        raise bad_combination()
    else:
        names = _symbols(exchange, params)
        orders = [o for o in exchange.ledger.orders if o.trader is trader and o.symbol in names]
    rows = _week(exchange.clock, orders, params, "orderId")
    return [{**reports.queried(order), "pair": order.symbol} for order in rows]


def amendments(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    order = find_order(exchange, trader, params)
    start, end = params.time("startTime") or 0, params.time("endTime") or 2**63
    head = {"symbol": order.symbol, "pair": order.symbol, "orderId": order.order_id}
    head["clientOrderId"] = order.client_order_id
    rows = [head | row for row in order.amendments if start <= row["time"] <= end]
    return rows[: params.limit(50, 100)] if start else rows[-params.limit(50, 100) :]


def my_trades(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    fills: Sequence[Fill]
    if "symbol" in params or "pair" not in params:
        blotter = trader.blotters[exchange.market(params).symbol.name]
        fills = blotter.fills_of(params.integer("orderId"))
    elif "fromId" in params or "orderId" in params:
        raise bad_combination()
    else:
        names = _symbols(exchange, params)
        fills = [f for f in exchange.ledger.fills if f.order.trader is trader and f.symbol in names]
    rows = _week(exchange.clock, fills, params, "fromId")
    return [reports.my_trade(fill) for fill in rows]


def get_algo(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    return reports.algo(find(trader.algos, params, "algoId", "clientAlgoId"))


def open_algos(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    symbol = exchange.market(params).symbol.name if "symbol" in params else None
    number = params.integer("algoId")
    return [
        reports.algo(algo)
        for algo in trader.algos.open.values()
        if symbol in (None, algo.symbol) and number in (None, algo.order_id)
    ]


def all_algos(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    symbol = exchange.market(params).symbol.name
    algos = [algo for algo in trader.algos.orders if algo.symbol == symbol]
    return [reports.algo(algo) for algo in _week(exchange.clock, algos, params, "algoId")]


def income(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    symbol = exchange.market(params).symbol.name if "symbol" in params else None
    kind, limit = params.text("incomeType"), params.limit(100)
    start, end = params.span()
    until = 2**63 if end is None else end
    since = min(until, exchange.clock.now()) - _WEEK if start is None else start
    rows = [
        row
        for row in trader.incomes
        if since <= row.time <= until and symbol in (None, row.symbol) and kind in (None, row.kind)
    ]
    skipped = max((params.integer("page") or 1) - 1, 0) * limit
    forward = start is not None or "page" in params
    return [
        {
            "symbol": row.symbol,
            "incomeType": row.kind,
            "income": row.amount,
            "asset": row.asset,
            "info": str(row.trade_id or row.kind),
            "time": row.time,
            "tranId": row.id,
            "tradeId": str(row.trade_id or ""),
        }
        for row in (rows[skipped : skipped + limit] if forward else rows[-limit:])
    ]
