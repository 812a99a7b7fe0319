"""From a request's parameters to orders that the market can take: parsing and every check."""

import re
from decimal import Decimal

from ..engine.book import OPPOSITE
from ..engine.orders import STOP_TYPES, Order, Trader
from ..engine.stops import is_reached
from ..engine.symbols import STP_MODES, read_side
from ..meters import Limits
from ..wire import ZERO, Json, Params, Refusal, missing, neither, not_modelled, not_required
from .exchange import SpotExchange
from .market import SpotMarket
from .symbols import ORDER_TYPES, TRAILING_DELTAS, filter_failure

CLIENT_ID = re.compile(r"^[a-zA-Z0-9-_]{1,36}$")

_PRICED = frozenset({"LIMIT", "LIMIT_MAKER", "STOP_LOSS_LIMIT", "TAKE_PROFIT_LIMIT"})
_TAGS = ("strategyId", "strategyType")
_UNMODELLED = ("icebergQty", "pegPriceType", "pegOffsetType", "pegOffsetValue")


def rejected(message: str) -> Refusal:
    return Refusal(-2010, message)


def read_detail(params: Params, default: str) -> str:
    return params.choice("newOrderRespType", ("ACK", "RESULT", "FULL")) or default


def read_quantity(params: Params, name: str) -> Decimal:
    quantity = params.need_decimal(name)
    if not quantity:
        raise Refusal(-1013, "Invalid quantity.")
    return quantity


def read_order(
    exchange: SpotExchange,
    trader: Trader,
    params: Params,
    prefix: str = "",
    *,
    side: str | None = None,
    quantity: Decimal | None = None,
) -> Order:
    """Read one order. A list's leg has a ``prefix``, and may share its side and quantity."""

    def key(name: str) -> str:
        return prefix + name[0].upper() + name[1:] if prefix else name

    params.refuse(*map(key, _UNMODELLED))
    side = side or read_side(params, key("side"))
    kind = params.need_choice(key("type"), ORDER_TYPES, (-1116, "Invalid orderType."))
    order = Order(params.need("symbol"), side, kind, ZERO, trader=trader)

    if kind in _PRICED and kind != "LIMIT_MAKER":
        error = -1115, "Invalid timeInForce."
        order.time_in_force = params.need_choice(key("timeInForce"), ("GTC", "IOC", "FOK"), error)
    else:
        params.forbid(key("timeInForce"))
    order.price = _read_price(params, key("price"), kind in _PRICED, kind in _PRICED)
    _read_trigger(order, params, key("stopPrice"), key("trailingDelta"))

    if not prefix and "quoteOrderQty" in params:
        if kind != "MARKET" or "quantity" in params:
            raise not_required("quoteOrderQty")
        order.quote_order_quantity = read_quantity(params, "quoteOrderQty")
    elif not prefix and kind == "MARKET" and "quantity" not in params:
        raise neither("quantity", "quoteOrderQty")
    else:
        order.quantity = read_quantity(params, key("quantity")) if quantity is None else quantity
    order.remaining = order.quantity

    client_id = params.text(key("clientOrderId") if prefix else "newClientOrderId", CLIENT_ID)
    order.client_order_id = client_id or exchange.ledger.new_client_id()
    order.stp_mode = params.text("selfTradePreventionMode") or "NONE"
    if order.stp_mode not in STP_MODES:
        raise not_modelled(f"the selfTradePreventionMode '{order.stp_mode}'")
    tags: Json = {name: params.integer(key(name)) for name in _TAGS if key(name) in params}
    if tags.get("strategyType", 1_000_000) < 1_000_000:
        raise Refusal(-1134, "strategyType was less than 1000000.")
    order.tags = tags or None
    return order


def _read_price(params: Params, name: str, allowed: bool, required: bool) -> Decimal:
    value = params.decimal(name)
    if value is None and required:
        raise missing(name)
    if not allowed:
        params.forbid(name)
    if value == 0:
        raise Refusal(-1013, "Invalid price.")
    return value or ZERO


