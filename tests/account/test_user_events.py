"""Account streams, on spot and futures alike."""

import asyncio
import logging
from itertools import count

import pytest

from binance_async import AuthError, Banned, Client, ConfigError, Overflow, StreamError
from binance_async.spot import AccountPosition, ExecutionReport, StreamTerminated, UserEvent
from tests.account.tools import calls
from tests.support.waiting import drain, until


def tick(desk, number):
    desk.exchange.publish("user", {"e": "tick", "E": desk.sandbox.now(), "n": number})


def ticks(events):
    return [event.raw["n"] for event in events if event.event_type == "tick"]


@pytest.mark.parametrize("key", ["hmac", "rsa", "ed25519"])
async def test_every_kind_of_key_gets_typed_events(backend, sandbox, key):
    async with sandbox.client(key=key) as client, client.spot.user_events() as stream:
        order = await client.spot.place_order(
            symbol="BTCUSDT", side="BUY", type="MARKET", quantity="0.001"
        )
        new, trade, position = await drain(stream)

    assert (type(new), type(position)) == (ExecutionReport, AccountPosition)
    assert (new.order_id, new.status, new.trade_id) == (order.order_id, "NEW", None)
    assert (trade.trade_id, trade.last_price) == (order.fills[0].trade_id, order.fills[0].price)
    assert {balance.asset for balance in position.balances} == {"BTC", "USDT"}


async def test_futures_events_come_by_the_private_route(backend, usdm):
    async with usdm.api.user_events() as stream:
        order = await usdm.market()
        events = {event.event_type: event for event in await drain(stream)}
        (connection,) = usdm.sandbox.connections

    assert connection.path == "/private/ws"
    assert events["ORDER_TRADE_UPDATE"].order_id == order.order_id
    assert events["ACCOUNT_UPDATE"].positions[0].position_amt == order.orig_qty
    assert usdm.client.stats().unknown_events == 0


async def test_a_skewed_clock_does_not_stop_the_subscription(spot):
    spot.sandbox.faults.skew_clock(-30)
    async with spot.api.user_events():
        assert [call.status for call in calls(spot.sandbox, "subscribe.signature")] == [200]


async def test_readers_share_one_subscription_that_ends_with_the_last(desk):
    async with desk.api.user_events() as first:
        async with getattr(desk.client.with_options(timeout=3), desk.product).user_events() as also:
            tick(desk, 1)
            assert ticks(await drain(also)) == [1]
            assert len(desk.sandbox.connections) == 1
        tick(desk, 2)
        assert ticks(await drain(first)) == [1, 2]
    await until(lambda: not desk.sandbox.connections)
    async with desk.api.user_events() as again:
        tick(desk, 3)
        assert ticks(await drain(again)) == [3]


@pytest.mark.parametrize("fault", ["cut_sockets", "silence_sockets", "terminate_user_streams"])
async def test_a_stream_that_stops_is_replaced_and_the_gap_reported(desk, fault):
    gaps = []
    async with desk.api.user_events(on_gap=gaps.append) as stream:
        getattr(desk.sandbox.faults, fault)()
        await until(lambda: stream.gaps, 30)
        await stream.wait_connected()
        tick(desk, 1)
        events = await drain(stream)

    assert ticks(events) == [1]
    assert len(gaps) == stream.gaps == desk.client.stats().gaps == 1
    if fault == "terminate_user_streams" and desk.product == "spot":
        assert type(events[0]) is StreamTerminated


async def test_a_long_outage_is_reported_while_it_lasts_and_only_once(desk):
    async with desk.api.user_events() as stream:
        await desk.cut(60)
        assert not stream.connected
        await asyncio.sleep(2)
        assert stream.gaps == 1
        await stream.wait_connected()
        assert (stream.gaps, stream.connected) == (1, True)


async def test_a_ban_in_mid_run_is_waited_out(desk):
    async with desk.api.user_events() as stream:
        desk.sandbox.faults.ban(200)
        await desk.cut(0)
        await stream.wait_connected()
    assert desk.sandbox.status_counts[418] == 1


