import asyncio
from decimal import Decimal
from itertools import islice
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from binance_async import StreamError
from binance_async.futures.streams import DIFFS as CHAINED_DIFFS
from binance_async.live.books import sync as book_sync
from binance_async.live.books.side import BookSide
from binance_async.live.books.state import BookState, Broken
from binance_async.spot.streams import DIFFS
from tests.support import shared
from tests.support.waiting import until

NAME = "btcusdt@depth@100ms"


def snapshot(update_id, bids=(("9", "1"),), asks=(("11", "1"),)):
    return {"lastUpdateId": update_id, "bids": bids, "asks": asks}


def diff(first, last, bids=(), asks=(), **more):
    return {"e": "depthUpdate", "U": first, "u": last, "b": bids, "a": asks, **more}


def serve(server, *snapshots, first=()):
    """Answer with each snapshot in turn, the last for ever, after publishing ``first``."""
    left, early = list(snapshots), list(first)

    async def answer(symbol):
        while early:
            server.publish(NAME, early.pop(0))
        await asyncio.sleep(0.5)
        return left.pop(0) if len(left) > 1 else left[0]

    server.snapshot = answer


def prices(levels):
    return [str(price) for price, _ in levels]


@pytest.mark.parametrize(
    ("chained", "ids", "ends_at"),
    [
        (False, [(90, 100), (101, 103), (104, 104)], 104),
        (False, [(95, 102), (95, 102), (103, 105)], 105),
        (False, [(102, 103)], None),
        (False, [(101, 101), (103, 103)], None),
        (True, [(80, 90, 70), (95, 110, 90), (150, 160, 110)], 160),
        (True, [(95, 100, 90), (150, 160, 100), (150, 160, 100)], 160),
        (True, [(120, 130, 100)], 130),
        (True, [(120, 130, 110)], None),
        (True, [(95, 110, 90), (111, 120, 109)], None),
    ],
)
def test_sequence_rules(chained, ids, ends_at):
    state = BookState(100, [], [], 1000, chained)
    decode = (CHAINED_DIFFS if chained else DIFFS).shape.decoder(NAME)
    try:
        for first, last, *previous in ids:
            state.apply(decode(diff(first, last, **{"pu": previous[0]} if previous else {})))
    except Broken:
        assert ends_at is None
    else:
        assert state.update_id == ends_at


# Prices that a float cannot tell apart, and several spellings of one price.
PRICES = ["1", "1.0", "1.00000000", "10", "9.9", "1E-8", "0.00000001"]
PRICES += ["01.0", "1.0E1", "0.5", "12345678901.12345678", "12345678901.12345679"]


@given(
    st.sampled_from([1, -1]),
    st.lists(st.tuples(st.sampled_from(PRICES), st.sampled_from(["0", "0.000", "1", "2.5"]))),
)
def test_a_side_agrees_with_a_dict_of_decimals(sign, rows):
    side = BookSide(sign)
    side.apply(rows)
    model = {Decimal(price): Decimal(quantity) for price, quantity in rows}
    expected = sorted(((p, q) for p, q in model.items() if q), reverse=sign == 1)
    assert list(side.levels()) == expected


async def test_diffs_that_came_before_the_snapshot_are_applied(server, scripted_client):
    first = [diff(90, 99, [("7", "1")]), diff(100, 105, [("8", "1")])]
    serve(server, snapshot(100), first=first)
    async with scripted_client.spot.order_book("BTCUSDT") as book:
        assert (prices(book.bids()), book.last_update_id) == (["9", "8"], 105)


async def test_a_snapshot_older_than_the_first_diff_is_fetched_again(server, scripted_client):
    serve(server, snapshot(50), snapshot(102), first=[diff(100, 105)])
    async with scripted_client.spot.order_book("BTCUSDT") as book:
        assert (book.last_update_id, server.snapshots, book.gaps) == (105, 2, 0)


async def test_a_snapshot_older_than_a_shared_stream_is_fetched_again(server, scripted_client):
    serve(server, snapshot(50), snapshot(105))
    async with scripted_client.spot.streams.depth("BTCUSDT") as stream:
        server.publish(NAME, diff(100, 105))
        await anext(stream)
        async with scripted_client.spot.order_book("BTCUSDT") as book:
            assert book.last_update_id == 105


async def test_entry_fails_if_no_snapshot_ever_fits(server, scripted_client):
    serve(server, snapshot(50), first=[diff(100, 105)])
    with pytest.raises(StreamError, match="could not be built"):
        await scripted_client.spot.order_book("BTCUSDT").__aenter__()


async def test_the_buffer_is_bounded(server, scripted_client, monkeypatch):
    monkeypatch.setattr(book_sync, "_BUFFER_DIFFS", 200)
    # Only a buffer that had kept its first diffs could build on the first snapshot.
    serve(server, snapshot(0), snapshot(205), first=[diff(n, n) for n in range(1, 211)])
    async with scripted_client.spot.order_book("BTCUSDT") as book:
        assert (book.last_update_id, server.snapshots) == (210, 2)


