import asyncio
import pickle
import struct
import tracemalloc
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal

import orjson
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from binance_async import Client, ConfigError, StreamError, Venue
from binance_async.core.reply_models.packed import LEVEL, PackedLevels
from binance_async.live.books.packed_side import PackedSide
from binance_async.live.books.side import BookSide
from binance_async.transport.sbe import decode
from tests.books.test_sandbox_books import matches, move
from tests.streams.scripted import trade
from tests.support import shared
from tests.support.waiting import drain, until

METHODS = {"trade": "trades", "bestBidAsk": "book_tickers", "depth20": "partial_depth"}


def frame(template, root, *groups):
    return struct.pack("<4H", len(root), template, 1, 0) + root + b"".join(groups) + b"\x07BTCUSDT"


LEVELS = struct.pack("<HH4q", 16, 2, 900, 1, 800, 0)
TWO_TRADES = struct.pack("<HIqqqBqqqB", 25, 2, 7, 150, 2, 1, 8, 151, 3, 0)
FRAMES = [
    frame(10000, struct.pack("<qqbb", 2, 1, -2, 0), TWO_TRADES),
    frame(10001, struct.pack("<qqbb4q", 2, 5, -2, 0, 900, 1, -(2**63), -(2**63))),
    frame(10002, struct.pack("<qqbb", 2, 5, -2, 0), LEVELS, LEVELS),
    frame(10003, struct.pack("<qqqbb", 2, 4, 5, -2, 0), LEVELS, LEVELS),
]


@pytest.fixture
async def client(sandbox):
    async with sandbox.client(key="ed25519") as client:
        yield client


@pytest.mark.parametrize("method", ["trades", "book_tickers", "depth", "partial_depth"])
async def test_both_feeds_give_the_same_models(backend, sandbox, client, method):
    open_stream = getattr(client.spot.streams, method)
    async with open_stream("BTCUSDT") as text, open_stream("btcusdt", sbe=True) as binary:
        sandbox.trade("BTCUSDT", "BUY", "0.001")
        (expected,), (event,) = await drain(text), await drain(binary)
    assert type(event) is type(expected)
    for name in {"symbol", *expected._keys} - {"event_time"}:
        assert repr(getattr(event, name)) == repr(getattr(expected, name))
    assert abs(event.event_time.timestamp() - sandbox.now() / 1000) < 3
    times = {"E": 0, "T": 0}
    assert orjson.loads(orjson.dumps(event.raw)) | times == expected.raw | times
    assert pickle.loads(pickle.dumps(event)) == event


async def test_the_published_frames_give_their_values(sandbox, client):
    for sample in shared.load("spec/examples/sbe_streams.json")["frames"]:
        expected, kind = sample["expected"], sample["stream"].partition("@")[2]
        open_stream = getattr(client.spot.streams, METHODS.get(kind, kind))
        async with open_stream(expected["symbol"], sbe=True) as stream:
            await asyncio.sleep(2)
            sandbox.publish(sample["stream"], bytes.fromhex(sample["hex"]))
            events = await drain(stream)
        first = events[0]
        assert (first.symbol, first.raw["E"]) == (expected["symbol"], expected["eventTime"])
        if kind == "trade":
            assert [(e.trade_id, e.price, e.quantity, e.is_buyer_maker) for e in events] == [
                (row["id"], Decimal(row["price"]), Decimal(row["qty"]), row["isBuyerMaker"])
                for row in expected["trades"]
            ]
            continue
        last_id = expected.get("bookUpdateId") or expected["lastBookUpdateId"]
        assert first.last_update_id == last_id
        if kind == "bestBidAsk":
            top = [Decimal(expected[key]) for key in ("bidPrice", "bidQty", "askPrice", "askQty")]
            assert [first.bid_price, first.bid_qty, first.ask_price, first.ask_qty] == top
        else:
            for side in ("bids", "asks"):
                assert getattr(first, side) == [tuple(map(Decimal, row)) for row in expected[side]]


@pytest.mark.parametrize(
    ("fault", "arguments", "gaps"),
    [
        ("clear", (), 0),
        ("server_shutdown", (), 0),
        ("cut_sockets", (), 1),
        ("drop_events", (), 1),
        ("mute", ("btcusdt@depth",), 1),
        ("throttle_sockets", (20,), 1),
    ],
)
async def test_a_book_recovers_as_on_json(sandbox, client, fault, arguments, gaps):
    async with client.spot.order_book("BTCUSDT", sbe=True) as book:
        await move(sandbox, 4)
        getattr(sandbox.faults, fault)(*arguments)
        await move(sandbox, 52)
        sandbox.step("BTCUSDT")
        await asyncio.sleep(0.03)
        assert matches(book, sandbox.book("BTCUSDT"))
        assert book.best_bid[0].as_tuple().exponent == -8
    assert book.gaps == gaps


async def test_trades_are_backfilled(sandbox, client):
    async with client.spot.streams.trades("BTCUSDT", sbe=True, backfill=True) as stream:
        for step in range(3):
            if step == 1:
                sandbox.faults.cut_sockets()
            sandbox.trade("BTCUSDT", "BUY", "0.001")
            await asyncio.sleep(3)
        events = await drain(stream)
    assert [each.backfilled for each in events] == [False, True, False]
    assert [each.trade_id - events[0].trade_id for each in events] == [0, 1, 2]


