"""Placing, cancelling and amending. Each handler serves any trader: spot's or margin's."""

from ..engine.orders import Order, OrderList, Trader
from ..wire import Json, Params, Refusal, neither, not_modelled
from . import reports, validation
from .exchange import SpotExchange
from .market import SpotMarket
from .symbols import COMMISSION, MAX_AMENDS, filter_failure
from .validation import CLIENT_ID, read_detail, read_order, read_quantity

NO_RATES = dict.fromkeys(("maker", "taker"), COMMISSION * 0)
NO_DISCOUNT = {
    "enabledForAccount": False,
    "enabledForSymbol": False,
    "discountAsset": "BNB",
    "discount": COMMISSION * 0,
}

_RESTRICTIONS = {"ONLY_NEW": "NEW", "ONLY_PARTIALLY_FILLED": "PARTIALLY_FILLED"}


def unknown_order(code: int = -2011) -> Refusal:
    return Refusal(code, "Unknown order sent.")


class Target:
    """The order that a request refers to, by id, by client id or by both."""

    def __init__(
        self, params: Params, id_name: str = "orderId", client_name: str = "origClientOrderId"
    ) -> None:
        self._symbol = params.need("symbol")
        self._id = params.integer(id_name)
        self._client_id = params.text(client_name, CLIENT_ID)
        if self._id is None and self._client_id is None:
            raise neither(client_name, id_name)

    def find(self, trader: Trader) -> Order | None:
        order = trader.blotters[self._symbol].find(self._id, self._client_id)
        if order and self._client_id not in (None, order.current_client_order_id):
            raise Refusal(-2039, "Client order ID is not correct for this order ID.")
        return order

    def find_open(self, trader: Trader, code: int = -2011) -> Order:
        order = self.find(trader)
        if order is None or not order.is_open:
            raise unknown_order(code)
        return order


def _read_placement(
    exchange: SpotExchange, trader: Trader, params: Params
) -> tuple[SpotMarket, Order, str]:
    market, order = exchange.market(params), read_order(exchange, trader, params)
    detail = read_detail(params, "FULL" if order.type in ("LIMIT", "MARKET") else "ACK")
    validation.check_filters(market, order)
    return market, order, detail


def _place(exchange: SpotExchange, market: SpotMarket, order: Order, detail: str) -> Json:
    assert order.trader
    validation.admit(market, order.trader, exchange.limits, [order], [])
    market.place(order)
    report = reports.placed(order, detail)
    exchange.settle(market)
    return report


