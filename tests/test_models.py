"""Replies are read-only views that survive whatever the exchange adds or respells."""

import copy
import decimal
import pickle
from datetime import UTC, datetime
from decimal import Decimal
from typing import get_args, get_type_hints

import pytest

from binance_async import BinanceError, OrderStatus, coinm, margin, spot, usdm, wallet
from binance_async.core.model import Model, Recovered

ORDER = {
    "symbol": "BTCUSDT",
    "orderId": 123,
    "clientOrderId": "mine",
    "transactTime": 1_700_000_000_123,
    "price": "0.00000092",
    "status": "NEW",
    "fills": [{"price": "50123.45678901", "qty": "0.001"}],
}
MODELS = {
    f"{package.__name__}.{name}": kind
    for package in (spot, usdm, coinm, margin, wallet)
    for name in package.__all__
    if isinstance(kind := getattr(package, name), type) and issubclass(kind, Model)
}


def test_fields_convert_and_absent_ones_are_none():
    order = spot.Order(ORDER)
    assert order.price == Decimal("0.00000092")
    assert order.transact_time == datetime(2023, 11, 14, 22, 13, 20, 123_000, tzinfo=UTC)
    assert order.fills[0].qty == Decimal("0.001")
    assert order.stop_price is None
    assert order.raw is ORDER


def test_repr_shows_what_came_in_plain_notation():
    text = repr(spot.Order(ORDER))
    assert text.startswith("Order(symbol='BTCUSDT', order_id=123, client_order_id='mine'")
    assert "price=0.00000092" in text
    assert "transact_time=2023-11-14T22:13:20.123000+00:00" in text
    assert "stop_price" not in text


def test_repr_stays_short_and_survives_a_broken_field():
    assert "bids=<5000 items>" in repr(spot.Depth({"bids": [["1", "2"]] * 5000}))
    assert "order_id=<unreadable>" in repr(spot.Order({"orderId": "x"}))


@pytest.mark.parametrize(
    ("kind", "key"),
    [
        (usdm.ListenKey, "listenKey"),
        (margin.ListenToken, "token"),
        (margin.SpecialKey, "apiKey"),
        (margin.SpecialKey, "secretKey"),
        (spot.SessionStatus, "apiKey"),
        (usdm.Download, "url"),
    ],
)
def test_repr_hides_secrets(kind, key):
    text = repr(kind({key: "hunter2"}))
    assert "hunter2" not in text
    assert "<hidden>" in text


def test_views_compare_and_hash_by_value():
    order = spot.Order(ORDER)
    assert order == spot.Order(copy.deepcopy(ORDER))
    assert len({order, spot.Order(copy.deepcopy(ORDER))}) == 1
    assert order != spot.Order(ORDER | {"status": "FILLED"})
    assert order != usdm.Order(ORDER)


def test_views_are_read_only():
    order = spot.Order(ORDER)
    for name in ("price", "raw", "anything"):
        with pytest.raises(AttributeError):
            setattr(order, name, 1)


def test_every_model_pickles_and_reads_an_empty_reply():
    for name, kind in MODELS.items():
        view = kind({"somethingNew": 1})
        assert pickle.loads(pickle.dumps(view)) == view, name
        assert all(getattr(view, field) in (None, []) for field in kind._keys), name


def test_recovered_survives_pickling():
    assert not spot.Order(ORDER).recovered
    assert pickle.loads(pickle.dumps(spot.Order(Recovered(ORDER)))).recovered


def test_new_fields_and_values_are_kept():
    order = spot.Order(ORDER | {"status": "HIBERNATING", "mood": "calm"})
    assert order.status == "HIBERNATING"
    assert order.raw["mood"] == "calm"
    assert spot.Order(ORDER).status == OrderStatus.NEW


@pytest.mark.parametrize("kind", [spot.SymbolInfo, usdm.SymbolInfo])
def test_filters_are_found_by_type_and_new_ones_kept(kind):
    lot = {"filterType": "LOT_SIZE", "stepSize": "0.001"}
    info = kind({"filters": [{"filterType": "BRAND_NEW", "knob": 3}, lot]})
    assert info.filter("LOT_SIZE").step_size == Decimal("0.001")
    assert info.filter("BRAND_NEW").raw["knob"] == 3
    assert info.filter("NOTIONAL") is None


@pytest.mark.parametrize("spelling", [123, "123"])
def test_an_id_is_the_same_int_as_number_or_text(spelling):
    order_id = spot.Order({"orderId": spelling}).order_id
    assert (type(order_id), order_id) == (int, 123)