async def test_every_cut_frame_is_counted_and_the_stream_goes_on(backend, sandbox, client):
    cuts = [whole[:size] for whole in FRAMES for size in range(len(whole))]
    unknown = frame(10099, b"")
    async with client.spot.streams.trades("BTCUSDT", sbe=True) as stream:
        for data in (*cuts, "{", "[]", unknown, FRAMES[0]):
            sandbox.publish("btcusdt@trade", data)
        events = await drain(stream)
    assert [(each.trade_id, str(each.price)) for each in events] == [(7, "1.50"), (8, "1.51")]
    stats = client.stats()
    assert (stats.malformed_frames, stats.unknown_events, stats.gaps) == (len(cuts) + 2, 1, 0)


# Where each frame says how long its root, its entries, its groups and its symbol are.
LENGTHS = [
    [0, 1, *range(26, 32), -8],
    [0, 1, -8],
    [0, 1, *range(26, 30), *range(62, 66), -8],
    [0, 1, *range(34, 38), *range(70, 74), -8],
]


@settings(max_examples=300)
@given(st.integers(0, 3), st.data())
def test_a_frame_with_a_wrong_length_is_malformed_in_bounded_memory(which, data):
    damaged = bytearray(FRAMES[which])
    damaged[data.draw(st.sampled_from(LENGTHS[which]))] ^= data.draw(st.integers(1, 255))
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match=r"fit|short"):
            decode(bytes(damaged))
        assert tracemalloc.get_traced_memory()[1] < 50_000
    finally:
        tracemalloc.stop()


@settings(max_examples=300)
@given(st.sampled_from(FRAMES), st.dictionaries(st.integers(0, 60), st.integers(0, 255)))
def test_any_damage_gives_events_that_can_be_shown_or_a_value_error(whole, changes):
    damaged = bytes(changes.get(place, byte) for place, byte in enumerate(whole))
    decoded = None
    with suppress(ValueError):
        decoded = decode(damaged)
    events = decoded[1] if decoded else ()
    assert len(repr(events)) + sum(len(orjson.dumps(e[2].raw)) for e in events) < 50 * len(whole)


@given(st.sampled_from([1, -1]), st.lists(st.tuples(st.integers(1, 12), st.integers(0, 2))))
def test_a_packed_side_agrees_with_one_of_text(sign, rows):
    start = [("0.05", "1.0"), ("0.060", "0.000000000001"), ("0.07", "2")]
    packed, text = PackedSide(sign, start, 3), BookSide(sign, start, 3)
    levels = PackedLevels((b"".join(LEVEL.pack(*row) for row in rows), -2, 1))
    packed.apply(levels)
    text.apply(levels.rows())
    assert list(packed.levels()) == list(text.levels())


async def test_another_schema_ends_the_stream(sandbox, client):
    async with client.spot.streams.trades("BTCUSDT", sbe=True) as stream:
        for _ in range(100):
            sandbox.publish("btcusdt@trade", FRAMES[0][:4] + b"\x02" + FRAMES[0][5:])
        with pytest.raises(StreamError, match="schema 2"):
            await anext(stream)


async def test_only_the_api_key_is_needed_and_a_revoked_one_is_named(sandbox):
    async with sandbox.client(key="ed25519", private_key=None) as client:
        async with client.spot.order_book("BTCUSDT", sbe=True) as book:
            assert book.spread > 0
        await until(lambda: not sandbox.connections)
        sandbox.revoke_key()
        with pytest.raises(ConfigError, match=r"401.*Ed25519"):
            await client.spot.order_book("BTCUSDT", sbe=True).__aenter__()


@pytest.mark.parametrize(
    "options", [{"key": "hmac"}, {"api_secret": None}, {"api_secret": None, "api_key": None}]
)
async def test_another_kind_of_key_is_a_clear_error(backend, sandbox, options):
    async with sandbox.client(**options) as client:
        with pytest.raises(ConfigError, match="Ed25519"):
            await client.spot.streams.trades("BTCUSDT", sbe=True).__aenter__()


async def test_a_venue_without_sbe_is_a_clear_error(server, scripted_client):
    venue = scripted_client.venue
    async with Client(api_key="key", venue=replace(Venue.US, _origin=venue._origin)) as client:
        with pytest.raises(ConfigError, match="no SBE"):
            await client.spot.order_book("BTCUSDT", sbe=True).__aenter__()
    async with Client(api_key="key", venue=venue) as client:
        stream = await client.spot.streams.trades("BTCUSDT", sbe=True).__aenter__()
        server.publish("btcusdt@trade", trade(1))
        with pytest.raises(StreamError, match="no SBE"):
            await anext(stream)


async def test_options_that_sbe_lacks_are_refused(client):
    streams = client.spot.streams
    for mistake in (
        lambda: streams.depth("BTCUSDT", sbe=True, speed_ms=1000),
        lambda: streams.partial_depth("BTCUSDT", sbe=True, levels=5),
        lambda: streams.trades("BTCUSDT", sbe="yes"),
    ):
        with pytest.raises(ConfigError):
            mistake()
