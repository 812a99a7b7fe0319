"""Futures orders and fills in the shapes that Binance gives them."""

from decimal import Decimal

from ..engine.orders import Fill, Order
from ..engine.reports import event_fields, fill_fields, order_fields
from ..wire import ZERO, Json
from .orders import AlgoOrder, FuturesFill, FuturesOrder


def _state(order: FuturesOrder) -> Json:
    return {
        "orderId": order.order_id,
        "symbol": order.symbol,
        **order_fields(order),
        "clientOrderId": order.client_order_id,
        "origType": order.type,
        "reduceOnly": order.reduce_only,
        "closePosition": bool(order.algo and order.algo.close_position),
        "positionSide": order.position_side,
        "stopPrice": ZERO,
        "workingType": "CONTRACT_PRICE",
        "priceProtect": False,
        "priceMatch": order.price_match,
        "goodTillDate": order.good_till,
        "updateTime": order.update_time,
    }


def written(order: FuturesOrder) -> Json:
    """Answer a placement, a change or a cancel."""
    return {**_state(order), "cumQty": order.executed_quantity}


def queried(order: Order) -> Json:
    assert isinstance(order, FuturesOrder)
    traded = {"avgPrice": order.average_price, "cumQuote": order.executed_quote_quantity}
    return {**_state(order), **traded, "time": order.time}


def my_trade(fill: Fill) -> Json:
    assert isinstance(fill, FuturesFill)
    assert isinstance(fill.order, FuturesOrder)
    contract = fill.order.position.contract
    return {
        **fill_fields(fill),
        **contract.worth(fill.quantity, fill.quote_quantity),
        "pair": contract.pair,
        "side": fill.side,
        "positionSide": fill.position_side,
        "realizedPnl": fill.realized_pnl,
        "marginAsset": fill.commission_asset,
        "buyer": fill.side == "BUY",
        "maker": fill.is_maker,
    }


def order_event(order: FuturesOrder, kind: str, fill: Fill | None) -> Json:
    return {
        **event_fields(order, kind, fill),
        "ap": order.average_price,
        "sp": ZERO,
        "N": order.position.asset,
        "n": fill.commission if fill else ZERO,
        "t": fill.trade_id if fill else 0,
        "b": order.position.resting["BUY"],
        "a": order.position.resting["SELL"],
        "R": order.reduce_only,
        "wt": "CONTRACT_PRICE",
        "ot": order.type,
        "ps": order.position_side,
        "cp": bool(order.algo and order.algo.close_position),
        "pP": False,
        "si": 0,
        "ss": 0,
        "rp": fill.realized_pnl if isinstance(fill, FuturesFill) else ZERO,
        "pm": order.price_match,
        "gtd": order.good_till,
        "er": "0",
    }


def algo(order: Order) -> Json:
    assert isinstance(order, AlgoOrder)
    child, trails = order.child, bool(order.trailing_delta)
    report = {
        "algoId": order.order_id,
        "clientAlgoId": order.client_order_id,
        "algoType": "CONDITIONAL",
        "orderType": order.kind,
        "symbol": order.symbol,
        "side": order.side,
        "positionSide": child.position_side,
        "timeInForce": child.time_in_force,
        "quantity": order.quantity,
        "algoStatus": order.status,
        "actualOrderId": str(child.order_id or ""),
        "actualPrice": child.average_price,
        "triggerPrice": ZERO if trails else order.stop_price,
        "price": order.price,
        "icebergQuantity": None,
        "tpOrderType": "",
        "selfTradePreventionMode": child.stp_mode,
        "workingType": order.working_type,
        "priceMatch": child.price_match,
        "closePosition": order.close_position,
        "priceProtect": order.price_protect,
        "reduceOnly": child.reduce_only,
        "activatePrice": order.stop_price if trails else "",
        "callbackRate": Decimal(order.trailing_delta) / 100 if trails else "",
        "createTime": order.time,
        "updateTime": order.update_time,
        "triggerTime": order.trigger_time,
        "goodTillDate": child.good_till,
    }
    if child.order_id:
        report.update(actualType=child.type, actualQty=child.executed_quantity)
    return report


_ALGO_KEYS = {
    "caid": "clientAlgoId",
    "aid": "algoId",
    "at": "algoType",
    "o": "orderType",
    "s": "symbol",
    "S": "side",
    "ps": "positionSide",
    "f": "timeInForce",
    "q": "quantity",
    "X": "algoStatus",
    "ai": "actualOrderId",
    "ap": "actualPrice",
    "tp": "triggerPrice",
    "p": "price",
    "V": "selfTradePreventionMode",
    "wt": "workingType",
    "pm": "priceMatch",
    "cp": "closePosition",
    "pP": "priceProtect",
    "R": "reduceOnly",
    "tt": "triggerTime",
    "gtd": "goodTillDate",
}


def algo_event(order: AlgoOrder) -> Json:
    report = algo(order)
    event = {short: report[name] for short, name in _ALGO_KEYS.items()}
    event.update(aq=order.child.executed_quantity, act=report.get("actualType", "0"))
    return {**event, "rm": order.reason}