@pytest.mark.parametrize("spelling", [0.0065, "0.0065"])
def test_an_amount_is_the_same_decimal_as_number_or_text(spelling):
    assert usdm.Bracket({"maintMarginRatio": spelling}).maint_margin_ratio == Decimal("0.0065")


def test_microseconds_are_recognised_and_kept():
    time = spot.Trade({"time": 1_700_000_000_123_456}).time
    assert time == datetime(2023, 11, 14, 22, 13, 20, 123_456, tzinfo=UTC)


@pytest.mark.parametrize("spelling", [1_700_000_000, 1_700_000_000_000])
def test_margin_times_in_seconds_are_recognised(spelling):
    time = margin.Transfer({"timestamp": spelling}).timestamp
    assert time == datetime(2023, 11, 14, 22, 13, 20, tzinfo=UTC)


def test_placeholders_read_as_none():
    algo = usdm.AlgoOrder({"actualOrderId": "", "triggerTime": 0, "icebergQuantity": "null"})
    assert (algo.actual_order_id, algo.trigger_time, algo.iceberg_quantity) == (None, None, None)
    assert spot.Order({"workingTime": -1}).working_time is None


@pytest.mark.parametrize(
    "nothing", [0, "0", 0.0, -1, "-1", "", "null", 2**63 - 1, "1970-01-01 00:00:00", "9999-12-31"]
)
def test_a_placeholder_in_any_time_field_is_none(nothing):
    read = 0
    for name, kind in MODELS.items():
        for field, hint in get_type_hints(kind).items():
            first = kind._keys[field][0] if field in kind._keys else None
            if datetime in (hint, *get_args(hint)) and isinstance(first, str):
                assert getattr(kind({first: nothing}), field) is None, (name, field)
                read += 1
    assert read > 100


@pytest.mark.parametrize("absurd", [10**23, 1e300, float("inf"), "9998-12-31T25:00", "9" * 5000])
def test_an_absurd_time_raises_our_own_error(absurd):
    with pytest.raises(BinanceError, match="unreadable"):
        _ = spot.Order({"time": absurd}).time


def test_the_callers_decimal_context_changes_nothing():
    with decimal.localcontext(prec=4):
        order = spot.Order(ORDER)
        assert str(order.fills[0].price) == "50123.45678901"
        assert "price=50123.45678901" in repr(order)


def test_client_order_id_is_the_id_that_the_caller_knows():
    ids = {"origClientOrderId": "old", "clientOrderId": "new"}
    assert (spot.Order(ids).client_order_id, spot.Order(ids).new_client_order_id) == ("old", "new")
    assert spot.Order(ORDER).new_client_order_id is None
    assert spot.AmendResult({"amendedOrder": ids}).amended_order.client_order_id == "new"
    assert spot.OrderList({"listClientOrderId": "pair"}).client_order_id == "pair"
    assert usdm.AlgoOrder({"clientAlgoId": "stop"}).client_order_id == "stop"


def test_only_a_half_that_succeeded_has_an_order():
    refusal = {"code": -2011, "msg": "Unknown order sent."}
    halves = spot.CancelReplace({"cancelResponse": refusal, "newOrderResponse": ORDER})
    assert halves.cancel_response is None
    assert halves.new_order_response == spot.Order(ORDER)


@pytest.mark.parametrize("raw", [{"price": "abc"}, {"orderId": []}, {"time": 10**30}])
def test_a_field_that_cannot_be_read_raises_our_own_error(raw):
    order = spot.Order(raw)
    with decimal.localcontext(traps=[]), pytest.raises(BinanceError, match="unreadable"):
        _ = order.price, order.order_id, order.time
    assert "<unreadable>" in repr(order)


def test_hooks_that_were_pickled_before_on_late_order_get_it():
    released = (
        b"cbinance_async.core.observer\nHooks\n)\x81(N(dVon_call\n(lcbuiltins\nprint\nas"
        b"Von_gap\n(lsVon_reconnect\n(lsVon_wait\n(lstb."
    )
    hooks = pickle.loads(released)
    assert (hooks.on_call, hooks.on_gap, hooks.on_late_order) == ([print], [], [])


@pytest.mark.parametrize("text", ["0.10", " 1.5 ", "1_0", "1E-8", "-0", "1." + "3" * 200, "1e9999"])
def test_an_amount_is_read_exactly(text):
    assert spot.Order({"price": text}).price.as_tuple() == Decimal(text).as_tuple()