def place(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    placement = _read_placement(exchange, trader, params)
    params.finish()
    return _place(exchange, *placement)


def test(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    _read_placement(exchange, trader, params)
    if not params.flag("computeCommissionRates"):
        return {}
    return {
        "standardCommissionForOrder": dict.fromkeys(NO_RATES, COMMISSION),
        "specialCommissionForOrder": NO_RATES,
        "taxCommissionForOrder": NO_RATES,
        "discount": NO_DISCOUNT,
    }


def read_new_id(exchange: SpotExchange, params: Params, name: str = "newClientOrderId") -> str:
    return params.text(name, CLIENT_ID) or exchange.ledger.new_client_id()


def _read_restriction(params: Params) -> str | None:
    error = -1145, "Invalid cancelRestrictions"
    return _RESTRICTIONS.get(params.choice("cancelRestrictions", _RESTRICTIONS, error) or "")


def cancel_whole_list(market: SpotMarket, group: OrderList, new_id: str) -> Json:
    old_ids = [order.current_client_order_id for order in group.orders]
    report = reports.order_list(group)
    for order in group.orders:
        if order.is_open:
            market.end(order, "CANCELED", new_id)
    return {
        **report,
        "listStatusType": "ALL_DONE",
        "listOrderStatus": "ALL_DONE",
        "transactionTime": max(order.update_time for order in group.orders),
        "orderReports": list(map(reports.cancelled, group.orders, old_ids)),
    }


def _cancel(market: SpotMarket, order: Order, new_id: str, only: str | None = None) -> Json:
    if only not in (None, order.status):
        raise Refusal(-2011, "Order was not canceled due to cancel restrictions.")
    if order.order_list:
        return cancel_whole_list(market, order.order_list, new_id)
    old_id = order.current_client_order_id
    market.end(order, "CANCELED", new_id)
    return reports.cancelled(order, old_id)


def cancel(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    market, target = exchange.market(params), Target(params)
    new_id, only = read_new_id(exchange, params), _read_restriction(params)
    params.finish()
    report = _cancel(market, target.find_open(trader), new_id, only)
    exchange.settle(market)
    return report


def cancel_all(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    market = exchange.market(params)
    params.finish()
    orders = list(trader.blotters[market.symbol.name].open.values())
    if not orders:
        raise unknown_order()
    new_id = exchange.ledger.new_client_id
    results = [_cancel(market, order, new_id()) for order in orders if order.is_open]
    exchange.settle(market)
    return results


def cancel_replace(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    market, order, detail = _read_placement(exchange, trader, params)
    mode = params.need_choice("cancelReplaceMode", ("STOP_ON_FAILURE", "ALLOW_FAILURE"))
    modes = "DO_NOTHING", "CANCEL_ONLY"
    if params.choice("orderRateLimitExceededMode", modes) == "CANCEL_ONLY":
        raise not_modelled("the orderRateLimitExceededMode 'CANCEL_ONLY'")
    target = Target(params, "cancelOrderId", "cancelOrigClientOrderId")
    new_id = read_new_id(exchange, params, "cancelNewClientOrderId")
    only = _read_restriction(params)
    params.finish()
    validation.check_counts(trader, exchange.limits, [order])  # The old order still counts.

    result: Json = {"cancelResult": "SUCCESS", "newOrderResult": "NOT_ATTEMPTED"}
    try:
        result["cancelResponse"] = _cancel(market, target.find_open(trader), new_id, only)
    except Refusal as refusal:
        result.update(cancelResult="FAILURE", cancelResponse=refusal.body())
    result["newOrderResponse"] = None
    if result["cancelResult"] == "SUCCESS" or mode == "ALLOW_FAILURE":
        try:
            report = _place(exchange, market, order, detail)
            result.update(newOrderResult="SUCCESS", newOrderResponse=report)
        except Refusal as refusal:
            result.update(newOrderResult="FAILURE", newOrderResponse=refusal.body())
    exchange.settle(market)

    successes = [result["cancelResult"], result["newOrderResult"]].count("SUCCESS")
    if successes == 1:
        raise Refusal(-2021, "Order cancel-replace partially failed.", status=409, data=result)
    if successes == 0:
        raise Refusal(-2022, "Order cancel-replace failed.", data=result)
    return result


def amend(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    market, target = exchange.market(params), Target(params)
    quantity, new_id = read_quantity(params, "newQty"), read_new_id(exchange, params)
    params.finish()
    order = target.find_open(trader, -2038)
    group, old_id = order.order_list, order.current_client_order_id
    if group and group.pays and order.status == "PENDING_NEW":
        raise Refusal(-2038, "Order amend (pending OPO order) is not supported.")
    if quantity > order.quantity:
        raise Refusal(-2038, "Order amend (quantity increase) is not supported.")
    if quantity == order.quantity:
        raise Refusal(-2038, "The requested action would change no state; rejecting.")
    if new_id != old_id and new_id in trader.blotters[order.symbol].open_ids:
        raise Refusal(-2038, "Duplicate order sent.")
    if len(order.amendments) >= MAX_AMENDS:
        raise Refusal(-2038, filter_failure("MAX_NUM_ORDER_AMENDS").message)
    market.symbol.check_size(quantity, order.price, market.reference_price())

    market.amend(order, quantity, new_id)
    # The legs of an OCO keep one quantity.
    for twin in group.others if group and order is not group.working else ():
        if twin is not order and twin.is_open:
            market.amend(twin, quantity, twin.current_client_order_id)
    result = {
        "transactTime": order.update_time,
        "executionId": order.amendments[-1]["executionId"],
        "amendedOrder": reports.amended(order, old_id),
    }
    if group:
        result["listStatus"] = status = reports.order_list(group)
        del status["listStatusType"], status["transactionTime"]
    exchange.settle(market)
    return result