@pytest.mark.parametrize("latency", [0, 0.2])
async def test_a_rollover_loses_and_repeats_nothing(desk, latency):
    numbers = count()
    async with desk.api.user_events() as stream:
        (old,) = desk.sandbox.connections
        desk.sandbox.faults.latency(latency, inbound=latency)
        desk.roll_over()
        for _ in range(300):
            number = next(numbers)
            tick(desk, number)
            tick(desk, number)  # Equal events are not each other's repeats.
            await asyncio.sleep(0.01)
        assert ticks(await drain(stream, 2)) == sorted([*range(300)] * 2)
        assert stream.gaps == 0
        assert old not in desk.sandbox.connections
        assert len(desk.sandbox.connections) == 1


async def test_a_server_shutdown_costs_no_gap(spot):
    async with spot.api.user_events() as stream:
        spot.sandbox.faults.server_shutdown(after=0.5)
        for number in range(100):
            tick(spot, number)
            await asyncio.sleep(0.02)
        assert ticks(await drain(stream)) == [*range(100)]
        assert (stream.gaps, spot.client.stats().reconnects) == (0, 1)


async def test_a_rollover_from_a_half_open_socket_is_a_gap(desk):
    async with desk.api.user_events() as stream:
        desk.sandbox.faults.silence_sockets()
        tick(desk, 1)
        desk.roll_over()
        await asyncio.sleep(1)
        tick(desk, 2)
        assert ticks(await drain(stream, 30)) == [2]
        assert stream.gaps == 1


async def test_a_quiet_futures_stream_outlives_its_key_and_its_connection(usdm, monkeypatch):
    monkeypatch.setattr("binance_async.transport.keeper._LIFETIME_SECONDS", (3700, 3700))
    async with usdm.api.user_events() as stream:
        await asyncio.sleep(3800)
        tick(usdm, 1)
        assert ticks(await drain(stream)) == [1]
        assert (stream.gaps, usdm.client.stats().reconnects) == (0, 1)


async def test_max_queue_applies_and_the_default_is_to_raise(desk):
    api = desk.api
    async with (
        api.user_events(max_queue=1000) as strict,
        api.user_events(max_queue=1000, overflow="drop_oldest") as lossy,
        api.user_events() as roomy,
    ):
        for number in range(1001):
            tick(desk, number)
        assert len(await drain(roomy)) == 1001
        assert ticks(await drain(lossy)) == [*range(1, 1001)]
        assert ticks([await anext(strict) for _ in range(1000)]) == [*range(1000)]
        with pytest.raises(Overflow):
            await anext(strict)


async def test_unknown_and_malformed_events_are_counted_and_the_stream_goes_on(desk, caplog):
    async with desk.api.user_events() as stream:
        desk.exchange.publish("user", {"no": "type"})
        for connection in desk.sandbox.connections:
            connection.send_text(b"{not json")
            connection.send_text(b"[1]")
        tick(desk, 1)
        tick(desk, 2)
        events = await drain(stream)

    assert [type(event) for event in events] == [UserEvent, UserEvent]
    assert stream.gaps == 3
    assert (desk.client.stats().unknown_events, desk.client.stats().malformed_frames) == (2, 3)
    assert caplog.text.count("unknown event type 'tick'") == 1


@pytest.mark.parametrize("method", ["user_events", "live_account"])
async def test_entering_raises_the_real_cause(desk, method):
    async def enter(client):
        async with getattr(getattr(client, desk.product), method)():
            pass

    sandbox, tasks = desk.sandbox, asyncio.all_tasks()
    async with Client(venue=sandbox.venue) as keyless:
        with pytest.raises(ConfigError, match="api_key"):
            await enter(keyless)
    async with sandbox.client(api_key="x" * 64) as stranger:
        with pytest.raises(AuthError):
            await enter(stranger)
    sandbox.faults.refuse_connections(600, desk.socket_kind)
    with pytest.raises(StreamError, match="503"):
        await enter(desk.client)
    sandbox.faults.clear()
    sandbox.faults.ban(600)
    with pytest.raises(Banned):
        await enter(desk.client)
    assert not [task for task in asyncio.all_tasks() - tasks if "binance_async" in task.get_name()]


