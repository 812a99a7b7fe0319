import asyncio

import pytest

from binance_async import ConfigError, StreamError
from tests.books.test_freshness import stop_the_process
from tests.books.test_procedure import NAME as DIFFS
from tests.books.test_procedure import diff, serve, snapshot
from tests.streams.scripted import trade
from tests.streams.test_other_exchanges import burst_of
from tests.support.waiting import drain, until

NAME = "btcusdt@trade"


async def test_a_callback_has_the_checks_of_a_loop_and_no_task(backend, server, scripted_client):
    streams, seen = scripted_client.spot.streams, []

    def on_trade(event):
        seen.append((event.trade_id, asyncio.current_task()))

    async with streams.trades("BTCUSDT", on_event=on_trade) as stream:
        for data in (trade(1), trade(2), trade(2), {"e": "trade"}, trade(5)):
            server.publish(NAME, data)
        assert await drain(stream) == []
    server.publish(NAME, trade(6))
    await asyncio.sleep(1)
    assert seen == [(1, None), (2, None), (5, None)]
    assert (stream.gaps, scripted_client.stats().malformed_frames) == (1, 1)


async def test_a_long_burst_reaches_a_callback_whole(backend, server, scripted_client):
    seen = []
    async with scripted_client.spot.streams.trades("BTCUSDT", on_event=seen.append, max_queue=1):
        server.peers[0].transport.write(burst_of(6000))
        await asyncio.sleep(1)
    assert [each.trade_id for each in seen] == list(range(6000))


@pytest.mark.parametrize("error", [KeyError, asyncio.CancelledError])
async def test_a_callback_that_raises_harms_nobody(backend, server, scripted_client, error, caplog):
    streams, seen = scripted_client.spot.streams, []

    def fail(event):
        raise error

    async def note(event):
        seen.append(event)

    async with (
        streams.trades("BTCUSDT", on_event=fail),
        streams.trades("BTCUSDT", on_event=note),
        streams.trades("BTCUSDT") as looped,
    ):
        for number in (1, 2):
            server.publish(NAME, trade(number))
        assert await drain(looped) == seen
    stats = scripted_client.stats()
    assert (len(seen), stats.gaps, stats.reconnects, stats.malformed_frames) == (2, 0, 0, 0)
    assert caplog.text.count("raised") == 2


@pytest.mark.parametrize("fault", ["cut_sockets", "server_shutdown"])
async def test_a_callback_gets_each_trade_once_across_connections(sandbox, client, fault):
    seen = []
    options = {"on_event": seen.append, "backfill": fault == "cut_sockets"}
    async with client.spot.streams.trades("BTCUSDT", **options):
        for step in range(30):
            if step == 5:
                getattr(sandbox.faults, fault)()
            sandbox.trade("BTCUSDT", "BUY", "0.001")
            await asyncio.sleep(0.2)
        await asyncio.sleep(5)
    assert [each.trade_id - seen[0].trade_id for each in seen] == list(range(30))


async def test_a_refusal_is_logged_and_ends_the_wait(server, scripted_client, caplog):
    async with scripted_client.spot.streams.trades("BTCUSDT", on_event=print) as stream:
        server.refused = {NAME}
        server.peers[0].transport.abort()
        with pytest.raises(StreamError, match="refused"):
            await anext(stream)
    assert "has stopped" in caplog.text


async def test_lists_and_user_events_take_callbacks(sandbox, client):
    lists, events = [], []
    async with (
        client.spot.streams.all_mini_tickers(on_event=lists.append),
        client.spot.user_events(on_event=events.append),
    ):
        await client.spot.place_order(symbol="BTCUSDT", side="BUY", type="MARKET", quantity="0.001")
        await until(lambda: lists and events)
    assert lists[0][0].symbol == events[0].symbol == "BTCUSDT"


async def test_on_update_runs_for_each_change_and_only_in_sync(server, scripted_client, caplog):
    seen = []

    def on_update(book):
        seen.append((book.last_update_id, book.best_bid[0], book.age < 5))
        raise KeyError

    serve(server, snapshot(100))
    async with scripted_client.spot.order_book("BTCUSDT", on_update=on_update) as book:
        for number in (101, 102):
            server.publish(DIFFS, diff(number, number))
        await asyncio.sleep(1)
        # These two are read while nothing proves them current, and count as one once it does.
        for number in (103, 104):
            server.publish(DIFFS, diff(number, number))
        stop_the_process(30)
        await asyncio.sleep(1)
    assert seen == [(number, 9, True) for number in (100, 101, 102, 104)]
    assert (book.gaps, caplog.text.count("raised")) == (0, 4)


async def test_a_callback_must_be_callable(client):
    with pytest.raises(ConfigError, match="on_event"):
        client.spot.streams.trades("BTCUSDT", on_event=5)
    with pytest.raises(ConfigError, match="on_update"):
        client.usdm.order_book("BTCUSDT", on_update=5)
