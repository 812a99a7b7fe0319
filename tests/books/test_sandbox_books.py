import asyncio
import decimal
from decimal import Decimal

import pytest

from binance_async import ApiError, ConfigError, OutOfSync
from tests.streams.scripted import subscribed
from tests.support.waiting import until


def matches(book, truth):
    mine = book.bids(), book.asks(), book.last_update_id
    return mine == (list(truth.bids), list(truth.asks), truth.last_update_id)


async def move(sandbox, steps):
    for _ in range(steps):
        sandbox.step("BTCUSDT")
        await asyncio.sleep(0.25)


def snapshots(sandbox):
    """Those that build a book. The small ones that check a quiet book are tested apart."""
    depths = [request for request in sandbox.requests if request.name.endswith("/depth")]
    return sum(request.params["limit"] != "20" for request in depths)


async def test_a_book_follows_the_market(backend, sandbox, client):
    async with client.spot.order_book("btcusdt") as book:
        for _ in range(10):
            assert matches(book, sandbox.book("BTCUSDT"))
            await move(sandbox, 1)
    assert (book.gaps, snapshots(sandbox)) == (0, 1)


@pytest.mark.parametrize(
    ("fault", "gaps"),
    [("cut_sockets", 1), ("silence_sockets", 1), ("drop_events", 1), ("server_shutdown", 0)],
)
async def test_a_book_recovers_from_each_fault(sandbox, client, fault, gaps):
    in_sync_at_gap = []
    book = client.spot.order_book("BTCUSDT", on_gap=lambda _: in_sync_at_gap.append(book.in_sync))
    async with book:
        await move(sandbox, 2)
        getattr(sandbox.faults, fault)()
        await move(sandbox, 16)
        await asyncio.sleep(30)
        assert matches(book, sandbox.book("BTCUSDT"))
    assert in_sync_at_gap == [False] * gaps
    assert snapshots(sandbox) == 1 + gaps


async def test_every_read_raises_during_an_outage_and_the_loop_waits(sandbox, client):
    async with client.spot.order_book("BTCUSDT") as book:
        changes = aiter(book)
        await anext(changes)
        sandbox.faults.refuse_connections(10, "streams")
        sandbox.faults.cut_sockets()
        await asyncio.sleep(0.01)
        for read in (book.bids, book.asks, lambda: book.average_price("BUY", 1)):
            with pytest.raises(OutOfSync, match="resyncing"):
                read()
        for name in ("best_bid", "best_ask", "mid", "spread"):
            with pytest.raises(OutOfSync):
                getattr(book, name)
        sandbox.step("BTCUSDT")
        assert matches(await anext(changes), sandbox.book("BTCUSDT"))
    with pytest.raises(OutOfSync, match="closed"):
        book.bids()


async def test_a_failed_snapshot_is_fetched_again(sandbox, client):
    async with client.spot.order_book("BTCUSDT") as book:
        sandbox.faults.fail_next(count=8, on="depth")
        sandbox.faults.cut_sockets()
        await until(lambda: book.gaps)
        await until(lambda: book.in_sync, 120)
        assert matches(book, sandbox.book("BTCUSDT"))


async def test_the_price_moving_past_the_snapshot_brings_a_new_one(sandbox, client):
    async with client.spot.order_book("BTCUSDT", depth=5) as book:
        assert book.is_truncated
        sandbox.set_price("BTCUSDT", book.best_ask[0] + 1000)
        await until(lambda: book.gaps and book.in_sync)
        assert book.asks() == list(sandbox.book("BTCUSDT").asks[:5])


async def test_a_shallow_book_is_always_a_true_prefix(sandbox, client):
    checked = 0
    async with client.spot.order_book("BTCUSDT", depth=10) as book:
        for _ in range(60):
            await move(sandbox, 1)
            if book.in_sync:
                truth, bids, asks = sandbox.book("BTCUSDT"), book.bids(), book.asks()
                assert (bids, asks) == (truth.bids[: len(bids)], truth.asks[: len(asks)])
                checked += 1
    assert checked > 10


async def test_two_hundred_books_go_through_the_limiter(sandbox, client):
    for number in range(200):
        sandbox.add_symbol(f"A{number}USDT", levels=1)
    books = [client.spot.order_book(f"A{number}USDT") for number in range(200)]
    await asyncio.gather(*(book.__aenter__() for book in books))
    assert all(book.spread > 0 for book in books)
    assert (snapshots(sandbox), sandbox.status_counts[429]) == (200, 0)


async def test_an_unknown_symbol_fails_at_entry(sandbox, client):
    with pytest.raises(ApiError) as raised:
        await client.spot.order_book("NOPEUSDT").__aenter__()
    assert raised.value.code == -1121
    await asyncio.sleep(1)
    assert not subscribed(sandbox)


async def test_cancelling_an_entry_leaves_nothing_behind(sandbox, client):
    sandbox.faults.drop_next_reply(on="depth")
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(client.spot.order_book("BTCUSDT").__aenter__(), 2)
    await asyncio.sleep(30)
    assert (subscribed(sandbox), snapshots(sandbox)) == ([], 1)


async def test_closing_the_client_ends_the_loop(sandbox, client):
    async def count():
        async with client.spot.order_book("BTCUSDT") as book:
            return len([None async for _ in book])

    reader = asyncio.create_task(count())
    await asyncio.sleep(1)
    await move(sandbox, 3)
    await client.close()
    assert await reader == 4


async def test_figures_are_exact_in_any_decimal_context(sandbox, client):
    truth = sandbox.book("BTCUSDT")
    (bid, _), (ask, size), (second, _) = truth.bids[0], *truth.asks[:2]
    expected = (bid + ask) / 2, ask - bid, (ask * size + second * size / 4) / (size * 5 / 4)
    quantity = size * 5 / 4
    with decimal.localcontext(prec=4, traps=[decimal.Inexact, decimal.FloatOperation]):
        async with client.spot.order_book("BTCUSDT") as book:
            assert (book.mid, book.spread, book.average_price("BUY", quantity)) == expected
            assert book.average_price("SELL", "0.0001") == bid
            assert book.average_price("SELL", 10**9) is None
            assert book.best_ask == book.asks(1)[0] == (ask, size)
            assert type(book.best_ask[1]) is Decimal


async def test_wrong_arguments_are_refused(client):
    spot = client.spot
    async with spot.order_book("BTCUSDT") as book:
        for mistake in (
            lambda: book.bids(-1),
            lambda: book.asks("5"),
            lambda: book.average_price("bid", 1),
            lambda: book.average_price("BUY", 0),
            lambda: spot.order_book("BTCUSDT", depth=5001),
            lambda: spot.order_book(None),
            lambda: client.usdm.order_book("BTCUSDT", depth=7),
        ):
            with pytest.raises(ConfigError):
                mistake()
    with pytest.raises(ConfigError, match="async with"):
        await anext(aiter(spot.order_book("BTCUSDT")))


@pytest.mark.parametrize(("fault", "gaps"), [("clear", 0), ("drop_events", 1), ("cut_sockets", 1)])
async def test_a_usdm_book_follows_its_chain_of_ids(sandbox, client, fault, gaps):
    async with client.usdm.order_book("BTCUSDT") as book:
        for step in range(12):
            if step == 4:
                getattr(sandbox.faults, fault)()
            sandbox.usdm.step("ETHUSDT")
            sandbox.usdm.step("BTCUSDT")
            await asyncio.sleep(0.5)
        assert matches(book, sandbox.usdm.book("BTCUSDT"))
    assert (book.gaps, snapshots(sandbox)) == (gaps, 1 + gaps)
