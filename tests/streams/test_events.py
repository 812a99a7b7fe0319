import asyncio
import pickle
from decimal import Decimal

import pytest

from binance_async import ConfigError
from tests.support import shared
from tests.support.waiting import drain

S = ("BTCUSDT",)
# method, arguments, options, the exchange's name, and which of the published samples it sends
SPOT = [
    ("trades", S, {}, "btcusdt@trade", "trade"),
    ("agg_trades", S, {}, "btcusdt@aggTrade", "aggTrade"),
    ("block_trades", S, {}, "btcusdt@blockTrade", "blockTrade"),
    ("klines", S, {"interval": "1s"}, "btcusdt@kline_1s", "kline"),
    ("klines", S, {"interval": "1M", "time_zone": "+08:00"}, "btcusdt@kline_1M@+08:00", "kline"),
    ("mini_tickers", S, {}, "btcusdt@miniTicker", "24hrMiniTicker"),
    ("tickers", S, {}, "btcusdt@ticker", "24hrTicker"),
    ("rolling_tickers", S, {"window": "1h"}, "btcusdt@ticker_1h", "1hTicker"),
    ("book_tickers", S, {}, "btcusdt@bookTicker", "bookTicker"),
    ("average_prices", S, {}, "btcusdt@avgPrice", "avgPrice"),
    ("reference_prices", S, {}, "btcusdt@referencePrice", "referencePrice"),
    ("depth", S, {}, "btcusdt@depth@100ms", "depthUpdate"),
    ("depth", S, {"speed_ms": 1000}, "btcusdt@depth", "depthUpdate"),
    ("partial_depth", S, {"levels": 5}, "btcusdt@depth5@100ms", "partialDepth"),
    ("all_mini_tickers", (), {}, "!miniTicker@arr", "24hrMiniTicker"),
    ("all_rolling_tickers", (), {"window": "1h"}, "!ticker_1h@arr", "1hTicker"),
]
PUBLIC = [
    ("book_tickers", S, {}, "btcusdt@bookTicker", "bookTicker"),
    ("all_book_tickers", (), {}, "!bookTicker", "bookTicker"),
    ("depth", S, {"speed_ms": 250}, "btcusdt@depth", "depthUpdate"),
    ("rpi_depth", S, {}, "btcusdt@rpiDepth@500ms", "depthUpdate"),
    ("partial_depth", S, {"speed_ms": 500}, "btcusdt@depth20@500ms", "depthUpdate"),
]
MARKET = [
    ("agg_trades", S, {}, "btcusdt@aggTrade", "aggTrade"),
    ("klines", S, {"interval": "1m"}, "btcusdt@kline_1m", "kline"),
    (
        "continuous_klines",
        S,
        {"interval": "1m"},
        "btcusdt_perpetual@continuousKline_1m",
        "continuous_kline",
    ),
    ("mark_prices", S, {}, "btcusdt@markPrice@1s", "markPriceUpdate"),
    ("all_mark_prices", (), {"speed_ms": 3000}, "!markPrice@arr", "markPriceUpdate"),
    ("mini_tickers", S, {}, "btcusdt@miniTicker", "24hrMiniTicker"),
    ("all_mini_tickers", (), {}, "!miniTicker@arr", "24hrMiniTicker"),
    ("tickers", S, {}, "btcusdt@ticker", "24hrTicker"),
    ("all_tickers", (), {}, "!ticker@arr", "24hrTicker"),
    ("liquidations", S, {}, "btcusdt@forceOrder", "forceOrder"),
    ("all_liquidations", (), {}, "!forceOrder@arr", "forceOrder"),
    ("composite_indexes", S, {}, "btcusdt@compositeIndex", "compositeIndex"),
    ("asset_indexes", (), {}, "!assetIndex@arr", "assetIndexUpdate"),
    ("contract_info", (), {}, "!contractInfo", "contractInfo"),
    ("trading_sessions", (), {}, "tradingSession", "EquityUpdate"),
]
C, PAIR, MINUTE = ("BTCUSD_PERP",), ("BTCUSD",), {"interval": "1m"}
COINM = [
    ("agg_trades", C, {}, "btcusd_perp@aggTrade", "aggTrade"),
    ("book_tickers", C, {}, "btcusd_perp@bookTicker", "bookTicker"),
    ("depth", C, {}, "btcusd_perp@depth@100ms", "depthUpdate"),
    ("partial_depth", C, {"speed_ms": 500}, "btcusd_perp@depth20@500ms", "depthUpdate"),
    ("klines", C, MINUTE, "btcusd_perp@kline_1m", "kline"),
    ("continuous_klines", PAIR, MINUTE, "btcusd_perpetual@continuousKline_1m", "continuous_kline"),
    ("mark_price_klines", C, MINUTE, "btcusd_perp@markPriceKline_1m", "markPrice_kline"),
    ("index_price_klines", PAIR, MINUTE, "btcusd@indexPriceKline_1m", "indexPrice_kline"),
    ("index_prices", PAIR, {}, "btcusd@indexPrice@1s", "indexPriceUpdate"),
    ("mark_prices", C, {}, "btcusd_perp@markPrice@1s", "markPriceUpdate"),
    ("pair_mark_prices", PAIR, {"speed_ms": 3000}, "btcusd@markPrice", "markPriceUpdate"),
    ("mini_tickers", C, {}, "btcusd_perp@miniTicker", "24hrMiniTicker"),
    ("tickers", C, {}, "btcusd_perp@ticker", "24hrTicker"),
    ("liquidations", C, {}, "btcusd_perp@forceOrder", "forceOrder"),
    ("all_book_tickers", (), {}, "!bookTicker", "bookTicker"),
    ("all_mini_tickers", (), {}, "!miniTicker@arr", "24hrMiniTicker"),
    ("all_tickers", (), {}, "!ticker@arr", "24hrTicker"),
    ("all_liquidations", (), {}, "!forceOrder@arr", "forceOrder"),
    ("contract_info", (), {}, "!contractInfo", "contractInfo"),
]
CASES = [
    pytest.param(product, route, *case, id=f"{product} {case[3]}")
    for product, route, cases in (
        ("spot", "", SPOT),
        ("usdm", "/public", PUBLIC),
        ("usdm", "/market", MARKET),
        ("coinm", "", COINM),
    )
    for case in cases
]
FIELDS = ("product", "route", "method", "arguments", "options", "name", "sample")
# Keys that the exchange says to ignore, that repeat another, or that only `raw` has.
UNNAMED = {"e", "M", "ps", "o.ps", "k.B", "k.s"}


