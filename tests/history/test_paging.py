"""The pager's plans, against a model of each kind of paging, with pages of a few rows."""

import random
from collections import Counter
from dataclasses import replace
from itertools import accumulate

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from binance_async import BinanceError, Model
from binance_async.live.history.paging import DAY, OPENING, Cursor, Paging, plan
from tests.history.archive import Archive

T0 = OPENING + 3000 * DAY
TIMES = Paging(time=1, size=4, cursor_keyword="position", span=50)
IDS = replace(TIMES, id=0, cursor=Cursor.ID)
KINDS = {
    "ids in windows": IDS,
    "ids followed": replace(IDS, follow_ids=True),
    "ids followed, little kept": replace(IDS, follow_ids=True, kept=DAY),
    "ids followed, oldest promised": replace(IDS, follow_ids=True, oldest=True, span=None),
    "ids alone": replace(IDS, follow_ids=True, other_time=True),
    "ids within a window": replace(IDS, cursor=Cursor.AFTER_ID),
    "page numbers": replace(TIMES, cursor=Cursor.PAGE, newest_first=True),
    "page numbers, any span": replace(TIMES, cursor=Cursor.PAGE, span=None, other_time=True),
    "offsets": replace(TIMES, cursor=Cursor.OFFSET),
}

pauses = st.lists(st.sampled_from([0, 0, 0, 1, 1, 2, 7, 49, 50, 51, 400]), max_size=60)
edges = st.tuples(st.integers(0, 60), st.integers(-1, 1))
sides = st.sampled_from(["oldest", "newest"])


def archive_for(paging, rows, serves="oldest"):
    cursor = None if paging.cursor is Cursor.NONE else paging.cursor.name.lower()
    serves = "oldest" if paging.oldest else serves
    return Archive(paging.size, cursor, paging.span, serves, paging.newest_first, rows)


def read(paging, archive, start, end):
    steps, reply = plan(paging, start, end), None
    while archive.requests < 5000:
        try:
            step = steps.send(reply)
        except StopIteration:
            return
        if isinstance(step, dict):
            asked = (step.get(name) for name in ("start_time", "end_time", "position"))
            reply = [Model(row) for row in archive.page(*asked)]
        else:
            assert len(step) <= paging.size
            reply = None
            yield from (row.raw for row in step)
    pytest.fail("the plan does not end")


def between(rows, *edges):
    times = [T0 - 300, *(row[1] for row in rows), T0 + 30_000]
    return sorted(times[min(index, len(times) - 1)] + shift for index, shift in edges)


def assert_complete(found, rows, start, end):
    assert Counter(found) == Counter(row for row in rows if start <= row[1] < end)
    assert [row[1] for row in found] == sorted(row[1] for row in found)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=100)
@given(pauses, st.lists(st.sampled_from([1, 1, 3, 10**6]), min_size=1), edges, edges, sides)
@example([0] * 13 + [1] + [0] * 8, [1], (0, 0), (60, 0), "newest")
def test_no_row_is_lost_or_repeated(kind, pauses, id_steps, one, other, serves):
    ids = accumulate(id_steps * 60)
    rows = [(next(ids), T0 + time) for time in accumulate(pauses)]
    start, end = between(rows, one, other)

    found = list(read(KINDS[kind], archive_for(KINDS[kind], rows, serves), start, end))

    assert_complete(found, rows, start, end)
    if KINDS[kind].cursor in (Cursor.ID, Cursor.AFTER_ID):
        assert found == sorted(found)


@given(pauses, edges, edges, sides, st.booleans())
def test_rows_without_a_cursor_are_all_read_or_the_loss_is_reported(
    pauses, one, other, serves, promised
):
    paging = replace(TIMES, oldest=promised)
    rows = [(n, T0 + time) for n, time in enumerate(accumulate(pauses))]
    start, end = between(rows, one, other)
    crowds = Counter(time for _, time in rows if start <= time < end)
    blocked = min((time for time, crowd in crowds.items() if crowd >= paging.size), default=None)
    found = []

    if blocked is None:
        found.extend(read(paging, archive_for(paging, rows, serves), start, end))
    else:
        with pytest.raises(BinanceError, match=f"go on from start={blocked + 1}"):
            found.extend(read(paging, archive_for(paging, rows, serves), start, end))

    assert_complete(found, rows, start, blocked or end)


