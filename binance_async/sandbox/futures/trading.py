"""Placing, changing and cancelling orders: plain ones, batches and algo orders."""

from collections.abc import Callable

import orjson

from ..engine.orders import Blotter, Order
from ..engine.stops import is_reached
from ..engine.symbols import read_side
from ..wire import ZERO, Error, Json, Params, Refusal, invalid, missing, neither
from . import reports
from .exchange import FuturesExchange
from .market import FuturesMarket
from .orders import FuturesOrder
from .positions import FuturesAccount
from .validation import CLIENT_ID, check_value, read_algo, read_plain, read_price

Handler = Callable[[FuturesExchange, FuturesAccount, Params], object]

NO_SUCH_ORDER = -2013, "Order does not exist."
_UNKNOWN_ORDER = -2011, "Unknown order sent."
_MOST_ALGOS = 200
_ALL_CANCELLED = {"code": 200, "msg": "The operation of cancel all open order is done."}


def _expire_on_time(exchange: FuturesExchange, order: FuturesOrder) -> None:
    def expire() -> None:
        waiting = order.algo if order.algo and order.algo.is_open else order
        market = exchange.open(order.symbol)
        market.end(waiting, "EXPIRED")
        exchange.settle(market)

    if order.good_till:
        order.expiry = exchange.clock.at(order.good_till, expire)


