"""Public spot data."""

import re
from collections.abc import Callable

from ..engine.book import TOP_NAMES
from ..engine.paging import page
from ..engine.tape import Interval, Summary
from ..wire import DAY, Json, Params, Time, bad_combination, invalid, neither, not_modelled
from .exchange import SpotExchange
from .market import SpotMarket

_TIME_ZONE = re.compile(r"^([+-]?)([0-9]{1,2})(?::([0-5][0-9]))?$")
_WINDOW = re.compile(r"^([1-9][0-9]?)([mhd])$")
_WINDOW_UNITS = {"m": (60_000, 59), "h": (3_600_000, 23), "d": (DAY, 7)}


def _utc_offset(params: Params) -> int:
    match = _TIME_ZONE.fullmatch(params.text("timeZone", _TIME_ZONE) or "0")
    assert match
    minutes = (int(match[2]) * 60 + int(match[3] or 0)) * (-1 if match[1] == "-" else 1)
    if not -12 * 60 <= minutes <= 14 * 60:
        raise invalid("timeZone")
    return minutes * 60_000


def exchange_info(exchange: SpotExchange, params: Params) -> Json:
    named = "symbol" in params or "symbols" in params
    if named and ("permissions" in params or "symbolStatus" in params):
        raise bad_combination()
    permitted = {"SPOT", "MARGIN"} & set(re.findall(r"\w+", params.text("permissions") or "SPOT"))
    markets, show = exchange.markets(params), params.flag("showPermissionSets", True)
    return {
        "timezone": "UTC",
        "serverTime": exchange.clock.now(),
        "rateLimits": exchange.api.meter.describe(),
        "exchangeFilters": [],
        "symbols": [m.symbol.describe(exchange.limits, show) for m in markets if permitted],
    }


def execution_rules(exchange: SpotExchange, params: Params) -> Json:
    markets = exchange.markets(params)
    return {"symbolRules": [{"symbol": market.symbol.name, "rules": []} for market in markets]}


def depth_snapshot(market: SpotMarket, limit: int) -> Json:
    depth = market.book.depth(limit)
    return {"lastUpdateId": depth.last_update_id, "bids": depth.bids, "asks": depth.asks}


def depth(exchange: SpotExchange, params: Params) -> Json:
    params.need("symbol")
    return depth_snapshot(exchange.markets(params)[0], params.limit(100, 5000))


def trades(exchange: SpotExchange, params: Params, historical: bool = False) -> list[Json]:
    first = params.integer("fromId") if historical else None
    found = exchange.market(params).tape.since(first, params.limit())
    return [{**trade.describe(), "isBestMatch": True} for trade in found]


def block_trades(exchange: SpotExchange, params: Params) -> list[Json]:
    """Nobody trades in blocks here."""
    exchange.market(params)
    params.need_integer("fromId")
    params.limit()
    return []


def agg_trades(exchange: SpotExchange, params: Params) -> list[Json]:
    rows = page(exchange.market(params).tape.aggregates, params, "fromId", lambda row: row.id)
    return [{**row.describe(), "M": True} for row in rows]


def klines(exchange: SpotExchange, params: Params) -> list[object]:
    return exchange.market(params).tape.klines(params, exchange.clock.now(), _utc_offset(params))


def average_price(exchange: SpotExchange, params: Params) -> Json:
    market = exchange.market(params)
    last = market.tape.trades[-1].time if market.tape.trades else exchange.clock.now()
    return {"mins": 5, "price": market.reference_price(), "closeTime": last}


def reference_price(exchange: SpotExchange, params: Params) -> Json:
    market = exchange.market(params)
    return {
        "symbol": market.symbol.name,
        "referencePrice": market.reference_price(),
        "timestamp": exchange.clock.now(),
    }


def reference_calculation(exchange: SpotExchange, params: Params) -> Json:
    raise not_modelled("how the reference price is calculated")


def ticker_price(exchange: SpotExchange, params: Params) -> Json | list[Json]:
    return exchange.rows(params, lambda market: {"price": market.tape.price})


def book_ticker(exchange: SpotExchange, params: Params) -> Json | list[Json]:
    return exchange.rows(params, lambda market: market.book.top(TOP_NAMES))


def _is_full(params: Params) -> bool:
    return params.choice("type", ("FULL", "MINI"), (-1139, "Invalid ticker type.")) != "MINI"


def ticker_24hr(exchange: SpotExchange, params: Params) -> Json | list[Json]:
    now, full = exchange.clock.now(), _is_full(params)

    def row(market: SpotMarket) -> Json:
        span, last = market.tape.last_day(now), market.tape.last_quantity
        result = span.statistics(full)
        if full:
            result.update(
                market.book.top(TOP_NAMES), prevClosePrice=span.previous_close, lastQty=last
            )
        return result

    return exchange.rows(params, row)


def _spans(
    exchange: SpotExchange, params: Params, span: Callable[[SpotMarket], Summary]
) -> Json | list[Json]:
    if "symbol" not in params and "symbols" not in params:
        raise neither("symbol", "symbols")
    full = _is_full(params)
    return exchange.rows(params, lambda market: span(market).statistics(full))


def trading_day(exchange: SpotExchange, params: Params) -> Json | list[Json]:
    days = Interval("1d", _utc_offset(params))
    today = days.index(exchange.clock.now())
    return _spans(exchange, params, lambda market: market.tape.candle(days, today))


def window_start(now: int, size: str) -> Time:
    """Return where a rolling window begins: on a whole minute."""
    unit, most = _WINDOW_UNITS[size[-1]]
    if int(size[:-1]) > most:
        raise invalid("windowSize")
    return Time((now - int(size[:-1]) * unit) // 60_000 * 60_000)


def rolling_ticker(exchange: SpotExchange, params: Params) -> Json | list[Json]:
    now = exchange.clock.now()
    start = window_start(now, params.text("windowSize", _WINDOW) or "1d")
    return _spans(exchange, params, lambda market: market.tape.summary(start, now))