@pytest.mark.parametrize(FIELDS, CASES)
async def test_each_stream_has_its_name_and_route(
    server, scripted_client, product, route, method, arguments, options, name, sample
):
    async with getattr(getattr(scripted_client, product).streams, method)(*arguments, **options):
        assert [(peer.path, peer.names) for peer in server.peers] == [(f"{route}/stream", {name})]


@pytest.mark.parametrize(FIELDS, CASES)
async def test_each_field_of_the_published_sample_is_readable(
    server, scripted_client, product, route, method, arguments, options, name, sample
):
    raw = shared.load(f"spec/examples/{product}_streams.json")[sample][0]
    raw = raw[0] if isinstance(raw, list) else raw
    many = ("@arr" in name and "force" not in name) or method == "pair_mark_prices"
    async with getattr(scripted_client, product).streams.subscribe(name) as stream:
        server.publish(name, [raw] if many else raw)
        (item,) = await drain(stream)
    (event,) = item if many else [item]
    assert event.raw == raw
    assert pickle.loads(pickle.dumps(event)) == event
    assert "unreadable" not in repr(event)
    keys = {key for key, value in raw.items() if not isinstance(value, dict)}
    keys |= {f"{key}.{inner}" for key in raw.keys() - keys for inner in raw[key]}
    named = {key for names in event._keys.values() for key in names}
    spared = {"s", "U", "pu"} if method == "partial_depth" else set()
    assert keys - named <= UNNAMED | spared | (set() if name.startswith("!") else {"st"})


