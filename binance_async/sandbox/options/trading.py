"""Placing, cancelling and looking up option orders, and reading the account."""

from ..engine.orders import Order
from ..engine.paging import page
from ..engine.reports import order_fields
from ..engine.symbols import STP_MODES, read_side
from ..futures.trading import find, run_each
from ..futures.validation import CLIENT_ID
from ..wire import ZERO, Error, Json, Params, Refusal, invalid, missing, neither
from .contracts import ASSET
from .exchange import OptionsExchange
from .market import FEE, Holder, OptionFill, OptionOrder

_UNKNOWN_ORDER = -2011, "Unknown order sent."
_MOST_IN_A_BATCH = 10


def _describe(exchange: OptionsExchange, order: Order) -> Json:
    assert isinstance(order, OptionOrder)
    fields = order_fields(order)
    return {
        "orderId": order.order_id,
        "clientOrderId": order.client_order_id,
        "quantity": fields.pop("origQty"),
        **fields,
        **exchange.listed[order.symbol].symbol.labels(),
        "avgPrice": order.average_price,
        "reduceOnly": order.reduce_only,
        "postOnly": order.post_only,
        "mmp": False,
        "createTime": order.time,
        "updateTime": order.update_time,
    }


def place(exchange: OptionsExchange, holder: Holder, params: Params) -> Json:
    market = exchange.market(params)
    if params.flag("isMmp"):
        params.refuse("isMmp")
    life = params.choice("timeInForce", ("GTC", "IOC", "FOK", "GTX")) or "GTC"
    quantity = params.need_decimal("quantity")
    order = OptionOrder(
        market.symbol.name,
        read_side(params),
        params.need_choice("type", ("LIMIT",), (-1116, "Invalid orderType.")),
        quantity,
        params.need_decimal("price"),
        life,
        holder,
        params.text("clientOrderId", CLIENT_ID) or exchange.ledger.new_client_id(),
        stp_mode=params.choice("selfTradePreventionMode", STP_MODES) or "EXPIRE_MAKER",
        remaining=quantity,
        holder=holder,
        reduce_only=params.flag("reduceOnly"),
        post_only=params.flag("postOnly") or life == "GTX",
    )
    wants_result = params.choice("newOrderRespType", ("ACK", "RESULT")) == "RESULT"
    market.enter(order, exchange.limits.open_orders)
    report = _describe(exchange, order)  # An ACK shows the order as it was before matching.
    market.run(order)
    if wants_result:
        report = _describe(exchange, order)
    exchange.settle(market)
    return report


def place_batch(exchange: OptionsExchange, holder: Holder, params: Params) -> object:
    items = params.array("orders")
    if not items:
        raise missing("orders")
    if len(items) > _MOST_IN_A_BATCH or not all(isinstance(item, dict) for item in items):
        raise invalid("orders")
    return run_each(lambda item: place(exchange, holder, item), items)


def _find(
    exchange: OptionsExchange, holder: Holder, params: Params, if_closed: Error | None = None
) -> Order:
    blotter = holder.blotters[exchange.market(params).symbol.name]
    return find(blotter, params, "orderId", "clientOrderId", if_closed)


def _cancel(exchange: OptionsExchange, orders: list[Order]) -> None:
    for order in orders:
        market = exchange.open(order.symbol)
        market.end(order)
        exchange.settle(market)


def cancel(exchange: OptionsExchange, holder: Holder, params: Params) -> Json:
    order = _find(exchange, holder, params, _UNKNOWN_ORDER)
    _cancel(exchange, [order])
    report = _describe(exchange, order)
    return {"createDate": report.pop("createTime"), **report}


def cancel_batch(exchange: OptionsExchange, holder: Holder, params: Params) -> object:
    symbol = exchange.market(params).symbol.name
    name = "orderId" if "orderIds" in params else "clientOrderId"
    ids = params.array(f"{name}s")
    if not ids:
        raise neither("orderIds", "clientOrderIds")
    if len(ids) > _MOST_IN_A_BATCH:
        raise invalid(f"{name}s")
    items = [{"symbol": symbol, name: each} for each in ids]
    return run_each(lambda item: cancel(exchange, holder, item), items)


def cancel_all(exchange: OptionsExchange, holder: Holder, params: Params) -> Json:
    _cancel(exchange, list(holder.blotters[exchange.market(params).symbol.name].open.values()))
    return {"code": "0", "msg": "success"}


