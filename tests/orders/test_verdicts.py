"""From a pending write and evidence to a verdict, with no socket and no clock."""

import json
import pickle
from dataclasses import asdict, replace
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from binance_async.orders.memory import Claim
from binance_async.orders.pending import Pending
from binance_async.orders.recovery import Batch, CancelAll, Cancellation, Lookup, Placement
from binance_async.orders.recovery.base import judge
from binance_async.orders.recovery.evidence import Evidence, Query, Wait

T = 1_800_000_000_000
ORDERS = Lookup("order", history="all")
PARAMS = {"symbol": "X", "side": "BUY", "quantity": "2", "price": "5", "newClientOrderId": "a"}
WRITE = Pending("me", 7, "spot", "POST order", PARAMS, T, 5000, lost_at=T + 10)
OWN_ID = replace(WRITE, callers_ids=True)
SLOW = replace(WRITE, slow=True)
CANCEL = replace(WRITE, params={"symbol": "X", "orderId": 1})
ORDER = {"orderId": 1, "clientOrderId": "a", "side": "BUY", "price": "5", "origQty": "2"}
ORDER |= {"status": "NEW", "time": T + 1, "updateTime": T + 1}
RENAMED = ORDER | {"clientOrderId": "b", "status": "CANCELED"}


def verdict(kind, write, seconds, replies, **known):
    """Answer each query from ``replies``, by its route, as the async loop would."""
    evidence = Evidence(T + seconds * 1000, **known)
    while isinstance(found := judge(kind, write, evidence), Query):
        evidence.answers[found] = replies.get(found.route)
    return "wait" if isinstance(found, Wait) else found.outcome


@pytest.mark.parametrize(
    ("write", "seconds", "order", "listed", "known", "expected"),
    [
        (WRITE, 0, ORDER, [], {}, "done"),
        (WRITE, 17, None, [], {}, "wait"),
        (WRITE, 17.1, None, [], {}, "not_done"),
        (replace(WRITE, lost_at=T + 10_000), 21, None, [], {}, "wait"),
        (WRITE, 3 * 86_400 + 1, None, [], {}, "unknown"),
        # Only a reply that names the order is evidence.
        (WRITE, 0, {"message": "maintenance"}, [], {}, "unknown"),
        (WRITE, 0, ORDER | {"clientOrderId": "b"}, [], {}, "unknown"),
        (WRITE, 18, None, {}, {}, "unknown"),
        # A cancel may have renamed it.
        (WRITE, 18, None, [RENAMED], {}, "unknown"),
        (WRITE, 18, None, [RENAMED | {"price": "6"}], {}, "not_done"),
        (WRITE, 18, None, [RENAMED], {"claims": {"1": Claim("me", 8, 8)}}, "not_done"),
        (WRITE, 18, None, [RENAMED | {"price": "6"}] * 1000, {}, "unknown"),
        # An id of the caller's may have been used before, or since.
        (OWN_ID, 0, ORDER, [], {}, "done"),
        (OWN_ID, 0, ORDER | {"time": T - 1001}, [], {}, "wait"),
        (OWN_ID, 0, ORDER | {"time": T - 999}, [], {}, "unknown"),
        (OWN_ID, 0, ORDER | {"side": "SELL"}, [], {}, "unknown"),
        (OWN_ID, 0, ORDER, [], {"claims": {"1": Claim("me", 6, 6)}}, "wait"),
        (OWN_ID, 0, ORDER, [], {"claims": {"1": Claim("me", 7, 9)}}, "done"),
        (OWN_ID, 0, ORDER, [], {"claims": {"1": Claim("me", 8, 8)}}, "unknown"),
        (OWN_ID, 0, ORDER, [], {"claims": {"1": Claim("another", 1, 1)}}, "unknown"),
        # A slow backend.
        (SLOW, 18, None, [], {"caller_waits": True}, "unknown"),
        (WRITE, 18, None, [], {"caller_waits": True, "slow_at": T - 59_000}, "unknown"),
        (WRITE, 18, None, [], {"caller_waits": True, "slow_at": T - 61_000}, "not_done"),
        (SLOW, 9999, None, [], {"normal_since": inf}, "wait"),
        (SLOW, 70, None, [], {"normal_since": T + 11_000}, "wait"),
        (SLOW, 70, None, [], {"normal_since": T + 9000}, "not_done"),
        # A shared list saves lookups, but never stands in for the last one.
        (WRITE, 1, ORDER, [], {"shared": True}, "wait"),
        (WRITE, 1, ORDER, [ORDER], {"shared": True}, "done"),
        (WRITE, 18, ORDER, [], {"shared": True}, "done"),
        (WRITE, 500, None, [], {"watching": True}, "wait"),
    ],
)
def test_a_placement(write, seconds, order, listed, known, expected):
    replies = {"order": order, "all": listed}
    assert verdict(Placement(ORDERS), write, seconds, replies, **known) == expected