async def test_a_book_crossed_only_within_one_diff_stays_in_sync(server, scripted_client):
    serve(server, snapshot(100))
    async with scripted_client.spot.order_book("BTCUSDT") as book:
        server.publish(NAME, diff(101, 101, [("12", "1")], [("11", "0"), ("13", "1")]))
        await until(lambda: book.last_update_id == 101)
        assert (book.mid, book.gaps) == (Decimal("12.5"), 0)


@pytest.mark.parametrize(
    "bids", [[("12", "1")], [("x", "1")], [("8", "nan")], [("8", "-1")], [("8",)], [None], 5]
)
async def test_a_crossing_or_malformed_diff_rebuilds_the_book(server, scripted_client, bids):
    serve(server, snapshot(100), snapshot(101))
    async with scripted_client.spot.order_book("BTCUSDT") as book:
        server.publish(NAME, diff(101, 101, bids))
        await until(lambda: book.gaps)
        assert not book.in_sync
        await until(lambda: book.in_sync)
        assert (prices(book.bids()), book.last_update_id) == (["9"], 101)


async def test_levels_beyond_the_snapshot_wait_for_a_new_one(server, scripted_client):
    def bids(*levels):
        return [(str(price), "1") for price in levels]

    serve(server, snapshot(100, bids(9, 8, 7, 6)), snapshot(102, bids(6, 5, 4, 3)))
    async with scripted_client.spot.order_book("BTCUSDT", depth=4) as book:
        server.publish(NAME, diff(101, 101, bids(3)))
        await until(lambda: book.last_update_id == 101)
        assert prices(book.bids(10)) == ["9", "8", "7", "6"]
        assert book.average_price("SELL", 5) is None

        server.publish(NAME, diff(102, 102, [("9", "0"), ("8", "0"), ("7", "0")]))
        server.publish(NAME, diff(103, 103, [("5", "0")]))
        await until(lambda: book.last_update_id == 103)
        assert prices(book.bids()) == ["6"]
        await until(lambda: len(book.bids()) > 1)
        assert (prices(book.bids()), book.last_update_id, book.gaps) == (["6", "4", "3"], 103, 0)


async def test_books_that_never_resync_leave_most_of_the_weight(server, scripted_client):
    serve(server, snapshot(100))
    books = [scripted_client.spot.order_book(f"A{number}") for number in range(10)]
    await asyncio.gather(*(book.__aenter__() for book in books))
    for number in range(10):
        server.publish(f"a{number}@depth@100ms", diff(500, 501))
    await asyncio.sleep(120)
    server.snapshots = 0
    await asyncio.sleep(300)
    assert 0 < server.snapshots * 250 <= 5 * 6000 * 0.26


@pytest.mark.parametrize("product", ["spot", "usdm", "coinm"])
async def test_recorded_traffic_ends_on_the_recorded_book(server, scripted_client, product):
    capture = shared.load(f"captures/{product}.json")
    api, messages = getattr(scripted_client, product), capture["messages"]
    tops = {
        (frame["data"]["s"], frame["data"]["u"]): frame["data"]
        for frame in messages
        if frame["stream"].endswith("@bookTicker")
    }
    compared = 0

    async def answer(symbol):
        await asyncio.sleep(0.05)
        return capture["snapshots"][symbol]

    async def follow(symbol):
        nonlocal compared
        final = capture["finalTop10"][symbol]
        async with api.order_book(symbol, depth=1000) as book:
            async for _ in book:
                if top := tops.get((symbol, book.last_update_id)):
                    assert (*book.best_bid, *book.best_ask) == tuple(
                        Decimal(top[k]) for k in "bBaA"
                    )
                    compared += 1
                if book.last_update_id == final["updateId"]:
                    break
            for mine, theirs in ((book.bids(10), final["bids"]), (book.asks(10), final["asks"])):
                assert mine == [(Decimal(price), Decimal(size)) for price, size in theirs]

    server.snapshot = answer
    async with api.streams.subscribe(*{frame["stream"] for frame in messages}) as everything:
        books = asyncio.gather(*map(follow, capture["snapshots"]))
        await asyncio.sleep(0)
        for frame in messages:
            server.publish(frame["stream"], frame["data"])
            await asyncio.sleep(0.01)
        await asyncio.wait_for(books, 5)
        for _ in messages:
            assert "unreadable" not in repr(await anext(everything))
    assert compared > 5
    assert scripted_client.stats().gaps == 0


@pytest.mark.parametrize("sign", [1, -1])
def test_a_deep_side_stays_in_order_as_the_market_sweeps_through_it(sign):
    random, model = Random(sign), dict.fromkeys(range(1000, 2000), "1")
    side = BookSide(sign, [(f"{price}.00", "1") for price in model], limit=5000)
    for step in range(400):
        best = sorted(model, reverse=sign == 1)
        # The top is eaten away for a while, and then built up again.
        changes = dict.fromkeys(best[:8] if step % 200 < 80 else (), "0")
        changes |= {random.randrange(500, 2500): random.choice("0123") for _ in range(8)}
        side.apply([(f"{price}.00", size) for price, size in changes.items()])
        model = {price: size for price, size in (model | changes).items() if size != "0"}
        count = 5000 if step % 170 == 169 else 1
        expected = sorted(model, reverse=sign == 1)[:count]
        assert list(islice(side.levels(), count)) == [(p, int(model[p])) for p in expected]
        assert side.best()[0] == expected[0]
