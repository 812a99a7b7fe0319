"""Order lists: OCO, OTO, OTOCO, OPO and OPOCO."""

from bisect import bisect_left
from decimal import Decimal

from ..engine.orders import Order, OrderList, Trader
from ..engine.paging import page
from ..engine.symbols import read_side
from ..wire import DAY, ZERO, Json, Params, Refusal, invalid, neither
from . import reports, validation
from .exchange import SpotExchange
from .symbols import filter_failure
from .trading import cancel_whole_list, read_new_id
from .validation import CLIENT_ID, read_detail, read_order, read_quantity, rejected

# For each side and family of types: the leg it must be, and the error if it is the other.
_POSITIONS = {
    ("BUY", "LIMIT"): ("below", -1165, "A limit order in a buy OCO must be below."),
    ("SELL", "LIMIT"): ("above", -1166, "A limit order in a sell OCO must be above."),
    ("BUY", "STOP"): ("above", -1196, "A stop loss order in a buy OCO must be above."),
    ("SELL", "STOP"): ("below", -1197, "A stop loss order in a sell OCO must be below."),
    ("BUY", "TAKE"): ("below", -1198, "A take profit order in a buy OCO must be below."),
    ("SELL", "TAKE"): ("above", -1199, "A take profit order in a sell OCO must be above."),
}
_BAD_PRICES = "The relationship of the prices for the orders is not correct."


def _level(order: Order) -> Decimal:
    return order.price if order.type == "LIMIT_MAKER" else order.stop_price


def _read_pair(
    exchange: SpotExchange,
    trader: Trader,
    params: Params,
    prefix: str,
    side: str,
    quantity: Decimal,
) -> list[Order]:
    legs = {
        name: read_order(
            exchange,
            trader,
            params,
            prefix + name.title() if prefix else name,
            side=side,
            quantity=quantity,
        )
        for name in ("below", "above")
    }
    if any(leg.type in ("LIMIT", "MARKET") for leg in legs.values()):
        raise Refusal(-1158, "Order type not supported in OCO.")
    if all(leg.type == "LIMIT_MAKER" for leg in legs.values()):
        raise Refusal(-1168, "At least one OCO order must be contingent.")
    for name, leg in legs.items():
        position, code, message = _POSITIONS[side, leg.type.partition("_")[0]]
        if name != position:
            raise Refusal(code, message)
    if ZERO < _level(legs["above"]) <= _level(legs["below"]):
        raise rejected(_BAD_PRICES)
    # The exchange numbers the stop loss first.
    return sorted(legs.values(), key=lambda leg: not leg.type.startswith("STOP"))


def _place(
    exchange: SpotExchange,
    trader: Trader,
    params: Params,
    working: Order | None,
    others: list[Order],
    pays: bool = False,
) -> Json:
    market, detail = exchange.market(params), read_detail(params, "RESULT")
    client_id = read_new_id(exchange, params, "listClientOrderId")
    params.finish()
    group = OrderList(market.symbol.name, client_id, working, others, pays)
    for order in group.orders:
        validation.check_filters(market, order)
    if trader.open_list_counts[group.symbol] >= exchange.limits.open_order_lists:
        raise filter_failure("MAX_NUM_ORDER_LISTS")
    namesake = trader.lists_by_client_id.get(client_id)
    if namesake and not namesake.done:
        raise rejected("Duplicate order sent.")
    if working:
        validation.admit(market, trader, exchange.limits, [working], others)
    else:
        below, above = sorted(map(_level, others))
        if below and not below <= market.tape.price <= above:
            raise rejected(_BAD_PRICES)
        validation.admit(market, trader, exchange.limits, others, [])
    market.place_list(trader, group)
    result = reports.order_list(group)
    result["orderReports"] = [reports.placed(order, detail) for order in group.orders]
    exchange.settle(market)
    return result


def place_oco(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    side, quantity = read_side(params), read_quantity(params, "quantity")
    pair = _read_pair(exchange, trader, params, "", side, quantity)
    return _place(exchange, trader, params, None, pair)


def place_old_oco(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    """Serve the deprecated form, which margin still uses, by renaming its parameters."""
    params.refuse("limitIcebergQty", "stopIcebergQty")
    params.need("price")
    limit, stop = ("below", "above") if read_side(params) == "BUY" else ("above", "below")
    names = {
        "price": f"{limit}Price",
        "stopPrice": f"{stop}StopPrice",
        "trailingDelta": f"{stop}TrailingDelta",
        "stopLimitPrice": f"{stop}Price",
        "stopLimitTimeInForce": f"{stop}TimeInForce",
    }
    for name in ("ClientOrderId", "StrategyId", "StrategyType"):
        names.update({f"limit{name}": limit + name, f"stop{name}": stop + name})
    stop_type = "STOP_LOSS_LIMIT" if "stopLimitPrice" in params else "STOP_LOSS"
    types = {f"{limit}Type": "LIMIT_MAKER", f"{stop}Type": stop_type}
    return place_oco(exchange, trader, params.renamed(names, types))


def place_triggered(
    exchange: SpotExchange,
    trader: Trader,
    params: Params,
    *,
    pair: bool = False,
    pays: bool = False,
) -> Json:
    """Place an OTO; with ``pair`` an OTOCO; with ``pays`` an OPO or an OPOCO."""
    working = read_order(exchange, trader, params, "working")
    if working.type not in ("LIMIT", "LIMIT_MAKER"):
        raise invalid("workingType")
    side = read_side(params, "pendingSide")
    if pays and working.side != "BUY":
        raise Refusal(-1222, "Working order in an OPO list must be a bid.")
    if pays and side != "SELL":
        raise Refusal(-1223, "Pending orders in an OPO list must be asks.")
    quantity = ZERO if pays else read_quantity(params, "pendingQuantity")
    if pair:
        others = _read_pair(exchange, trader, params, "pending", side, quantity)
    else:
        others = [read_order(exchange, trader, params, "pending", side=side, quantity=quantity)]
    return _place(exchange, trader, params, working, others, pays)


def _find(trader: Trader, params: Params, client_name: str) -> OrderList | None:
    number, client_id = params.integer("orderListId"), params.text(client_name, CLIENT_ID)
    if number is None:
        if client_id is None:
            raise neither(client_name, "orderListId")
        return trader.lists_by_client_id.get(client_id)
    index = bisect_left(trader.lists, number, key=lambda group: group.id)
    for group in trader.lists[index : index + 1]:
        if group.id == number and client_id in (None, group.client_id):
            return group
    return None


def cancel_list(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    market, group = exchange.market(params), _find(trader, params, "listClientOrderId")
    new_id = read_new_id(exchange, params)
    params.finish()
    if group is None or group.done or group.symbol != market.symbol.name:
        raise Refusal(-2011, "Unknown order list sent.")
    result = cancel_whole_list(market, group, new_id)
    exchange.settle(market)
    return result


def get_list(exchange: SpotExchange, trader: Trader, params: Params) -> Json:
    group = _find(trader, params, "origClientOrderId")
    if group is None:
        raise Refusal(-2013, "Order list does not exist.")
    return reports.order_list(group)


def open_lists(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    return [reports.order_list(group) for group in trader.open_lists.values()]


def all_lists(exchange: SpotExchange, trader: Trader, params: Params) -> list[Json]:
    ordered = not exchange.clock.went_back
    rows = page(
        trader.lists, params, "fromId", lambda group: group.id, max_span=DAY, in_time_order=ordered
    )
    return [reports.order_list(group) for group in rows]
