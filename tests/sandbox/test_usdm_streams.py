"""USD-M streams, listen keys and budgets, as they are on the wire."""

import asyncio
from decimal import Decimal as D
from itertools import pairwise

import pytest

from binance_async.sandbox import Limits
from tests.sandbox.test_usdm import BTC, order, refusal
from tests.support import shared


async def listen(raw, client):
    key = (await client.usdm.create_listen_key()).listen_key
    return await raw.socket(f"/private/ws/{key}")


@pytest.mark.parametrize(
    ("stream", "route"), [("btcusdt@depth5", "/public"), ("btcusdt@markPrice", "/market")]
)
async def test_a_stream_is_silent_on_every_route_but_its_own(raw, stream, route):
    sockets = {each: await raw.socket(f"{each}/ws/{stream}") for each in ("", "/public", "/market")}

    raw.sandbox.usdm.step()

    assert [each for each, socket in sockets.items() if await socket.drain(4)] == [route]


@pytest.mark.parametrize("busy", [True, False])
async def test_a_book_kept_by_the_pu_rule_matches_the_true_one(raw, client, busy):
    socket = await raw.socket("/public/ws/btcusdt@depth@100ms")
    if busy:
        raw.sandbox.usdm.step(BTC)
    snapshot = await client.usdm.depth(symbol=BTC, limit=1000)
    for _ in range(10):
        await asyncio.sleep(0.15)
        raw.sandbox.usdm.step(BTC)

    events = [event for event in await socket.drain(1) if event["u"] >= snapshot.last_update_id]
    assert events[0]["U"] <= snapshot.last_update_id <= events[0]["u"]
    assert all(b["pu"] == a["u"] < b["U"] - 1 for a, b in pairwise(events))
    levels = dict(snapshot.raw["bids"])
    for event in events:
        levels.update(event["b"])
    true = raw.sandbox.usdm.book(BTC)
    assert sorted(((D(p), D(q)) for p, q in levels.items() if D(q)), reverse=True) == true.bids
    assert events[-1]["u"] == true.last_update_id


async def test_a_stream_connection_takes_ten_messages_a_second(raw):
    for count, cut in ((10, 0), (11, 1)):
        socket = await raw.socket("/market/ws")
        for number in range(count):
            await socket.ws.send_json({"method": "LIST_SUBSCRIPTIONS", "id": number})
        await socket.drain()
        assert raw.sandbox.disconnects["too many messages"] == cut


async def test_market_events_have_the_fields_of_the_samples(raw):
    samples = shared.load("spec/examples/usdm_streams.json")
    names = "btcusdt@aggTrade/btcusdt@kline_1m/btcusdt@ticker/!miniTicker@arr/!markPrice@arr@1s"
    public = await raw.socket("/public/ws/btcusdt@depth/btcusdt@depth10@500ms/!bookTicker")
    market = await raw.socket(f"/market/ws/{names}")

    raw.sandbox.usdm.step(BTC)

    def first(message):
        return message[0] if isinstance(message, list) else message

    events = {e["e"]: e for e in map(first, await public.drain(3) + await market.drain())}
    assert len(events) == 7
    for name, event in events.items():
        assert first(samples[name][0]).keys() <= event.keys(), name


async def test_user_data_tells_the_story_of_a_stop(raw, client):
    socket = await listen(raw, client)
    await client.usdm.set_leverage(symbol=BTC, leverage=5)
    await client.usdm.place_algo_order(**order(type="STOP_MARKET", trigger_price="50100"))

    raw.sandbox.usdm.set_price(BTC, 50_200)

    events = await socket.drain()
    assert [(event["e"], event.get("o", {}).get("X")) for event in events] == [
        ("ACCOUNT_CONFIG_UPDATE", None),
        ("ALGO_UPDATE", "NEW"),
        ("ALGO_UPDATE", "TRIGGERING"),
        ("ORDER_TRADE_UPDATE", "NEW"),
        ("ALGO_UPDATE", "TRIGGERED"),
        ("ACCOUNT_UPDATE", None),
        ("ORDER_TRADE_UPDATE", "FILLED"),
        ("ALGO_UPDATE", "FINISHED"),
    ]
    assert D(events[5]["a"]["P"][0]["pa"]) == 1
    assert D(events[5]["a"]["B"][0]["wb"]) == raw.sandbox.usdm.balance()
    samples = shared.load("spec/examples/usdm_user_data.json")
    for event in events[-2:]:
        trailing_only = {"AP", "cr"}
        assert samples[event["e"]][0]["o"].keys() - trailing_only == event["o"].keys()


async def test_a_listen_key_lasts_an_hour_from_its_last_renewal(raw, client):
    socket, first = await listen(raw, client), await client.usdm.create_listen_key()
    assert await socket.drain(3000) == []
    await client.usdm.keep_alive_listen_key()
    assert await socket.drain(3590) == []

    assert [event["e"] for event in await socket.drain(20)] == ["listenKeyExpired"]
    assert await refusal(client.usdm.keep_alive_listen_key()) == -1125
    assert (await client.usdm.create_listen_key()).listen_key != first.listen_key
    await client.usdm.place_order(**order())
    assert await socket.drain() == []


async def test_faults_lose_and_end_futures_user_data(raw, client):
    socket = await listen(raw, client)
    raw.sandbox.faults.drop_events(1, "user")
    await client.usdm.place_order(**order(price="49000"))
    await client.usdm.cancel_all_orders(symbol=BTC)

    raw.sandbox.faults.terminate_user_streams()

    cancelled, expired = await socket.drain()
    assert (cancelled["o"]["X"], expired["e"]) == ("CANCELED", "listenKeyExpired")


async def test_futures_budgets_are_apart_from_spots_and_fills_refund_nothing(start):
    raw = await start(limits=Limits(usdm_weight=10, usdm_orders=2))
    raw.sandbox.usdm.share_weight()
    await asyncio.sleep(61 - raw.sandbox.now() / 1000 % 60)
    socket = await raw.socket("/ws-fapi/v1")

    replies = [await socket.call("order.place", order(), signed=True) for _ in range(3)]
    raw.sandbox.faults.use_weight(5, on="/fapi/v1/ping")

    assert [reply["status"] for reply in replies] == [200, 200, 429]
    assert (await raw.send("GET", "/fapi/v1/ping")).status == 429
    assert (await raw.public("ping")).headers["X-MBX-USED-WEIGHT-1M"] == "1"