async def test_entering_outlasts_a_brief_refusal(desk):
    desk.sandbox.faults.refuse_connections(2, desk.socket_kind)
    async with desk.api.user_events() as stream:
        assert (stream.connected, stream.gaps) == (True, 0)


@pytest.mark.parametrize("key", ["hmac", "ed25519"])
@pytest.mark.parametrize("product", ["spot", "usdm"])
async def test_a_key_revoked_in_mid_run_reaches_every_reader(sandbox, product, key):
    async with sandbox.client(key=key) as client:
        api = getattr(client, product)
        async with api.user_events() as stream, api.live_account() as account:
            sandbox.revoke_key(key)
            async with asyncio.timeout(70):
                with pytest.raises(AuthError):
                    await anext(stream)
                with pytest.raises(AuthError):
                    await anext(account.fills())
            with pytest.raises(AuthError):
                account.balances  # noqa: B018
            await until(lambda: not sandbox.connections)


@pytest.mark.parametrize("method", ["user_events", "live_account"])
@pytest.mark.parametrize("delay", [0, 0.15, 0.35, 0.55, 0.75, 5])
async def test_closing_the_client_at_any_moment_leaves_nothing_behind(desk, method, delay):
    async def read():
        async with getattr(desk.api, method)() as reader:
            async for _ in reader if method == "user_events" else reader.fills():
                pass

    desk.sandbox.faults.latency(0.1)
    task = asyncio.create_task(read())
    await asyncio.sleep(delay)
    await desk.client.close()
    async with asyncio.timeout(1):
        (outcome,) = await asyncio.gather(task, return_exceptions=True)

    assert outcome is None or (delay < 5 and type(outcome).__module__.startswith("binance_async"))
    assert not [task for task in asyncio.all_tasks() if "binance_async" in task.get_name()]
    await until(lambda: not desk.sandbox.connections, 2)


async def test_a_refused_keep_alive_brings_a_new_key_a_new_connection_and_a_gap(usdm, caplog):
    caplog.set_level(logging.DEBUG, "binance_async")
    gaps = []
    async with usdm.api.user_events(on_gap=gaps.append) as stream:
        (old,) = usdm.sandbox.connections[0].streams
        usdm.exchange.expire_listen_keys(announce=False)
        await until(lambda: gaps, 70)
        (new,) = usdm.sandbox.connections[0].streams
        usdm.exchange.expire_listen_keys()
        await until(lambda: len(gaps) == 2)
        tick(usdm, 1)
        events = await drain(stream)

    assert new != old
    assert [event.event_type for event in events] == ["listenKeyExpired", "tick"]
    assert "keep-alive was refused" in gaps[0].reason
    shown = f"{caplog.text} {gaps} {events} {stream}"
    assert not [each for each in (old, new) if each in shown]
    assert not calls(usdm.sandbox, "DELETE /fapi/v1/listenKey")


async def test_a_key_replaced_by_another_program_is_noticed(usdm):
    async with usdm.api.user_events() as stream:
        await usdm.other.close_listen_key()
        await usdm.other.create_listen_key()
        await until(lambda: stream.gaps, 70)
        tick(usdm, 1)
        assert ticks(await drain(stream)) == [1]


async def test_a_keep_alive_that_fails_for_a_while_costs_no_gap(usdm):
    async with usdm.api.user_events() as stream:
        usdm.sandbox.faults.fail_next(503, count=3, on="PUT /fapi/v1/listenKey")
        await asyncio.sleep(300)
        statuses = [call.status for call in calls(usdm.sandbox, "PUT /fapi/v1/listenKey")]
        assert statuses[:4] == [503, 503, 503, 200]
        assert stream.gaps == 0
