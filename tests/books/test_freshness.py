"""A book or stream that is behind says so, and a quiet one is left alone."""

import asyncio
import time
from math import inf

import pytest

from binance_async import ConfigError, OutOfSync, StreamError
from binance_async.sandbox import Limits, Sandbox
from tests.books.test_procedure import NAME, diff, serve, snapshot
from tests.books.test_sandbox_books import matches
from tests.support.gateway import Gateway
from tests.support.waiting import until


@pytest.fixture(params=["spot", "usdm"])
async def busy(request, sandbox, client):
    """A product's API and its market, which moves four times a second until ``stop``."""
    market = sandbox if request.param == "spot" else sandbox.usdm

    async def move():
        while True:
            market.step("BTCUSDT")
            await asyncio.sleep(0.25)

    async def stop():
        task.cancel()
        await asyncio.sleep(1)
        return market.book("BTCUSDT")

    task = asyncio.create_task(move())
    yield getattr(client, request.param), stop
    task.cancel()


def stop_the_process(seconds):
    asyncio.get_running_loop()._skipper.now += seconds


async def test_a_slow_link_is_out_of_sync_and_then_replaced(backend, sandbox, busy):
    api, stop = busy
    async with api.order_book("BTCUSDT") as book, api.streams.depth("BTCUSDT") as stream:
        await asyncio.sleep(3)
        assert max(book.age, stream.age) < 1.5
        sandbox.faults.throttle_sockets(40)
        await asyncio.sleep(5.1)
        assert stream.age > 5
        assert not book.in_sync
        with pytest.raises(OutOfSync, match="behind"):
            book.bids()
        await until(lambda: book.gaps and stream.gaps, seconds=6.5)
        await until(lambda: book.in_sync, seconds=2)
        assert matches(book, await stop())


async def test_the_first_read_after_a_stop_raises_and_the_loop_goes_on(busy):
    api, stop = busy
    async with api.order_book("BTCUSDT") as book:
        await stop()
        stop_the_process(30)
        assert book.age >= 30
        with pytest.raises(OutOfSync):
            book.best_bid  # noqa: B018
        await asyncio.wait_for(anext(aiter(book)), 0.5)
        assert (book.in_sync, book.gaps) == (True, 0)


async def test_a_pong_that_waited_out_a_stop_proves_nothing_new(sandbox, client):
    async with client.spot.order_book("BTCUSDT") as book:
        sandbox.faults.latency(2)
        await asyncio.sleep(3)
        stop_the_process(30)
        await asyncio.sleep(0.1)
        assert book.age > 30
        await until(lambda: book.in_sync, seconds=3)
        assert book.gaps == 0


async def test_each_book_has_its_own_max_age(sandbox, client):
    spot = client.spot
    async with (
        spot.order_book("BTCUSDT", max_age=0.5) as strict,
        spot.order_book("BTCUSDT", max_age=None) as lax,
    ):
        for _ in range(200):
            await asyncio.sleep(0.05)
            assert strict.in_sync
        stop_the_process(60)
        assert (strict.in_sync, lax.in_sync) == (False, True)
    assert not sandbox.disconnects["too many messages"]


async def test_without_a_max_age_a_late_connection_is_kept(sandbox, client):
    async with client.spot.order_book("BTCUSDT", max_age=None) as book:
        sandbox.faults.latency(8)
        await asyncio.sleep(60)
        assert (book.in_sync, book.gaps, 8 < book.age < 14) == (True, 0, True)


async def test_entering_fails_on_a_link_that_is_too_slow_for_max_age(sandbox, client):
    sandbox.faults.latency(2)
    with pytest.raises(StreamError, match="max_age"):
        await client.spot.order_book("BTCUSDT", max_age=1).__aenter__()


async def test_age_grows_through_an_outage(sandbox, client):
    book, stream = client.spot.order_book("BTCUSDT"), client.spot.streams.trades("BTCUSDT")
    assert book.age == stream.age == inf
    async with book, stream:
        sandbox.faults.refuse_connections(20, "streams")
        sandbox.faults.cut_sockets()
        await asyncio.sleep(15)
        assert 15 <= book.age < 17
        assert 15 <= stream.age < 17
        await until(lambda: book.in_sync)
        assert max(book.age, stream.age) < 2


@pytest.mark.parametrize("busy_for", [0, 5])
async def test_diffs_that_stop_are_noticed_and_asked_for_again(sandbox, client, busy, busy_for):
    api, stop = busy
    async with api.order_book("BTCUSDT") as book, api.streams.depth("ETHUSDT") as other:
        await asyncio.sleep(busy_for)
        sandbox.faults.mute(NAME)
        await until(lambda: book.gaps, seconds=10)
        await asyncio.sleep(5)
        assert matches(book, await stop())
        assert (book.gaps, other.gaps, client.stats().reconnects) == (1, 0, 0)


