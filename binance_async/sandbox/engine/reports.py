"""The fields that every product gives an order, its events and its fills."""

from ..wire import ZERO, Json
from .orders import Fill, Order


def order_fields(order: Order) -> Json:
    return {
        "price": order.price,
        "origQty": order.quantity,
        "executedQty": order.executed_quantity,
        "status": order.status,
        "timeInForce": order.time_in_force,
        "type": order.type,
        "side": order.side,
        "selfTradePreventionMode": order.stp_mode,
    }


def event_fields(order: Order, kind: str, fill: Fill | None) -> Json:
    return {
        "s": order.symbol,
        "c": order.current_client_order_id,
        "S": order.side,
        "o": order.type,
        "f": order.time_in_force,
        "q": order.quantity,
        "p": order.price,
        "x": kind,
        "X": order.status,
        "i": order.order_id,
        "l": fill.quantity if fill else ZERO,
        "z": order.executed_quantity,
        "L": fill.price if fill else ZERO,
        "T": fill.time if fill else order.update_time,
        "m": bool(fill and fill.is_maker),
        "V": order.stp_mode,
    }


def fill_fields(fill: Fill) -> Json:
    return {
        "symbol": fill.symbol,
        "id": fill.trade_id,
        "orderId": fill.order_id,
        "price": fill.price,
        "qty": fill.quantity,
        "quoteQty": fill.quote_quantity,
        "commission": fill.commission,
        "commissionAsset": fill.commission_asset,
        "time": fill.time,
    }