@pytest.mark.parametrize(
    ("kind", "seconds", "replies", "expected"),
    [
        (Cancellation(ORDERS), 0, {"order": RENAMED}, "done"),
        (Cancellation(ORDERS), 7, {"order": ORDER}, "wait"),
        (Cancellation(ORDERS), 8, {"order": ORDER}, "not_done"),
        (Cancellation(ORDERS), 8, {"order": RENAMED | {"updateTime": T - 2000}}, "not_done"),
        (Cancellation(ORDERS), 8, {"order": {}}, "unknown"),
        (CancelAll("open", ORDERS), 0, {"open": [], "all": [RENAMED]}, "done"),
        (CancelAll("open", ORDERS), 8, {"open": [ORDER | {"time": T - 2000}]}, "not_done"),
        (CancelAll("open", ORDERS), 8, {"open": [ORDER]}, "unknown"),
        (CancelAll("open", ORDERS), 8, {"open": {}, "all": []}, "unknown"),
    ],
)
def test_a_change(kind, seconds, replies, expected):
    assert verdict(kind, CANCEL, seconds, replies) == expected


@pytest.mark.parametrize("complete", [True, False])
@pytest.mark.parametrize("where", ["open", "past", "nowhere"])
def test_lists_are_scanned_in_turn_under_other_names(where, complete):
    names = {"id": "algoId", "client_id": "clientAlgoId"}
    lists = Lookup(
        "open", then="past", by_client_id=None, rows="orders", complete=complete, **names
    )
    kind, params = Placement(lists, "clientAlgoId", id_length=32), {}
    kind.prepare(params, iter(["fresh-1"]))
    replies = {name: {"orders": [{"algoId": 1, "clientAlgoId": "b"}]} for name in ("open", "past")}
    replies[where] = {"orders": [{"algoId": 2} | params]}
    absent = "not_done" if complete else "unknown"
    assert len(params["clientAlgoId"]) == 32
    assert verdict(kind, replace(WRITE, params=params), 18, replies) == (
        absent if where == "nowhere" else "done"
    )


CELLS = st.sampled_from([None, True, 1, T, 1e23, 10**400, "a", "5", "CANCELED", [], {}])
ROWS = st.fixed_dictionaries({}, optional=dict.fromkeys(ORDER, CELLS))
JSON = st.none() | CELLS | ROWS | st.lists(ROWS | CELLS, max_size=2)


@given(order=JSON, listed=JSON, seconds=st.floats(0, 100), slow=st.booleans(), own=st.booleans())
def test_whatever_is_answered_a_verdict_has_grounds(order, listed, seconds, slow, own):
    write = replace(WRITE, slow=slow, callers_ids=own)
    replies = {"order": order, "all": listed}
    outcome = verdict(Placement(ORDERS), write, seconds, replies, caller_waits=True)
    if outcome == "done":
        assert "orderId" in order
    if outcome == "not_done":
        assert (seconds > 17, slow, type(listed)) == (True, False, list)
    for stored in (
        pickle.loads(pickle.dumps(write)),
        Pending(**json.loads(json.dumps(asdict(write)))),
    ):
        assert verdict(Placement(ORDERS), stored, seconds, replies, caller_waits=True) == outcome


A, B = ({"orderId": at, "clientOrderId": name} for at, name in enumerate("ab"))
REFUSAL = {"code": -2019, "msg": "Margin is insufficient."}


@pytest.mark.parametrize(
    ("reply", "rows"),
    [
        ([A, B], [A, B]),
        ([REFUSAL, B], [REFUSAL, B]),
        ([A, {"code": -1007}], [A, None]),
        ([A, {"message": "maintenance"}], [A, None]),
        ([A, {"orderId": 9, "clientOrderId": "z"}], [A, None]),
        ([B], [None, B]),
        ([REFUSAL], [None, None]),
        ([B, A], [A, B]),
        ([B, REFUSAL], [None, B]),
        ([A, A], [A, None]),
        ([REFUSAL, A, B], [A, B]),
        ([A, 7], [A, None]),
        ([], [None, None]),
        (A, [None, None]),
    ],
)
def test_a_row_of_a_batch_settles_only_the_item_that_it_is_surely_about(reply, rows):
    items = [{"newClientOrderId": name} for name in "ab"]
    assert Batch(Placement(ORDERS)).rows(items, reply) == rows
