"""Holds a typed reply against the JSON that it was made from."""

import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import cache
from types import NoneType, UnionType
from typing import Any, get_args, get_origin, get_type_hints

from binance_async.core.model import Model
from binance_async.core.reply_models.account import Page
from tests.spec import renamed_funds, renamed_options
from tests.spec.catalog import snake_case

CANDLE = "open_time open high low close volume close_time quote_volume trade_count"
CANDLE += " taker_buy_volume taker_buy_quote_volume"
# Keys that are not read under their own name in snake case.
RENAMED = {
    **renamed_funds.RENAMED,
    **renamed_options.RENAMED,
    "AggTrade": {
        "a": "agg_trade_id",
        "p": "price",
        "q": "quantity",
        "nq": "normal_quantity",
        "f": "first_trade_id",
        "l": "last_trade_id",
        "T": "time",
        "m": "is_buyer_maker",
        "M": "is_best_match",
    },
    "AmendedOrder": {
        "preventedQty": "prevented_quantity",
        "quoteOrderQty": "orig_quote_order_qty",
        "cumulativeQuoteQty": "cummulative_quote_qty",
    },
    "Balance": {"withdrawAvailable": "max_withdraw_amount"},
    "Bracket": {"qtylFloor": "qty_floor"},
    "AlgoCancel": {"clientAlgoId": "client_order_id"},
    "ConditionalOrder": {"newClientStrategyId": "client_order_id"},
    "NegativeInterest": {"interestAccuredTime": "interest_accrued_time"},
    "Depth": {"E": "event_time", "T": "transaction_time"},
    "DownloadRequest": {"avgCostTimestampOfLast30d": "avg_cost_timestamp_of_last_30d"},
    "Kline": dict(enumerate(CANDLE.split())),
    "LongShortRatio": {"longPosition": "long_account", "shortPosition": "short_account"},
    "Position": {"unRealizedProfit": "unrealized_profit", "notionalValue": "notional"},
    "PriceTicker": {"ps": "pair"},
    "SnapshotPosition": {"unRealizedProfit": "unrealized_profit"},
    "SymbolInfo": {"OrderType": "order_types", "contractStatus": "status"},
    "TakerVolume": {
        "takerBuyVol": "buy_vol",
        "takerSellVol": "sell_vol",
        "takerBuyVolValue": "buy_vol_value",
        "takerSellVolValue": "sell_vol_value",
    },
}
FREE_FORM = {"questionnaire", "address_questionnaire"}
BLANKS = (None, "", "None")

hints = cache(get_type_hints)


def check(value, kind, raw, where):
    """Assert that ``value`` has the type ``kind``, and says all that ``raw`` says."""
    if get_origin(kind) is UnionType:
        if value is None:
            assert NoneType in get_args(kind), where
            assert raw in BLANKS or (datetime in get_args(kind) and raw in (0, -1)), where
            return
        kinds = [k for k in get_args(kind) if isinstance(value, get_origin(k) or k)]
        assert kinds, where
        kind = kinds[0]
    if kind is Any:
        assert value == raw, where
        return
    origin, arguments = get_origin(kind) or kind, get_args(kind)
    assert type(value) is origin, f"{where} is {value!r}, not {kind}"
    if origin is list:
        for item, row in zip(value, raw, strict=True):
            check(item, arguments[0], row, where)
    elif origin is tuple:
        for item, part, cell in zip(value, arguments, raw, strict=True):
            check(item, part, cell, where)
    elif origin is dict:
        raw = json.loads(raw) if isinstance(raw, str) else raw
        assert value.keys() == raw.keys(), where
        assert arguments[1] is not Any or where.rpartition(".")[2] in FREE_FORM, where
        for name, item in value.items():
            check(item, arguments[1], raw[name], where)
    elif issubclass(origin, Model):
        _check_model(value, raw)
    else:
        _check_scalar(value, raw, where)


def _check_model(model, raw):
    title, kinds = type(model).__name__, hints(type(model))
    # A candle's twelfth cell is unused.
    cells = dict(enumerate(raw[:11])) if isinstance(raw, list) else raw
    if isinstance(model, Page):
        cells = _as_page(model, cells)
    read = {key for keys in model._keys.values() for key in keys}
    read |= {"rows", "total"} if isinstance(model, Page) else set()
    assert set(cells) <= read, f"{title} does not read {set(cells) - read}"
    package = type(model).__module__.split(".")[1]
    renamed = RENAMED.get(f"{package}.{title}") or RENAMED.get(title, {})
    for key, cell in cells.items():
        name = renamed.get(key) or snake_case(key)
        if (title, key) == ("Order", "clientOrderId") and "origClientOrderId" in cells:
            assert model.client_order_id == cells["origClientOrderId"]
            name = "new_client_order_id"
        value = getattr(model, name)
        check(value, kinds.get(name, type(value)), cell, f"{title}.{name}")
    # Some samples stand for a row by an empty object, or by a candle's first cell.
    abridged = not raw or (isinstance(raw, list) and len(raw) == 1)
    for name in () if abridged else model._keys:
        optional = NoneType in get_args(kinds[name])
        assert optional or getattr(model, name) is not None, f"{title}.{name} may be None"
    assert "<unreadable>" not in repr(model)


def _as_page(model, cells):
    """Every page has ``rows`` and ``total``, whatever the exchange calls them."""
    names = {model._keys[name][0]: name for name in ("rows", "total")}
    status = {"code", "message", "success"}
    return {names.get(key, key): cell for key, cell in cells.items() if key not in status}


def _check_scalar(value, raw, where):
    name = where.rpartition(".")[2]
    if isinstance(value, datetime):
        assert value.tzinfo is UTC, where
        raw = int(raw) if str(raw).isdigit() else raw
        if isinstance(raw, str):
            assert f"{value:%Y-%m-%d %H:%M:%S}" == raw, where
        else:
            since = value - datetime(1970, 1, 1, tzinfo=UTC)
            in_seconds = 1.5e9 < raw < 2e9
            assert since == timedelta(milliseconds=raw * 1000 if in_seconds else raw), where
    elif isinstance(value, bool):
        assert str(raw).lower() in (str(value).lower(), str(int(value))), where
    elif isinstance(value, Decimal):
        assert value == Decimal(str(raw).replace(",", "")), where
    elif isinstance(value, int):
        assert str(value) == str(raw), where
        assert not (1.4e12 < value < 2e12 and "time" in name), f"{where} is a time"
    else:
        assert value == raw, where
        is_number = value.lstrip("-").replace(".", "", 1).isdigit()
        assert not is_number or name.endswith(("id", "tag", "code", "symbol", "number", "_no")), (
            f"{where} is a number"
        )
