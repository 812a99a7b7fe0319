"""The live account's states, its receipts and its checkpoint, without a socket."""

from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from binance_async.live.account.checkpoint import Checkpoint
from binance_async.live.account.lifecycle import TRANSITIONS, State, Trigger
from binance_async.live.account.links import PRIVATE_ADDRESSES, Addresses
from binance_async.live.account.receipts import Receipts, orders_in_reply

HOUR = 3_600_000


def walk(triggers):
    state = State.NEW
    for trigger in triggers:
        state = TRANSITIONS[state].get(trigger, state)
    return state


@pytest.mark.parametrize(
    ("triggers", "state"),
    [
        ("ENTER CONNECTED RECONCILED", "LIVE"),
        ("ENTER RECONCILED", "SUBSCRIBING"),
        ("ENTER LOST CONNECTED RECONCILED", "LIVE"),
        ("ENTER CONNECTED LOST RECONCILED", "DISCONNECTED"),
        ("ENTER CONNECTED LOST MISSED", "DISCONNECTED"),
        ("ENTER CONNECTED RECONCILED MISSED", "RECONCILING"),
        ("ENTER CONNECTED RECONCILED LOST CONNECTED", "RECONCILING"),
        ("ENTER CONNECTED FAIL CONNECTED RECONCILED", "FAILED"),
        ("CLOSE ENTER", "CLOSED"),
    ],
)
def test_where_triggers_lead(triggers, state):
    assert walk(Trigger[name] for name in triggers.split()) is State[state]


@given(st.lists(st.sampled_from(Trigger), max_size=6))
def test_it_is_live_only_if_reconciled_since_the_last_trouble(later):
    triggers = [Trigger.ENTER, Trigger.CONNECTED, Trigger.RECONCILED, *later]

    def last(trigger):
        return max((at for at, each in enumerate(triggers) if each is trigger), default=-1)

    if walk(triggers) is State.LIVE:
        assert last(Trigger.RECONCILED) > max(last(Trigger.LOST), last(Trigger.MISSED))
        assert last(Trigger.CONNECTED) > last(Trigger.LOST)
        assert last(Trigger.FAIL) == last(Trigger.CLOSE) == -1


@pytest.mark.parametrize(
    ("sent", "reported", "is_awaited"),
    [(11, None, True), (11, 12, False), (11, 10.5, True), (9, None, False)],
)
def test_an_event_counts_if_it_came_after_the_request_left(sent, reported, is_awaited):
    receipts = Receipts(10)
    if reported is not None:
        receipts.reported(("BTCUSDT", 1), reported)
    receipts.acknowledged(("BTCUSDT", 1), sent, 13)
    assert receipts.waiting_since == (13 if is_awaited else inf)


def test_the_orders_of_every_shape_of_reply():
    one, two = ({"symbol": "X", "orderId": n, "clientOrderId": f"c{n}"} for n in (1, 2))
    for reply, numbers in [
        ([one, {"code": -2019}, two], [1, 2]),
        ({"orders": [one, two]}, [1]),
        ({"cancelResponse": one, "newOrderResponse": two}, [1, 2]),
        ({"symbol": "X", "algoId": 1}, []),
        (ValueError(), []),
    ]:
        assert list(orders_in_reply(reply)) == [(("X", n), f"c{n}") for n in numbers]


def test_an_address_that_has_delivered_is_tried_twice():
    addresses, forms = Addresses(PRIVATE_ADDRESSES, ["A", "B"]), []
    addresses.has_delivered = True
    for _ in range(4):
        addresses.failed()
        forms.append(addresses.path("k").removeprefix("/private/ws"))
    assert forms == ["?listenKey=k", "?listenKey=k&events=A/B", "/k", "?listenKey=k"]


class Marks(dict):
    def marks(self, name):
        return dict(self)

    def mark(self, name, key, time_ms):
        self[key] = time_ms

    def forget_marks(self, name, before_ms):
        for key in [key for key, time in self.items() if time < before_ms]:
            del self[key]


@given(st.lists(st.sampled_from(["queue", "queue", "next", "next", "advance"]), max_size=30))
def test_a_restart_at_any_moment_goes_on_with_exactly_the_unhandled_items(steps):
    journal, queued, taken, handled = Marks(), 0, 0, 0
    checkpoint = Checkpoint(journal)
    checkpoint.advance(0)
    for step in steps:
        if step == "queue":
            queued += 1
            checkpoint.queued(1)
        elif step == "advance":
            checkpoint.advance(queued * HOUR)
        else:
            checkpoint.finish()
            handled = taken
            if taken < queued:
                checkpoint.take(str(taken), taken * HOUR)
                taken += 1
        after = Checkpoint(journal)
        due = [
            time for time in range(after.since // HOUR, queued) if str(time) not in after.handled
        ]
        assert due == list(range(handled, queued))
