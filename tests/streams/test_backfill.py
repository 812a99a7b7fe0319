import asyncio
from datetime import timedelta
from itertools import pairwise

import pytest

from tests.streams.scripted import trade
from tests.support.waiting import drain


def buy(sandbox, count):
    for _ in range(count):
        sandbox.trade("BTCUSDT", "BUY", "0.0001")


def outage(sandbox, seconds):
    sandbox.faults.refuse_connections(seconds, "streams")
    sandbox.faults.cut_sockets("streams")


@pytest.mark.parametrize("kind", ["trades", "agg_trades"])
@pytest.mark.parametrize(("before", "after"), [(3, 3), (0, 3), (3, 0), (0, 0)])
async def test_an_outage_is_filled_in_order(sandbox, client, kind, before, after):
    buy(sandbox, 2)
    await asyncio.sleep(1)
    async with getattr(client.spot.streams, kind)("BTCUSDT", backfill=True) as stream:
        await asyncio.sleep(1)
        buy(sandbox, before)
        await asyncio.sleep(1)
        outage(sandbox, 3)
        buy(sandbox, 20)
        await asyncio.sleep(30)
        buy(sandbox, after)
        events = await drain(stream)
    assert [each.backfilled for each in events] == [False] * before + [True] * 20 + [False] * after
    rows = (await client.spot.agg_trades(symbol="BTCUSDT"))[-len(events) :]
    key = "t" if kind == "trades" else "a"
    assert [each.raw[key] for each in events] == [row.raw[key.replace("t", "f")] for row in rows]
    assert [(each.symbol, each.price, each.quantity, each.time) for each in events] == [
        ("BTCUSDT", row.price, row.quantity, row.time) for row in rows
    ]
    assert stream.gaps == 1


async def test_pages_join_a_busy_stream_and_fit_a_small_queue(sandbox, client):
    async with client.spot.streams.trades("BTCUSDT", backfill=True, max_queue=200) as stream:
        reader = asyncio.create_task(drain(stream, quiet=20))
        buy(sandbox, 1)
        await asyncio.sleep(1)
        outage(sandbox, 1)
        buy(sandbox, 2100)
        sandbox.faults.latency(0.3, inbound=0.2)
        for step in range(100):
            buy(sandbox, 1)
            await asyncio.sleep(0.1)
            if step == 30:
                outage(sandbox, 1)
        numbers = [each.trade_id for each in await reader]
    (last,) = await client.spot.historical_trades(symbol="BTCUSDT", limit=1)
    assert numbers == list(range(numbers[0], last.id + 1))
    assert len(numbers) >= 2201
    assert stream.dropped == 0


async def test_events_lost_on_a_live_connection_are_fetched_too(sandbox, client):
    async with client.spot.streams.trades("BTCUSDT", backfill=True) as stream:
        buy(sandbox, 1)
        sandbox.faults.drop_events(2)
        buy(sandbox, 4)
        numbers = [each.trade_id for each in await drain(stream)]
    assert numbers == list(range(numbers[0], numbers[0] + 5))


@pytest.mark.parametrize("zone", [None, "+08:00"])
@pytest.mark.parametrize("before", [0, 70])
async def test_each_closed_candle_comes_once(sandbox, client, before, zone):
    streams, opened = client.spot.streams, sandbox.now()
    async with streams.klines("BTCUSDT", interval="1m", time_zone=zone, backfill=True) as stream:
        await asyncio.sleep(before)
        outage(sandbox, 200)
        for _ in range(6):
            buy(sandbox, 1)
            await asyncio.sleep(60)
        closed = [each for each in await drain(stream) if each.is_closed]
    assert closed[0].open_time.timestamp() * 1000 <= opened + 100
    assert {b.open_time - a.open_time for a, b in pairwise(closed)} == {timedelta(minutes=1)}
    assert 3 <= sum(each.backfilled for each in closed) < len(closed)
    rows = await client.spot.klines(symbol="BTCUSDT", interval="1m", start_time=closed[0].open_time)
    for event, row in zip(closed, rows, strict=False):
        assert all(getattr(event, field) == getattr(row, field) for field in row._keys)


@pytest.mark.parametrize("clock", ["never read", "out of date"])
async def test_a_clock_that_is_ahead_closes_no_candle_early(sandbox, client, clock):
    if clock == "out of date":
        await client.spot.ping()
    sandbox.faults.skew_clock(-90)
    async with client.spot.streams.klines("BTCUSDT", interval="1m", backfill=True) as stream:
        await asyncio.sleep(190 - sandbox.now() / 1000 % 60)
        for _ in range(2):
            buy(sandbox, 1)
            await asyncio.sleep(5)
            outage(sandbox, 0)
            await asyncio.sleep(5)
        await asyncio.sleep(40)
        closed = [each for each in await drain(stream) if each.is_closed]
    assert [each.trade_count for each in closed[-2:]] == [0, 2]


