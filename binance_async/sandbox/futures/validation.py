"""From a request's parameters to an order that has passed the contract's filters."""

import re
from decimal import Decimal
from itertools import islice

from ..engine.book import OPPOSITE
from ..engine.symbols import STP_MODES, read_side
from ..wire import ZERO, Params, Refusal, bad_combination, not_modelled
from .contracts import ALGO_TYPES, PLAIN_TYPES
from .exchange import FuturesExchange
from .market import FuturesMarket
from .orders import AlgoOrder, FuturesOrder
from .positions import FuturesAccount

CLIENT_ID = re.compile(r"^[\.A-Z\:/a-z0-9_-]{1,36}$")
_MATCHES = [f"{side}{n}" for side in ("OPPONENT", "QUEUE") for n in ("", "_5", "_10", "_20")]
_BAD_TYPE = -1116, "Invalid orderType."
_LEAST_GTD_MS = 600_000


def read_price(market: FuturesMarket, params: Params, side: str) -> tuple[Decimal, str]:
    match = params.choice("priceMatch", ["NONE", *_MATCHES], (-5037, "Invalid price match."))
    if match is None or match == "NONE":
        price = params.need_decimal("price")
        market.symbol.check_price(price)
        return price, "NONE"
    params.forbid("price")
    whose, _, depth = match.partition("_")
    levels = market.book.levels(side if whose == "QUEUE" else OPPOSITE[side])
    level = next(islice(levels, int(depth or 1) - 1, None), None)
    if level is None:
        raise Refusal(-5041, "No depth for the price match.")
    return level[0], match


def _read_order(
    exchange: FuturesExchange,
    trader: FuturesAccount,
    params: Params,
    kind: str,
    id_name: str,
    closes: bool,
) -> FuturesOrder:
    """Read a LIMIT or MARKET order. One that ``closes`` a position has no quantity yet."""
    market, side = exchange.market(params), read_side(params)
    position_side = params.choice("positionSide", ("BOTH", "LONG", "SHORT")) or "BOTH"
    if position_side not in trader.sides:
        raise Refusal(-4061, "Order's position side does not match user's setting.")
    position = trader.position(market.symbol, position_side)
    order = FuturesOrder(market.symbol.name, side, kind, ZERO, trader=trader, position=position)

    order.reduce_only = params.flag("reduceOnly") or closes
    if trader.hedged:
        params.forbid("reduceOnly")
        order.reduce_only = (side == "SELL") == (position_side == "LONG")
        if closes and not order.reduce_only:
            raise bad_combination()
    if not closes:
        order.quantity = order.remaining = params.need_decimal("quantity")
        market.symbol.check_quantity(order.quantity, kind == "MARKET")
    if kind == "LIMIT":
        order.price, order.price_match = read_price(market, params, side)
    else:
        params.forbid("price")
        if params.text("priceMatch") not in (None, "NONE"):
            params.forbid("priceMatch")

    if params.text("timeInForce") == "RPI":
        raise not_modelled("the timeInForce 'RPI'")
    error = -1115, "Invalid timeInForce."
    order.time_in_force = params.choice("timeInForce", market.symbol.times_in_force, error) or "GTC"
    if order.time_in_force == "GTD":
        order.good_till = params.need_integer("goodTillDate") // 1000 * 1000
        if not _LEAST_GTD_MS < order.good_till - exchange.clock.now() < 10**14:
            raise Refusal(
                -5040,
                "The goodTillDate timestamp must be greater than the current time plus 600 "
                "seconds and smaller than 253402300799000",
            )
    else:
        params.forbid("goodTillDate")
    order.stp_mode = params.choice("selfTradePreventionMode", STP_MODES) or "EXPIRE_MAKER"
    order.client_order_id = params.text(id_name, CLIENT_ID) or exchange.ledger.new_client_id()
    return order


def check_value(order: FuturesOrder, quantity: Decimal, price: Decimal, exempt: bool) -> None:
    contract = order.position.contract
    if price:
        contract.check_band(order.side, price)
    if not exempt:
        contract.check_notional(contract.value(quantity, price or contract.mark))


def _read_closes(params: Params, kind: str) -> bool:
    closes = params.flag("closePosition")
    if closes and kind not in ("STOP_MARKET", "TAKE_PROFIT_MARKET"):
        raise Refusal(-4136, f"Target strategy invalid for orderType {kind},closePosition true")
    return closes


def read_plain(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> FuturesOrder:
    if params.text("type") in ALGO_TYPES:
        raise Refusal(
            -4120,
            "Order type not supported for this endpoint. "
            "Please use the Algo Order API endpoints instead.",
        )
    kind = params.need_choice("type", PLAIN_TYPES, _BAD_TYPE)
    params.forbid("stopPrice")
    _read_closes(params, kind)
    if kind == "LIMIT":
        params.need("timeInForce")
    else:
        params.forbid("timeInForce")
    order = _read_order(exchange, trader, params, kind, "newClientOrderId", False)
    check_value(order, order.quantity, order.price, order.reduce_only)
    return order


def read_algo(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> AlgoOrder:
    params.need_choice("algoType", ("CONDITIONAL",))
    kind = params.need_choice("type", ALGO_TYPES, _BAD_TYPE)
    closes = _read_closes(params, kind)
    if closes:
        params.forbid("quantity", "reduceOnly")
    if params.text("priceMatch") not in (None, "NONE"):
        raise not_modelled("'priceMatch' on an algo order")
    plain = "MARKET" if kind.endswith("MARKET") else "LIMIT"
    child = _read_order(exchange, trader, params, plain, "clientAlgoId", closes)
    watched = params.choice("workingType", ("MARK_PRICE", "CONTRACT_PRICE"))
    algo = child.algo = AlgoOrder(
        child.symbol,
        child.side,
        "STOP_LOSS" if kind.startswith("STOP") else "TAKE_PROFIT",
        child.quantity,
        child.price,
        trader=trader,
        client_order_id=child.client_order_id,
        kind=kind,
        child=child,
        working_type=watched or "CONTRACT_PRICE",
        close_position=closes,
        price_protect=params.flag("priceProtect"),
    )
    _read_trigger(algo, params)
    if not child.reduce_only:
        contract = child.position.contract
        contract.check_notional(contract.value(child.quantity, child.price or contract.mark))
    return algo


def _read_trigger(algo: AlgoOrder, params: Params) -> None:
    name = "triggerPrice"
    if algo.kind == "TRAILING_STOP_MARKET":
        params.forbid(name)
        name, basis_points = "activatePrice", params.need_decimal("callbackRate") * 100
        if not 10 <= basis_points <= 1000 or basis_points % 1:
            raise Refusal(-2007, "Invalid callBack rate.")
        algo.trailing_delta = int(basis_points)
        if name not in params:
            return
    else:
        params.forbid("activatePrice", "callbackRate")
    algo.stop_price = params.need_decimal(name)
    algo.child.position.contract.check_price(algo.stop_price)