@given(st.lists(st.sampled_from([10, 10, 10, 11, 500]), max_size=60), edges, edges, sides)
def test_candles_with_gaps_are_all_read(pauses, one, other, serves):
    paging = replace(TIMES, spacing=10, span=None)
    rows = [(n, T0 + time) for n, time in enumerate(accumulate(pauses))]
    start, end = between(rows, one, other)

    found = list(read(paging, archive_for(paging, rows, serves), start, end))

    assert_complete(found, rows, start, end)


@given(pauses, st.lists(st.sampled_from([0, 1, 60, 5000]), min_size=1), edges, edges, sides)
def test_orders_are_found_by_when_they_were_placed_though_windows_go_by_update(
    pauses, lives, one, other, serves
):
    paging = KINDS["ids alone"]
    rows = [(n, T0 + t, T0 + t + lives[n % len(lives)]) for n, t in enumerate(accumulate(pauses))]
    start, end = between(rows, one, other)

    found = list(read(paging, archive_for(paging, rows, serves), start, end))

    assert_complete(found, rows, start, end)


@given(pauses, sides)
def test_rows_whose_times_are_cut_to_seconds_come_once(pauses, serves):
    paging = replace(KINDS["offsets"], other_time=True, span=5000)
    rows = [(n, T0 + t - t % 1000, T0 + t) for n, t in enumerate(accumulate(pauses, initial=500))]

    found = list(read(paging, archive_for(paging, rows, serves), T0 + 500, T0 + 30_000))

    assert sorted(found) == rows


@pytest.mark.parametrize("kind", ["ids in windows", "ids followed"])
@pytest.mark.parametrize("pause", [0, 30])
def test_both_sides_of_a_trade_with_oneself_survive_a_page_edge(kind, pause):
    rows = [(n // 2, T0 + n // 2 * pause) for n in range(1, 40)]

    assert list(read(KINDS[kind], archive_for(KINDS[kind], rows), T0, T0 + 5000)) == rows


@pytest.mark.parametrize("serves", ["oldest", "newest"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_long_download_takes_few_more_requests_than_it_has_pages(kind, serves):
    paging = replace(KINDS[kind], size=100, span=KINDS[kind].span and DAY)
    rows = [(n * 7, T0 + n * 1000 + n * n % 997) for n in range(5000)]
    archive = archive_for(paging, rows, serves)

    assert list(read(paging, archive, T0, T0 + DAY)) == rows
    assert archive.requests <= (60 if paging.follow_ids else 100)


@pytest.mark.parametrize("serves", ["oldest", "newest"])
def test_bursts_take_under_four_requests_a_page(serves):
    paging, draw = replace(KINDS["page numbers"], size=100, span=7 * DAY), random.Random(1)
    pauses = [int(draw.paretovariate(0.6) * 20) % DAY for _ in range(5000)]
    rows = [(n, T0 + time) for n, time in enumerate(accumulate(pauses))]
    archive = archive_for(paging, rows, serves)

    assert list(read(paging, archive, T0, rows[-1][1] + 1)) == rows
    assert archive.requests < 4 * 50


@pytest.mark.parametrize("kind", ["ids followed", "ids alone"])
def test_a_start_in_an_empty_year_is_found_by_search(kind):
    paging = replace(KINDS[kind], size=10, span=DAY)
    rows = [(n * 1000, T0 + n + (n >= 20_000) * 365 * DAY) for n in range(20_005)]
    archive = archive_for(paging, rows)

    assert list(read(paging, archive, T0 + 9 * DAY, T0 + 400 * DAY)) == rows[20_000:]
    assert archive.requests <= 25


@pytest.mark.parametrize("kind", ["ids in windows", "page numbers", "ids within a window"])
def test_a_server_that_ignores_the_cursor_is_an_error_and_not_a_loop(kind):
    archive = archive_for(KINDS[kind], [(n, T0) for n in range(9)])
    first_page = archive.page(T0, T0, None)
    archive.page = lambda *_: first_page

    with pytest.raises(BinanceError, match="ignores position"):
        list(read(KINDS[kind], archive, T0, T0 + 1))