async def test_trades_that_rest_no_longer_has_are_a_second_gap(server, scripted_client):
    def aggregate(number):
        return {"e": "aggTrade", "a": number, "p": "1", "q": "2", "T": number}

    gaps, server.aggregates = [], [aggregate(number) for number in (4, 5, 6)]
    streams = scripted_client.usdm.streams
    async with streams.agg_trades("BTCUSDT", backfill=True, on_gap=gaps.append) as stream:
        for number in (1, 6):
            server.publish("btcusdt@aggTrade", aggregate(number))
        assert [each.agg_trade_id for each in await drain(stream)] == [1, 4, 5, 6]
    assert ["the backfill failed" in gap.reason for gap in gaps] == [False, True]


async def test_a_failed_backfill_is_a_gap_and_the_stream_goes_on(sandbox, client):
    gaps = []
    async with client.spot.streams.trades("BTCUSDT", backfill=True, on_gap=gaps.append) as stream:
        buy(sandbox, 1)
        sandbox.faults.fail_next(400, -1100, count=100, on="GET /api/v3/historicalTrades")
        sandbox.faults.drop_events(2)
        buy(sandbox, 4)
        numbers = [each.trade_id for each in await drain(stream)]
    assert [number - numbers[0] for number in numbers] == [0, 3, 4]
    assert "the backfill failed" in gaps[-1].reason


async def test_a_hole_that_rest_cannot_fill_is_a_gap(sandbox, client):
    gaps = []
    async with client.spot.streams.trades("BTCUSDT", backfill=True, on_gap=gaps.append) as stream:
        for number in (9000, 9005):
            sandbox.publish("btcusdt@trade", trade(number))
        assert [each.trade_id for each in await drain(stream, quiet=10)] == [9000, 9005]
    assert "does not have" in gaps[-1].reason


async def test_usdm_outages_are_filled_too(sandbox, client):
    streams = client.usdm.streams
    async with (
        streams.agg_trades("BTCUSDT", backfill=True) as trades,
        streams.klines("BTCUSDT", interval="1m", backfill=True) as candles,
    ):
        for step in range(8):
            sandbox.usdm.trade("BTCUSDT", "BUY", "0.002")
            await asyncio.sleep(30)
            if step == 1:
                outage(sandbox, 130)
        numbers = [each.agg_trade_id for each in await drain(trades)]
        closed = [each for each in await drain(candles) if each.is_closed]
    assert numbers == list(range(numbers[0], numbers[0] + 8))
    assert {b.open_time - a.open_time for a, b in pairwise(closed)} == {timedelta(minutes=1)}
    assert sum(each.backfilled for each in closed) >= 2


async def test_continuous_klines_are_filled_from_their_own_endpoint(server, scripted_client):
    def candle(minute):
        start = 3_600_000 + minute * 60_000  # A time of 0 would stand for "none".
        times = {"t": start, "T": start + 59_999}
        return {"e": "continuous_kline", "k": {**times, "x": True}}

    server.candles = [[3_660_000, "1", "3", "1", "2", "5", 3_719_999, "9", 4, "2", "3", "0"]]
    streams = scripted_client.usdm.streams
    options = {"interval": "1m", "contract_type": "NEXT_QUARTER", "backfill": True}
    async with streams.continuous_klines("btcusdt", **options) as stream:
        for minute in (0, 2):
            server.publish("btcusdt_next_quarter@continuousKline_1m", candle(minute))
        events = await drain(stream)
    assert [each.open_time.minute for each in events] == [0, 1, 2]
    assert (events[1].pair, events[1].contract_type, events[1].close) == (
        "BTCUSDT",
        "NEXT_QUARTER",
        2,
    )
    assert server.candle_query.items() >= {"pair": "BTCUSDT", "startTime": "3660000"}.items()


async def test_candles_are_filled_in_microseconds_too(sandbox):
    async with (
        sandbox.client(microseconds=True) as client,
        client.spot.streams.klines("BTCUSDT", interval="1m", backfill=True) as stream,
    ):
        await asyncio.sleep(70)
        outage(sandbox, 130)
        await asyncio.sleep(240)
        closed = [each for each in await drain(stream) if each.is_closed]
    assert {b.open_time - a.open_time for a, b in pairwise(closed)} == {timedelta(minutes=1)}
    assert (stream.gaps, closed[-1].backfilled) == (1, False)