async def test_the_sandbox_feeds_every_spot_stream(sandbox, client):
    cases = [case for case in SPOT if case[0] != "block_trades"]
    streams = [getattr(client.spot.streams, case[0])(*case[1], **case[2]) for case in cases]
    await asyncio.gather(*(stream.__aenter__() for stream in streams))
    sandbox.set_price("BTCUSDT", "51000")
    await asyncio.sleep(3)
    for stream in streams:
        item = await asyncio.wait_for(anext(stream), 1)
        assert (item[0] if isinstance(item, list) else item).symbol == "BTCUSDT"
    assert client.stats().malformed_frames == client.stats().unknown_events == 0


async def test_one_usdm_reader_spans_both_routes(server, scripted_client):
    names = "BTCUSDT@bookTicker", "BTCUSDT@novelty"
    async with scripted_client.usdm.streams.subscribe(*names) as stream:
        server.publish("btcusdt@bookTicker", {"u": 1, "b": "1.10", "a": "2"})
        assert (await anext(stream)).bid_price == Decimal("1.10")
        server.publish("btcusdt@novelty", {"e": "novelty", "x": 1})
        event = await anext(stream)
        assert (event.stream, event.event_type, event.raw["x"]) == ("btcusdt@novelty", "novelty", 1)
        assert {peer.path for peer in server.peers} == {"/public/stream", "/market/stream"}


async def test_the_sandbox_feeds_usdm_streams_on_both_routes(sandbox, client):
    unmodelled = ("rpi", "continuous", "liquidations", "index", "contract", "sessions")
    cases = [case for case in PUBLIC + MARKET if not any(word in case[0] for word in unmodelled)]
    streams = [getattr(client.usdm.streams, case[0])(*case[1], **case[2]) for case in cases]
    await asyncio.gather(*(stream.__aenter__() for stream in streams))
    sandbox.usdm.set_price("BTCUSDT", "51000")
    await asyncio.sleep(4)
    for stream in streams:
        item = await asyncio.wait_for(anext(stream), 1)
        assert (item[0] if isinstance(item, list) else item).symbol == "BTCUSDT"
    assert client.stats().malformed_frames == client.stats().unknown_events == 0


async def test_usdm_trades_come_by_the_public_route(sandbox, client):
    streams = client.usdm.streams
    async with streams.trades("BTCUSDT") as typed, streams.subscribe("btcusdt@trade") as named:
        sandbox.usdm.trade("BTCUSDT", "BUY", "0.002")
        (trade,) = await drain(typed)
        assert (trade.quantity, await drain(named)) == (Decimal("0.002"), [trade])


async def test_an_unknown_name_takes_the_route_that_it_is_given(server, scripted_client):
    streams = scripted_client.usdm.streams
    async with streams.subscribe("a@novelty"), streams.subscribe("a@novelty", route="/public") as s:
        await s.add("b@novelty")
        assert {peer.path: peer.names for peer in server.peers} == {
            "/market/stream": {"a@novelty"},
            "/public/stream": {"a@novelty", "b@novelty"},
        }
    with pytest.raises(ConfigError, match="route"):
        streams.subscribe("a@novelty", route="/private")


@pytest.mark.parametrize(
    "method", ["all_mini_tickers", "all_tickers", "all_book_tickers", "all_mark_prices"]
)
async def test_coin_margined_rows_are_marked(sandbox, client, method):
    sandbox.usdm.include_coinm_rows()
    async with getattr(client.usdm.streams, method)() as stream:
        sandbox.usdm.set_price("BTCUSDT", "51000")
        await asyncio.sleep(6)
        items = await drain(stream, quiet=0.01)
    rows = [row for item in items for row in (item if isinstance(item, list) else [item])]
    types = {row.symbol: row.symbol_type for row in rows}
    assert (types["BTCUSDT"], types["BTCUSD_PERP"]) == (1, 2)
