"""Public futures data."""

from decimal import Decimal

from ..engine.book import TOP_NAMES
from ..engine.market import Market
from ..engine.paging import page
from ..engine.tape import Aggregate, Trade
from ..wire import ZERO, Json, Params, Refusal
from .exchange import FuturesExchange
from .market import FuturesMarket

_DEPTHS = (5, 10, 20, 50, 100, 500, 1000)


def exchange_info(exchange: FuturesExchange, params: Params) -> Json:
    listed = [market.symbol for market in exchange.listed.values()]
    assets = dict.fromkeys(symbol.margin_asset for symbol in listed)
    return {
        "timezone": "UTC",
        "serverTime": exchange.clock.now(),
        "rateLimits": exchange.api.meter.describe(),
        "exchangeFilters": [],
        "assets": [{"asset": a, "marginAvailable": True, "autoAssetExchange": "0"} for a in assets],
        "symbols": [symbol.describe(exchange.limits.open_orders) for symbol in listed],
    }


def restate_best_bid(market: Market) -> None:
    """The first event to apply must span a snapshot's id, and a quiet book would send none.

    This gives the snapshot an update that is still to go out.
    """
    book = market.book
    if book.watchers:
        price, quantity = book.best("BUY")
        book.update_id += 1
        for watcher in book.watchers:
            watcher("BUY", price or market.symbol.tick, quantity)


def depth(exchange: FuturesExchange, params: Params) -> Json:
    market, limit = exchange.market(params), params.integer("limit")
    if limit is not None and limit not in _DEPTHS:
        raise Refusal(-4021, f"'{limit}' is not valid depth limit.")
    restate_best_bid(market)
    bids, asks, update_id = market.depth(limit or 500)
    now = exchange.clock.now()
    return {"lastUpdateId": update_id, "E": now, "T": now, "bids": bids, "asks": asks}


def _trades(found: list[Trade]) -> list[Json]:
    return [{**trade.describe(), "isRPITrade": False} for trade in found]


def aggregate(row: Aggregate) -> Json:
    return {**row.describe(), "nq": row.quantity}


def recent_trades(exchange: FuturesExchange, params: Params) -> list[Json]:
    return _trades(exchange.market(params).tape.since(None, params.limit()))


def historical_trades(exchange: FuturesExchange, params: Params) -> list[Json]:
    tape = exchange.market(params).tape
    return _trades(tape.since(params.integer("fromId"), params.limit(100, 500)))


def agg_trades(exchange: FuturesExchange, params: Params) -> list[Json]:
    rows = exchange.market(params).tape.aggregates
    found = page(rows, params, "fromId", lambda row: row.id, max_span=3_600_000)
    return [aggregate(row) for row in found]


def klines(exchange: FuturesExchange, params: Params) -> list[object]:
    if params.text("interval") == "1s":
        raise Refusal(-1120, "Invalid interval.")
    return exchange.market(params).tape.klines(params, exchange.clock.now(), most=1500)


def premium_index(exchange: FuturesExchange, params: Params) -> Json | list[Json]:
    def row(market: FuturesMarket) -> Json:
        return {
            **dict.fromkeys(
                ("markPrice", "indexPrice", "estimatedSettlePrice"), market.symbol.mark
            ),
            "lastFundingRate": market.funding_rate,
            "interestRate": Decimal("0.0001"),
            "nextFundingTime": market.next_funding,
            "time": exchange.clock.now(),
        }

    return exchange.rows(params, row)


def funding_rates(exchange: FuturesExchange, params: Params) -> list[Json]:
    symbol = exchange.market(params).symbol.name if "symbol" in params else None
    start, end, limit = params.time("startTime"), params.time("endTime"), params.limit(100)
    rows = [
        {
            "symbol": row.symbol,
            "fundingRate": row.rate,
            "fundingTime": row.time,
            "markPrice": row.mark,
            "rateType": "Regular",
        }
        for row in exchange.fundings
        if symbol in (None, row.symbol) and (start or 0) <= row.time <= (end or row.time)
    ]
    return rows[-limit:] if start is None else rows[:limit]


def funding_info(exchange: FuturesExchange, params: Params) -> list[Json]:
    """Only contracts with an adjusted cap or interval are listed, and here none has one."""
    return []


def open_interest(exchange: FuturesExchange, params: Params) -> Json:
    market = exchange.market(params)
    positions = (p for trader in exchange.traders.values() for p in trader.positions.values())
    amounts = [market.house_position, *(p.amount for p in positions if p.contract is market.symbol)]
    longs = sum((amount for amount in amounts if amount > 0), ZERO)
    return {"symbol": market.symbol.name, "openInterest": longs, "time": exchange.clock.now()}


def ticker_price(exchange: FuturesExchange, params: Params) -> Json | list[Json]:
    now = exchange.clock.now()
    return exchange.rows(params, lambda market: {"price": market.tape.price, "time": now})


def book_ticker(exchange: FuturesExchange, params: Params) -> Json | list[Json]:
    now = exchange.clock.now()
    return exchange.rows(params, lambda market: {**market.book.top(TOP_NAMES), "time": now})


def ticker_24hr(exchange: FuturesExchange, params: Params) -> Json | list[Json]:
    def row(market: FuturesMarket) -> Json:
        day = market.tape.last_day(exchange.clock.now())
        return {**day.statistics(True), "lastQty": market.tape.last_quantity}

    return exchange.rows(params, row)
