"""Orders, lists and fills in the shapes that Binance gives them."""

from ..engine.orders import STOP_TYPES, Fill, Order, OrderList
from ..engine.reports import event_fields, fill_fields, order_fields
from ..wire import ZERO, Json, Time

_EVENT_KEYS = {
    "trailingDelta": "d",
    "trailingTime": "D",
    "strategyId": "j",
    "strategyType": "J",
    "preventedMatchId": "v",
    "preventedQuantity": "A",
}


def _identity(order: Order) -> Json:
    return {
        "symbol": order.symbol,
        "orderId": order.order_id,
        "orderListId": order.order_list_id,
        "clientOrderId": order.current_client_order_id,
    }


def _optional(order: Order) -> Json:
    fields = dict(order.tags or ())
    if order.trailing_delta:
        fields.update(trailingDelta=order.trailing_delta, trailingTime=order.trailing_time or -1)
    if order.prevented:
        fields["preventedMatchId"], fields["preventedQuantity"] = order.prevented
    return fields


def _state(order: Order) -> Json:
    state = {
        **order_fields(order),
        "origQuoteOrderQty": order.quote_order_quantity,
        "cummulativeQuoteQty": order.executed_quote_quantity,
        **_optional(order),
    }
    if order.type in STOP_TYPES:
        state["stopPrice"] = order.stop_price
    return state


def placed(order: Order, detail: str) -> Json:
    """Answer a placement. ``detail`` is its ``newOrderRespType``."""
    report = {**_identity(order), "transactTime": order.time}
    if detail != "ACK":
        report.update(_state(order), workingTime=order.working_time or -1)
    if detail == "FULL":
        report["fills"] = [
            {
                "price": fill.price,
                "qty": fill.quantity,
                "commission": fill.commission,
                "commissionAsset": fill.commission_asset,
                "tradeId": fill.trade_id,
            }
            for fill in order.fills
        ]
    return report


def cancelled(order: Order, old_id: str) -> Json:
    return {
        **_identity(order),
        "origClientOrderId": old_id,
        "transactTime": order.update_time,
        **_state(order),
    }


def queried(order: Order) -> Json:
    return {
        **_identity(order),
        **_state(order),
        "stopPrice": order.stop_price,
        "icebergQty": ZERO,
        "time": order.time,
        "updateTime": order.update_time,
        "isWorking": order.working_time is not None,
        "workingTime": order.working_time or -1,
    }


def amended(order: Order, old_id: str) -> Json:
    report = {**_identity(order), "origClientOrderId": old_id, **_state(order)}
    # This one reply has its own names for these.
    report["qty"] = report.pop("origQty")
    report["quoteOrderQty"] = report.pop("origQuoteOrderQty")
    report["cumulativeQuoteQty"] = report.pop("cummulativeQuoteQty")
    report["preventedQty"] = ZERO
    if order.working_time:
        report["workingTime"] = order.working_time
    return report


def order_list(group: OrderList) -> Json:
    return {
        "orderListId": group.id,
        "contingencyType": "OTO" if group.working else "OCO",
        "listStatusType": "ALL_DONE" if group.done else "EXEC_STARTED",
        "listOrderStatus": "ALL_DONE" if group.done else "EXECUTING",
        "listClientOrderId": group.client_id,
        "transactionTime": group.time,
        "symbol": group.symbol,
        "orders": [
            {"symbol": o.symbol, "orderId": o.order_id, "clientOrderId": o.current_client_order_id}
            for o in group.orders
        ],
    }


def my_trade(fill: Fill) -> Json:
    return {
        **fill_fields(fill),
        "orderListId": fill.order.order_list_id,
        "isBuyer": fill.side == "BUY",
        "isMaker": fill.is_maker,
        "isBestMatch": True,
    }


def execution_event(order: Order, kind: str, number: int, fill: Fill | None, old_id: str) -> Json:
    event = {
        "e": "executionReport",
        "E": order.update_time,
        **event_fields(order, kind, fill),
        "P": order.stop_price,
        "F": ZERO,
        "g": order.order_list_id,
        "C": old_id,
        "r": "NONE",
        "n": fill.commission if fill else "0",
        "N": fill.commission_asset if fill else None,
        "t": fill.trade_id if fill else -1,
        "I": number,
        "w": order.is_open and order.working_time is not None,
        "M": bool(fill),
        "O": order.time,
        "Z": order.executed_quote_quantity,
        "Y": fill.quote_quantity if fill else ZERO,
        "Q": order.quote_order_quantity,
    }
    if order.working_time:
        event["W"] = order.working_time
    event.update({_EVENT_KEYS[k]: v for k, v in _optional(order).items() if k in _EVENT_KEYS})
    return event


def list_event(group: OrderList, now: Time, status: str) -> Json:
    return {
        "e": "listStatus",
        "E": now,
        "s": group.symbol,
        "g": group.id,
        "c": "OTO" if group.working else "OCO",
        "l": status,
        "L": "ALL_DONE" if group.done else "EXECUTING",
        "r": "NONE",
        "C": group.client_id,
        "T": now,
        "O": [
            {"s": o.symbol, "i": o.order_id, "c": o.current_client_order_id} for o in group.orders
        ],
    }