def _read_trigger(order: Order, params: Params, stop_name: str, delta_name: str) -> None:
    order.stop_price = _read_price(params, stop_name, order.type in STOP_TYPES, False)
    delta = params.integer(delta_name)
    if order.type not in STOP_TYPES:
        params.forbid(delta_name)
    elif delta is not None and delta not in TRAILING_DELTAS:
        raise filter_failure("TRAILING_DELTA")
    elif not (delta or order.stop_price):
        raise neither(stop_name, delta_name)
    order.trailing_delta = delta or 0


def check_filters(market: SpotMarket, order: Order) -> None:
    """Apply the filters that need no account."""
    symbol, reference = market.symbol, market.reference_price()
    symbol.check_prices(order.side, order.price, order.stop_price, reference)
    if order.quantity:
        symbol.check_size(order.quantity, order.price, reference)
    elif order.quote_order_quantity and order.quote_order_quantity < symbol.min_notional:
        raise filter_failure("NOTIONAL")


def check_counts(trader: Trader, limits: Limits, orders: list[Order]) -> None:
    """Apply the filters on the number of open orders."""
    blotter = trader.blotters[orders[0].symbol]
    if len(blotter.open) + len(orders) > limits.open_orders:
        raise filter_failure("MAX_NUM_ORDERS")
    if blotter.open_stops + sum(o.type in STOP_TYPES for o in orders) > limits.open_stop_orders:
        raise filter_failure("MAX_NUM_ALGO_ORDERS")


def admit(
    market: SpotMarket, trader: Trader, limits: Limits, first: list[Order], pending: list[Order]
) -> None:
    """Make the matching engine's checks, funds last. Orders in one group share their funds."""
    if market.symbol.status != "TRADING":
        raise rejected("Market is closed.")
    orders, blotter = first + pending, trader.blotters[market.symbol.name]
    check_counts(trader, limits, orders)
    ids = {order.client_order_id for order in orders}
    if len(ids) < len(orders) or any(each in blotter.open_ids for each in ids):
        raise rejected("Duplicate order sent.")
    for order in first:
        if order.type == "LIMIT_MAKER" and market.would_take(order):
            raise rejected("Order would immediately match and take.")
        if order.stop_price and is_reached(order, market.tape.price):
            raise rejected("Order would trigger immediately.")
        if order.quote_order_quantity:
            order.quantity = order.remaining = _quantity_for_quote(market, order)
    needs: dict[str, Decimal] = {}
    for group in filter(None, (first, pending)):
        asset = market.spent_asset(group[0])
        needs[asset] = needs.get(asset, ZERO) + max(map(market.to_lock, group))
    if first[0].type == "MARKET" and first[0].side == "BUY":
        needs[market.symbol.quote] = _cost(market, first[0].quantity)
    trader.fund(needs)


def _cost(market: SpotMarket, quantity: Decimal) -> Decimal:
    cost = ZERO
    for price, offered in market.book.levels("SELL"):
        cost += price * min(offered, quantity)
        quantity -= offered
        if quantity <= 0:
            break
    return cost


def _quantity_for_quote(market: SpotMarket, order: Order) -> Decimal:
    """Return the most whole steps that trade for no more than the order's quote quantity."""
    step, left, quantity = market.symbol.step, order.quote_order_quantity, ZERO
    price = ZERO
    for price, offered in market.book.levels(OPPOSITE[order.side]):
        if offered * price >= left:
            break
        quantity += offered
        left -= offered * price
    if not price:
        raise rejected("Order book liquidity is less than symbol minimum quantity.")
    # If the book ran out, this asks for more than it has, and the order expires.
    quantity += left // (price * step) * step
    if not quantity:
        raise filter_failure("LOT_SIZE")
    return quantity