def place(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    order = read_plain(exchange, trader, params)
    wants_result = params.choice("newOrderRespType", ("ACK", "RESULT")) == "RESULT"
    market = exchange.open(order.symbol)
    market.admit(order)
    market.enter(order)
    _expire_on_time(exchange, order)
    report = reports.written(order)  # An ACK shows the order as it was before matching.
    market.run(order)
    if wants_result:
        report = reports.written(order)
    exchange.settle(market)
    return report


def test(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    return reports.queried(read_plain(exchange, trader, params)) | {"cumQty": ZERO}


def find(
    blotter: Blotter, params: Params, id_name: str, client_name: str, if_closed: Error | None = None
) -> Order:
    """Return the order that a request names. With ``if_closed``, it must be open."""
    number, client_id = params.integer(id_name), params.text(client_name, CLIENT_ID)
    if number is None and client_id is None:
        raise neither(client_name, id_name)
    order = blotter.find(number, client_id)
    if order is None or (if_closed and not order.is_open):
        raise Refusal(*if_closed or NO_SUCH_ORDER)
    return order


def find_order(
    exchange: FuturesExchange,
    trader: FuturesAccount,
    params: Params,
    if_closed: Error | None = None,
) -> FuturesOrder:
    blotter = trader.blotters[exchange.market(params).symbol.name]
    order = find(blotter, params, "orderId", "origClientOrderId", if_closed)
    assert isinstance(order, FuturesOrder)
    return order


def modify(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    market, side = exchange.market(params), read_side(params)
    quantity, (price, match) = params.need_decimal("quantity"), read_price(market, params, side)
    modify_id = params.integer("modifyId")
    tag = {} if modify_id is None else {"modifyId": modify_id}
    order = find_order(exchange, trader, params, NO_SUCH_ORDER)
    if side != order.side:
        raise Refusal(-1117, "Invalid side.")
    # The flag changes nothing, but only with it is the order spared the minimum notional.
    exempt = params.flag("reduceOnly")
    if exempt and not order.reduce_only:
        raise Refusal(-5047, "The original order is not a reduce-only order.")
    if (quantity, price) == (order.quantity, order.price):
        raise Refusal(-5027, "No need to modify the order.")
    market.symbol.check_quantity(quantity, False)
    check_value(order, quantity, price, exempt)
    if not order.reduce_only:
        left = max(quantity - order.executed_quantity, ZERO)
        market.check_margin(order, market.symbol.value(left, price) - order.reserved)
    change = {
        "price": {"before": order.price, "after": price},
        "origQty": {"before": order.quantity, "after": quantity},
        "count": len(order.amendments) + 1,
    }
    market.modify(order, quantity, price)
    if (quantity, price) == (order.quantity, order.price):
        order.price_match = match
        exchange.ledger.execution_count += 1
        record = {"amendmentId": exchange.ledger.execution_count, "time": exchange.clock.now()}
        order.amendments += ({**record, "amendment": change | tag},)
    report = {**reports.written(order), "pair": market.symbol.pair, **tag}
    exchange.settle(market)
    return report


def _cancel(exchange: FuturesExchange, market: FuturesMarket, orders: list[Order]) -> None:
    for order in orders:
        market.end(order)
    exchange.settle(market)


def cancel(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    order = find_order(exchange, trader, params, _UNKNOWN_ORDER)
    _cancel(exchange, exchange.open(order.symbol), [order])
    return reports.written(order)


def cancel_all(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    market = exchange.market(params)
    _cancel(exchange, market, list(trader.blotters[market.symbol.name].open.values()))
    return _ALL_CANCELLED


def countdown(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    name, wait = exchange.market(params).symbol.name, params.need_integer("countdownTime")
    if timer := exchange.countdowns.pop((trader, name), None):
        timer.cancel()
    if wait:
        exchange.countdowns[trader, name] = exchange.clock.at(
            exchange.clock.now() + wait, lambda: cancel_all(exchange, trader, params)
        )
    return {"symbol": name, "countdownTime": str(wait)}


def run_each(handler: Callable[[Params], object], items: list[Json]) -> list[object]:
    """Serve the items of a batch. A refusal takes its item's place."""
    results = []
    for item in items:
        texts = {k: v if isinstance(v, str) else orjson.dumps(v).decode() for k, v in item.items()}
        try:
            results.append(handler(Params(texts)))
        except Refusal as refusal:
            results.append(refusal.body())
    return results


def batch(handler: Handler) -> Handler:
    def serve(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> object:
        items = params.array("batchOrders")
        if not items:
            raise missing("batchOrders")
        if len(items) > 5:
            raise Refusal(-4082, "Invalid number of batch place orders.")
        if not all(isinstance(item, dict) for item in items):
            raise invalid("batchOrders")
        return run_each(lambda item: handler(exchange, trader, item), items)

    return serve


def cancel_batch(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> object:
    symbol = exchange.market(params).symbol.name
    name = "orderId" if "orderIdList" in params else "origClientOrderId"
    ids = params.array(f"{name}List")
    if not ids:
        raise neither("orderIdList", "origClientOrderIdList")
    if len(ids) > 10:
        raise Refusal(-4032, "Exceed maximum cancel order size.")
    items = [{"symbol": symbol, name: each} for each in ids]
    return run_each(lambda item: cancel(exchange, trader, item), items)


def place_algo(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    algo = read_algo(exchange, trader, params)
    market = exchange.open(algo.symbol)
    if algo.stop_price and is_reached(algo, market.watched_price(algo)):
        raise Refusal(-2021, "Order would immediately trigger.")
    if algo.client_order_id in trader.algos.open_ids:
        raise Refusal(-4116, "ClientOrderId is duplicated.")
    if len(trader.algos.open) >= _MOST_ALGOS:
        raise Refusal(-4045, "Reach max stop order limit.")
    exchange.algos.append(algo)
    algo.order_id = 1_000_000 + len(exchange.algos)  # Apart from order ids, so a mix-up shows.
    market.watch(algo)
    _expire_on_time(exchange, algo.child)
    return reports.algo(algo)


def cancel_algo(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    algo = find(trader.algos, params, "algoId", "clientAlgoId", _UNKNOWN_ORDER)
    exchange.open(algo.symbol).end(algo)
    ids = {"algoId": algo.order_id, "clientAlgoId": algo.client_order_id}
    return {**ids, "code": "200", "msg": "success"}


def cancel_all_algos(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    market = exchange.market(params)
    algos = [algo for algo in trader.algos.open.values() if algo.symbol == market.symbol.name]
    _cancel(exchange, market, algos)
    return _ALL_CANCELLED
