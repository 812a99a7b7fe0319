"""The limiter's arithmetic against a model server, with replies late, lost and out of order."""

from collections import Counter
from types import SimpleNamespace

from hypothesis import given, settings
from hypothesis import strategies as st

from binance_async.core.endpoint import ORDER
from binance_async.limits.counter import Ending
from binance_async.limits.limiter import Limiter
from binance_async.limits.window import Precaution, Window

LIMIT, LENGTH = 100, 1000
steps = st.lists(
    st.tuples(
        st.sampled_from(["send", "send", "arrive", "arrive", "reply", "lose", "tick"]),
        st.integers(1, 40),
    ),
    min_size=40,
    max_size=200,
)


def play(steps, behind, refunds, fast=True):
    """Run the steps with our clock ``behind`` the server's. Gives the true counts too."""
    window, limiter, counts = (
        Window("weight", LIMIT, LENGTH // 1000, "header"),
        Limiter(),
        Counter(),
    )
    now, travelling, answered = 10_100, [], []
    clock = SimpleNamespace(now=lambda: now, uncertainty=behind)
    for step, size in [*steps, *[("arrive", 1), ("reply", 1)] * len(steps)]:
        if not fast:
            window.fast_until = 0
        if step == "tick":
            now += size * 7
        elif step == "send" and (ticket := limiter.reserve(((window, size, False),), ORDER, now)):
            travelling.append((size, ticket, now))
        elif step == "arrive" and travelling:
            cost, ticket, sent_at = travelling.pop(size % len(travelling))
            minute, free = (now + behind) // LENGTH, refunds and cost % 2 == 0
            assert counts[minute] + cost <= LIMIT
            counts[minute] += 0 if free else cost
            answered.append((cost, not free, counts[minute], ticket, sent_at))
        elif step in ("reply", "lose") and answered:
            cost, charged, count, ticket, sent_at = answered.pop(size % len(answered))
            if step == "lose":
                charged, count = True, None
            reports = {} if count is None else {window: count}
            limiter.settle(((window, cost, not charged),), ticket, reports, True, sent_at, clock)
    window.roll(now)
    return window, counts, now


@settings(max_examples=200)
@given(steps, st.integers(0, 200), st.booleans())
def test_the_server_never_sees_more_than_its_limit_and_nothing_leaks(steps, behind, refunds):
    window, _, now = play(steps, behind, refunds)
    assert window.counter.in_flight == 0
    window.roll(now + 2 * LENGTH)
    assert window.counter.used == 0


@given(steps)
def test_within_a_window_the_count_ends_exact(steps):
    window, counts, now = play([s for s in steps if s[0] not in ("tick", "lose")], 0, False)
    assert window.counter.used == counts[now // LENGTH]


@given(st.integers(0, LIMIT), st.integers(1, LIMIT), st.integers(0, 500))
def test_the_forecast_is_never_later_than_the_truth(count, cost, ahead):
    window = Window("weight", LIMIT, LENGTH // 1000)
    window.roll(10_100)
    window.counter.server_count = count
    windows_passed = (count + ahead + cost - 1) // LIMIT
    expected = window.counter.end + (windows_passed - 1) * LENGTH if windows_passed else 10_100
    assert window.opens_at(cost, ahead, False, False, 10_100) == expected


def test_only_a_call_sent_after_the_last_report_may_lower_the_count():
    window = Window("orders", LIMIT, 10, "header")
    window.roll(10_100)
    for reported, ticket, next_ticket, count in [(50, 2, 4, 50), (5, 3, 4, 50), (9, 4, 5, 9)]:
        window.settle(0, 0, reported, Ending(True, ticket, next_ticket, 10_100, 10_200, 10_200))
        assert window.counter.server_count == count


@given(steps, st.integers(0, 200), st.booleans())
def test_the_fast_path_changes_no_result(steps, behind, refunds):
    (quick, quick_counts, _), (slow, slow_counts, _) = (
        play(steps, behind, refunds, fast) for fast in (True, False)
    )
    assert (quick.counter.used, quick_counts) == (slow.counter.used, slow_counts)


@settings(max_examples=200)
@given(steps, st.booleans())
def test_two_transports_stay_within_the_limit_whether_it_is_one_count_or_two(steps, is_one):
    windows, limiter = [Window(name, LIMIT, 60, "header") for name in "ab"], Limiter()
    others, counts = [Precaution(window) for window in reversed(windows)], Counter()
    clock, travelling, answered = SimpleNamespace(now=lambda: 10_100, uncertainty=0), [], []
    for step, size in steps:
        side, cost = size % 2, size // 2 + 1
        charge = (windows[side], cost, False), (others[side], cost, False)
        if step == "send" and (ticket := limiter.reserve(charge, ORDER, 10_100)):
            travelling.append((charge, ticket))
        elif step == "arrive" and travelling:
            charge, ticket = travelling.pop(size % len(travelling))
            window, cost, _ = charge[0]
            counts[is_one or window] += cost
            assert counts[is_one or window] <= LIMIT
            answered.append((charge, ticket, {window: counts[is_one or window]}))
        elif step in ("reply", "lose") and answered:
            charge, ticket, reports = answered.pop(size % len(answered))
            limiter.settle(charge, ticket, reports if step == "reply" else {}, True, 10_100, clock)