def cancel_underlying(exchange: OptionsExchange, holder: Holder, params: Params) -> Json:
    for market in exchange.chain(params):
        _cancel(exchange, list(holder.blotters[market.symbol.name].open.values()))
    return {"code": 0, "msg": "success"}


def get_order(exchange: OptionsExchange, holder: Holder, params: Params) -> Json:
    return _describe(exchange, _find(exchange, holder, params))


def open_orders(exchange: OptionsExchange, holder: Holder, params: Params) -> list[Json]:
    params.refuse("orderId", "startTime", "endTime")
    names = [exchange.market(params).symbol.name] if "symbol" in params else list(holder.blotters)
    return [_describe(exchange, o) for name in names for o in holder.blotters[name].open.values()]


def _paged(params: Params) -> Params:
    return params if "limit" in params else params.renamed({}, {"limit": "100"})


def ended_orders(exchange: OptionsExchange, holder: Holder, params: Params) -> list[Json]:
    orders = holder.blotters[exchange.market(params).symbol.name].orders
    ended = [order for order in orders if not order.is_open]
    found = page(ended, _paged(params), "orderId", lambda order: order.order_id)
    return [_describe(exchange, order) for order in found]


def my_trades(exchange: OptionsExchange, holder: Holder, params: Params) -> list[Json]:
    option = exchange.market(params).symbol
    fills = [each for each in holder.blotters[option.name].fills if isinstance(each, OptionFill)]
    return [
        {
            "id": fill.id,
            "tradeId": fill.trade_id,
            "orderId": fill.order_id,
            "side": fill.side,
            "type": fill.order.type,
            "price": fill.price,
            "quantity": fill.quantity,
            "fee": -fill.commission,
            "realizedProfit": fill.realized_pnl,
            "liquidity": "MAKER" if fill.is_maker else "TAKER",
            "time": fill.time,
            **option.labels(),
        }
        for fill in page(fills, _paged(params), "fromId", lambda fill: fill.id)
    ]


def bills(exchange: OptionsExchange, holder: Holder, params: Params) -> list[Json]:
    if params.need("currency") != ASSET:
        raise Refusal(-1126, "Invalid asset.")
    return [
        {"id": id, "asset": ASSET, "type": kind, "amount": amount, "createDate": time}
        for id, kind, amount, time in page(holder.bills, _paged(params), "recordId", lambda b: b.id)
    ]


def account(exchange: OptionsExchange, holder: Holder, params: Params) -> Json:
    held = holder.positions.values()
    equity = holder.wallet + sum((each.value for each in held), ZERO)
    asset = {
        "asset": ASSET,
        "marginBalance": holder.wallet,
        **dict.fromkeys(("equity", "adjustedEquity"), equity),
        **dict.fromkeys(("initialMargin", "maintMargin"), holder.margin),
        "available": holder.wallet - holder.margin,
        "unrealizedPNL": sum((each.profit for each in held), ZERO),
    }
    return {
        "asset": [asset],
        "greek": [{"underlying": name, **total} for name, total in holder.greeks().items()],
        **dict.fromkeys(("canTrade", "canDeposit", "canWithdraw"), True),
        "reduceOnly": False,
        "tradeGroupId": -1,
        "time": exchange.clock.now(),
    }


def positions(exchange: OptionsExchange, holder: Holder, params: Params) -> list[Json]:
    wanted = exchange.market(params) if "symbol" in params else None
    return [
        {
            **held.market.symbol.labels(),
            "side": "LONG" if held.amount > 0 else "SHORT",
            "quantity": held.amount,
            "entryPrice": held.entry_price,
            "markPrice": held.market.tape.price,
            "markValue": held.value,
            "unrealizedPNL": held.profit,
            "strikePrice": held.market.symbol.strike,
            "expiryDate": held.market.symbol.expiry,
            "bidQuantity": held.resting["BUY"],
            "askQuantity": held.resting["SELL"],
            "time": exchange.clock.now(),
        }
        for held in holder.positions.values()
        if held.amount and wanted in (None, held.market)
    ]


def commission(exchange: OptionsExchange, holder: Holder, params: Params) -> Json:
    names = dict.fromkeys(market.symbol.underlying for market in exchange.listed.values())
    return {"commissions": [{"underlying": n, "makerFee": FEE, "takerFee": FEE} for n in names]}