async def test_diffs_that_stop_in_a_lull_are_noticed_as_soon(sandbox, client):
    async with client.spot.order_book("BTCUSDT") as book:
        await asyncio.sleep(110)
        sandbox.faults.mute(NAME)
        sandbox.set_price("BTCUSDT", 39_000)
        await until(lambda: book.gaps, seconds=10)


@pytest.mark.parametrize("name", ["spot", "usdm"])
async def test_a_growing_backlog_that_pongs_overtake_is_noticed(sandbox, name):
    market = sandbox if name == "spot" else sandbox.usdm
    async with (
        Gateway(sandbox) as gateway,
        sandbox.client(venue=gateway.url) as client,
        getattr(client, name).order_book("BTCUSDT") as book,
    ):
        delay = 0
        while not book.gaps:
            assert delay < 10
            gateway.hold_messages(delay := delay + 0.1)
            market.step("BTCUSDT")
            await asyncio.sleep(0.25)
        assert delay > 4


async def test_a_subscription_that_stays_silent_gets_one_new_connection(sandbox, client, busy):
    async with busy[0].order_book("BTCUSDT") as book:
        sandbox.faults.mute(NAME, sticky=True)
        await until(lambda: book.gaps == 4, seconds=40)
        assert client.stats().reconnects == 1


async def test_ids_that_move_without_a_change_are_no_gap(server, scripted_client):
    serve(server, snapshot(100), snapshot(900, bids=[("9.00", "1.0")]))
    async with scripted_client.usdm.order_book("BTCUSDT") as book:
        await asyncio.sleep(60)
        assert (book.gaps, book.in_sync, server.checks > 1) == (0, True, True)


async def test_a_diff_that_is_just_behind_the_snapshot_is_no_gap(server, scripted_client):
    serve(server, snapshot(100), snapshot(101, bids=[("9", "2")]))
    async with scripted_client.spot.order_book("BTCUSDT") as book:
        await until(lambda: server.checks)
        await asyncio.sleep(1.2)
        server.publish(NAME, diff(101, 101, [("9", "2")]))
        await asyncio.sleep(30)
        assert book.gaps == 0


async def test_500_quiet_books_use_a_twentieth_of_the_weight_and_starve_no_busy_one(
    sandbox, client
):
    for number in range(500):
        sandbox.add_symbol(f"A{number}USDT", levels=1)
    books = [client.spot.order_book(f"A{number}USDT", depth=5) for number in range(500)]
    await asyncio.gather(*(book.__aenter__() for book in books))
    await asyncio.sleep(130)
    async with client.spot.order_book("BTCUSDT") as book:
        for step in range(56):
            if step == 16:
                sandbox.faults.mute(NAME)
            sandbox.step("BTCUSDT")
            await asyncio.sleep(0.25)
        assert book.gaps == client.stats().gaps == 1
    starts = [each.time for each in sandbox.requests if each.params.get("limit") == "20"]
    busiest = max(sum(start <= at <= start + 60_000 for at in starts) for start in starts)
    assert 0 < busiest * 5 <= 6000 / 20
    assert all(book.in_sync for book in books)


async def test_the_checks_keep_to_a_lower_limit_too():
    async with Sandbox(limits=Limits(weight=1200)) as sandbox, sandbox.client() as client:
        for number in range(30):
            sandbox.add_symbol(f"A{number}USDT", levels=1)
        books = [client.spot.order_book(f"A{number}USDT", depth=5) for number in range(30)]
        await asyncio.gather(*(book.__aenter__() for book in books))
        await asyncio.sleep(60)
        checks = sum(each.params.get("limit") == "20" for each in sandbox.requests)
        assert 0 < checks * 5 <= 1200 / 20


@pytest.mark.parametrize("library", ["asyncio", "uvloop"])
def test_a_blocked_loop_is_seen_within_the_same_turn(library):
    async def block():
        async with Sandbox() as sandbox, sandbox.client() as client:
            book = await client.spot.order_book("BTCUSDT").__aenter__()
            before = book.age
            time.sleep(0.05)
            return book.age - before

    assert pytest.importorskip(library).run(block()) >= 0.05


@pytest.mark.parametrize("max_age", [0, -1, 0.1, True, "5", float("nan")])
async def test_a_wrong_max_age_is_refused(client, max_age):
    with pytest.raises(ConfigError, match="max_age"):
        client.spot.order_book("BTCUSDT", max_age=max_age)
