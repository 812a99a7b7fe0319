"""Which of two pieces of news is the newer, without a socket."""

import pytest

from binance_async.core.numbers import read_time
from binance_async.live.account import state as account_state
from binance_async.live.account.state import Orders, Table
from binance_async.spot import Balance, Order

NAME = "BTCUSDT", 1


def balance(free):
    return Balance({"asset": "BTC", "free": free, "locked": "0"})


def order(status="NEW", executed="0", time=100, number=1, quantity="5"):
    raw = {"symbol": "BTCUSDT", "orderId": number, "status": status, "origQty": quantity}
    return Order(raw | {"executedQty": executed, "updateTime": time})


@pytest.mark.parametrize(
    ("event_is_after_gap", "snapshot_time", "winner"),
    [
        (True, 99, "event"),
        (True, 100, "event"),
        (True, 101, "snapshot"),
        (False, 99, "ask again"),
        (False, 100, "snapshot"),
        (False, 101, "snapshot"),
    ],
)
def test_a_snapshot_against_an_event_at_100(event_is_after_gap, snapshot_time, winner):
    trusted = 0 if event_is_after_gap else 1
    table, orders = Table("free", "locked"), Orders()
    table.update("BTC", balance("1"), read_time(100), 1)
    orders.update(NAME, order(quantity="1"), 1)
    rows = {"BTC": (balance("2"), read_time(snapshot_time))}
    listed = [order(quantity="2", time=snapshot_time)]

    behind = winner == "ask again"
    assert (table.is_behind(rows, trusted), orders.is_behind(listed, trusted)) == (behind, behind)
    if not behind:
        table.merge(rows, trusted)
        orders.merge(listed, trusted)
        expected = 1 if winner == "event" else 2
        assert (table.values["BTC"].free, orders.get(NAME).orig_qty) == (expected, expected)


def test_events_of_one_millisecond_apply_in_order_unless_less_has_filled():
    table, orders = Table("free", "locked"), Orders()
    assert table.update("BTC", balance("1"), read_time(100), 1)
    assert table.update("BTC", balance("2"), read_time(100), 2)
    assert not table.update("BTC", balance("3"), read_time(99), 3)
    orders.merge([order("PARTIALLY_FILLED", "2")], 0)
    assert not orders.update(NAME, order("PARTIALLY_FILLED", "1"), 1)
    assert (table.values["BTC"].free, orders.get(NAME).executed_qty) == (2, 2)


def test_an_order_that_has_ended_never_opens_again(monkeypatch):
    monkeypatch.setattr(account_state, "ENDED_KEPT", 2)
    orders = Orders()
    orders.update(NAME, order("CANCELED", time=101), 1)
    orders.update(NAME, order(time=102), 2)
    orders.merge([order(time=102)], 2)
    assert orders.open() == []

    for number in (2, 3):
        orders.update(("BTCUSDT", number), order("FILLED", "5", 200, number), number)
    orders.update(NAME, order(), 4)
    assert (NAME in orders.ended, orders.open()) == (False, [])
