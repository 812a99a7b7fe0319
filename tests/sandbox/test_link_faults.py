"""Faults that leave a connection up: slow links, muted streams, a firewall and junk replies."""

import asyncio
import gzip

import pytest

from binance_async import ConfigError
from tests.sandbox.raw import order

TRADES = "btcusdt@trade"
SUBSCRIBE = "userDataStream.subscribe.signature"
HUNDRED_BYTES = '"' + "x" * 96 + '"'  # With its frame's header.


async def test_a_slow_link_holds_replies_behind_the_events(raw, sandbox):
    socket, loop = await raw.socket(f"/ws/{TRADES}"), asyncio.get_running_loop()
    sandbox.faults.throttle_sockets(100)
    healthy = await raw.socket(f"/ws/{TRADES}")
    for _ in range(10):
        sandbox.publish(TRADES, HUNDRED_BYTES)
    start = loop.time()

    assert len(await healthy.drain(0.5)) == 10
    assert len(await socket.drain(3)) == 3
    await socket.call("LIST_SUBSCRIPTIONS")
    assert 10 < loop.time() - start < 11


async def test_a_slow_link_can_spread_to_new_sockets_and_loses_nothing(raw, sandbox):
    sandbox.faults.throttle_sockets(1, "streams", new_too=True)
    socket = await raw.socket(f"/ws/{TRADES}")
    for number in range(3):
        sandbox.publish(TRADES, {"n": number})

    assert (await (await raw.socket()).call("ping"))["status"] == 200
    assert await socket.drain(5) == []
    sandbox.faults.clear()
    assert await socket.drain() == [{"n": 0}, {"n": 1}, {"n": 2}]


@pytest.mark.parametrize("sticky", [False, True])
async def test_a_muted_stream_returns_on_a_new_subscription_unless_sticky(raw, sandbox, sticky):
    socket = await raw.socket(f"/ws/{TRADES}/ethusdt@trade")

    async def heard():
        for name in (TRADES, "ethusdt@trade"):
            sandbox.publish(name, {"on": name[:3]})
        return [event["on"] for event in await socket.drain()]

    sandbox.faults.mute(TRADES, sticky=sticky)
    assert await heard() == ["eth"]
    await socket.call("SUBSCRIBE", [TRADES])
    assert await heard() == (["eth"] if sticky else ["btc", "eth"])
    sandbox.faults.unmute()
    assert await heard() == ["btc", "eth"]


@pytest.mark.parametrize("sticky", [False, True])
async def test_user_data_is_muted_on_subscriptions_and_listen_keys(raw, sandbox, sticky):
    key = (await raw.send("POST", "/fapi/v1/listenKey")).body["listenKey"]

    async def connect():
        api = await raw.socket()
        await api.call(SUBSCRIBE, signed=True)
        return [api, await raw.socket(f"/private/ws?listenKey={key}")]

    old = await connect()
    sandbox.faults.mute("user", sticky=sticky)
    new = await connect()
    sandbox.publish("user", {"e": "spot"})
    sandbox.usdm.publish("user", {"e": "futures"})

    assert [len(await each.drain()) for each in old + new] == [0, 0, not sticky, not sticky]
    assert (await old[0].call("ping"))["status"] == 200


async def test_a_firewall_blocks_rest_and_handshakes_for_a_while(raw, sandbox):
    socket = await raw.socket()
    sandbox.faults.firewall(10)

    page = await raw.signed("POST order", **order())
    with pytest.raises(Exception, match="403"):
        await raw.socket()

    assert (page.status, page.body[:6], sandbox.orders) == (403, "<html>", [])
    assert sandbox.status_counts[403] == 2
    assert (await socket.call("ping"))["status"] == 200
    await asyncio.sleep(10.1)
    assert (await raw.public("ping")).status == 200


@pytest.mark.parametrize("executed", [True, False])
@pytest.mark.parametrize(("status", "field"), [(200, "result"), (499, "error")])
async def test_junk_takes_the_place_of_a_reply(raw, sandbox, executed, status, field):
    body = {"message": "maintenance"}
    sandbox.faults.junk_next(status, body, {"Retry-After": "9"}, executed=executed, count=2)

    answer = await raw.signed("POST order", **order())
    reply = await (await raw.socket()).call("order.place", order(), signed=True)

    assert (answer.status, answer.body, answer.headers["Retry-After"]) == (status, body, "9")
    assert reply == {"id": 1, "status": status, field: body}
    assert len(sandbox.orders) == 2 * executed


async def test_junk_bytes_go_out_as_they_are(raw, sandbox):
    sandbox.faults.junk_next(200, gzip.compress(b"zipped"), {"Content-Encoding": "gzip"})

    assert (await raw.public("ping")).body == "zipped"


async def test_an_edited_reply_changes_nothing_that_was_executed(raw, sandbox):
    sandbox.faults.edit_next_reply(lambda placed: [placed["price"]])

    assert await raw.place(price="40000") == ["40000.00000000"]
    assert len(sandbox.orders) == 1


@pytest.mark.parametrize("past", [True, False])
async def test_a_late_execution_can_outlive_its_recv_window(raw, sandbox, past):
    sandbox.faults.execute_late(20, past_recv_window=past)

    assert (await raw.signed("POST order", **order())).code == -1007
    await asyncio.sleep(19)
    assert sandbox.orders == []
    await asyncio.sleep(2)
    assert len(sandbox.orders) == past


async def test_a_changed_weight_is_charged_even_where_success_was_free(raw, sandbox):
    await asyncio.sleep(61 - sandbox.now() / 1000 % 60)
    sandbox.faults.set_weight(7, on="order.place")

    async def used():
        return (await raw.signed("POST order", **order())).headers["X-MBX-USED-WEIGHT-1M"]

    assert [await used(), await used()] == ["7", "14"]
    sandbox.faults.clear()
    assert await used() == "14"


@pytest.mark.parametrize(
    ("mistake", "named"),
    [
        (lambda faults: faults.throttle_sockets(0), "bytes_per_second"),
        (lambda faults: faults.mute(None), "stream"),
        (lambda faults: faults.firewall(-1), "seconds"),
        (lambda faults: faults.junk_next(99), "status"),
        (lambda faults: faults.junk_next(body=object()), "JSON"),
        (lambda faults: faults.edit_next_reply([]), "change"),
        (lambda faults: faults.set_weight(1, on="order.plaice"), "no operation"),
        (lambda faults: faults.use_weight(1, transport="fix"), "transport"),
    ],
)
async def test_a_mistaken_fault_is_refused_by_name(sandbox, mistake, named):
    with pytest.raises(ConfigError, match=named):
        mistake(sandbox.faults)
