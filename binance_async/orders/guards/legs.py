"""The orders that a request's parameters stand for. Amounts are floats, which cost less."""

from typing import Any, TypeAlias

from binance_async.core.endpoint import Params

#: Whether it sells; its quantity, or else its amount of the quote asset; its limit price and its
#: trigger, each 0 if it has none; whether it may rest; and its client id.
Leg: TypeAlias = tuple[bool, float, float, float, float, bool, Any]

SELLS = {"BUY": False, "SELL": True}
_UNTRIGGERED = frozenset({"LIMIT", "LIMIT_MAKER", "MARKET"})
_AT_ONCE = frozenset({"IOC", "FOK"})
#: Each order of a list, and the prefixes under which its side and its quantity may be given.
_PARTS = {
    "working": ("working",),
    "pending": ("pending", "working"),
    "pendingAbove": ("pending", "working"),
    "pendingBelow": ("pending", "working"),
    "above": ("",),
    "below": ("",),
}
_FIRST_OF_PAIR = {"below": "above", "pendingBelow": "pendingAbove"}


def single(order: Params, client_id: Any) -> Leg:
    """Raises ``ValueError``, ``TypeError`` or ``KeyError`` if it cannot be read."""
    kind, quote, trigger = order.get("type"), 0.0, 0.0
    if not (quantity := float(order.get("quantity", 0))):
        quote = float(order["quoteOrderQty"])
    price = 0.0 if kind == "MARKET" else float(order.get("price") or order.get("limitPrice", 0))
    if kind in _UNTRIGGERED:
        rests = kind != "MARKET" and order.get("timeInForce") not in _AT_ONCE
    else:
        rests, trigger = True, float(order.get("stopPrice") or order.get("triggerPrice", 0))
    if not (quantity + quote > 0.0 and price >= 0.0 and trigger >= 0.0):  # NaN fails too.
        raise ValueError("an amount is not above 0")
    return SELLS[order["side"]], quantity, quote, price, trigger, rests, client_id


def of_list(params: Params) -> list[tuple[Leg, bool]]:
    """Each order, and whether it can fill beside those before it: of a pair, only one does."""
    parts = [part for part in _PARTS if f"{part}Type" in params]
    if not parts:  # The older form of a one-cancels-the-other pair.
        limit = params | {"type": "LIMIT"}
        stop = params | {"type": "STOP_LOSS", "price": params.get("stopLimitPrice")}
        return [
            (single(limit, params.get("limitClientOrderId")), True),
            (single(stop, params.get("stopClientOrderId")), False),
        ]
    legs = []
    for part in parts:
        order = {name: params.get(_under(part, name)) or 0 for name in ("price", "stopPrice")}
        order["type"] = params[f"{part}Type"]
        for name in ("side", "quantity"):
            keys = [key for prefix in _PARTS[part] if (key := _under(prefix, name)) in params]
            order[name] = params[keys[0]]
        is_second = _FIRST_OF_PAIR.get(part) in parts
        legs.append((single(order, params.get(f"{part}ClientOrderId")), not is_second))
    return legs


def _under(prefix: str, name: str) -> str:
    return f"{prefix}{name[0].upper()}{name[1:]}" if prefix else name
