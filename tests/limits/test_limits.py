"""Never a 429 that could have been avoided, and never a call during a ban."""

import asyncio
import threading
import time
from collections import Counter
from operator import methodcaller

import aiohttp
import pytest
from aiohttp import web

from binance_async import Banned, Client, ConfigError, PartialFailure, RateLimited
from binance_async.sandbox import Limits, Sandbox
from tests.support.orders import MARKET, RESTING, placements, sent
from tests.support.servers import serve

TIME = {"/api/v3/time": {"serverTime": 1_800_000_001_000}}


def used(client, name="spot weight"):
    return next(usage.used for usage in client.usage() if usage.name == name)


def fill_weight(sandbox, product):
    """As a neighbour would. USD-M's orders count on the socket's weight, on either transport."""
    if product == "usdm, one count":
        sandbox.usdm.share_weight()
    if product == "spot":
        sandbox.faults.use_weight(6000)
    else:
        sandbox.faults.use_weight(6000, on="/fapi/v1/time", transport="ws")


def reads(spot, count):
    return asyncio.gather(*(spot.account() for _ in range(count)))  # Weight 20 each.


@pytest.mark.parametrize("transport", ["rest", "ws"])
@pytest.mark.parametrize("neighbour", [0, 3000])
@pytest.mark.parametrize("warm", [False, True])
async def test_a_burst_of_twice_the_limit(start, transport, neighbour, warm):
    sandbox, client = await start()
    sandbox.faults.latency(0.02, inbound=0.02)
    if warm:
        await client.spot.connect()
    sandbox.faults.use_weight(neighbour)
    minute = sandbox.now() // 60_000
    await reads(getattr(client.spot, transport), 600)
    calls = sent(sandbox, "GET /api/v3/account", "account.status")
    assert set(sandbox.status_counts) == {200}
    assert neighbour + 20 * sum(call.time // 60_000 == minute for call in calls) >= 5400


async def test_a_neighbour_that_takes_half_of_every_window(start):
    sandbox, client = await start(weight=1000)
    sandbox.faults.latency(0.02)

    async def neighbour():
        while True:
            await asyncio.sleep(60.001 - sandbox.now() % 60_000 / 1000)
            sandbox.faults.use_weight(500)

    task = asyncio.create_task(neighbour())
    await reads(client.spot.ws, 200)
    task.cancel()
    assert set(sandbox.status_counts) == {200}


@pytest.mark.parametrize("latency", [0, 0.15])
async def test_steady_load_across_many_short_windows(start, latency):
    sandbox, client = await start(weight=200, weight_window=1)
    sandbox.faults.latency(latency / 3, inbound=latency)

    async def worker(spot):
        for _ in range(25):
            await spot.depth(symbol="BTCUSDT", limit=5)

    await asyncio.gather(*(worker(spot) for spot in [client.spot.ws, client.spot.rest] * 15))
    assert set(sandbox.status_counts) == {200}


async def test_clients_of_one_host_share_its_budget(start):
    sandbox, first = await start(weight=400)
    async with sandbox.client(account=sandbox.add_account()) as second:
        await asyncio.gather(reads(first.spot, 30), reads(second.spot.ws, 30))
        assert used(first) == used(second)
    assert set(sandbox.status_counts) == {200}


@pytest.mark.realtime
async def test_clients_on_other_threads_share_it_too():
    async with Sandbox(limits=Limits(weight=400, weight_window=1)) as sandbox:
        ready = threading.Barrier(2)

        async def bot():
            async with sandbox.client() as client:
                await client.spot.ping()
                ready.wait(10)
                await reads(client.spot, 14)

        await asyncio.gather(*(asyncio.to_thread(asyncio.run, bot()) for _ in range(2)))
    assert set(sandbox.status_counts) == {200}


async def test_below_the_limit_nothing_waits(start):
    _, client = await start()
    await client.spot.connect()
    await asyncio.gather(*(client.spot.place_order(**RESTING) for _ in range(100)))
    await reads(client.spot, 40)
    assert client.stats().limiter_waits == 0


async def test_successful_orders_give_their_weight_back(start):
    _, client = await start()
    await client.spot.connect()
    before = used(client)
    await asyncio.gather(*(client.spot.place_order(**RESTING) for _ in range(20)))
    assert (used(client), used(client, "spot orders")) == (before, 20)


async def test_fills_give_the_order_count_back(start):
    sandbox, client = await start({"max_order_wait": 0}, orders=5)
    for _ in range(20):
        await client.spot.place_order(**MARKET)
        await asyncio.sleep(0.2)
    assert len(sandbox.orders) == 20


async def test_orders_that_cannot_make_it_are_refused_at_once_and_unsent(start):
    sandbox, client = await start(orders=10)
    await client.spot.connect()
    started, ended = sandbox.now(), Counter()

    async def place():
        try:
            await client.spot.place_order(**RESTING)
        except RateLimited as error:
            ended["refused", sandbox.now() - started < 100, error.retry_after > 10] += 1
        else:
            ended["placed"] += 1

    await asyncio.gather(*(place() for _ in range(35)))
    assert ended == {"placed": 20, ("refused", True, True): 15}
    assert len(placements(sandbox)) == 20


async def test_a_spent_daily_count_is_asked_for_again(start):
    sandbox, client = await start(daily_orders=3)
    for _ in range(3):
        await client.spot.place_order(**RESTING)
    sandbox.set_price("BTCUSDT", 39_000)
    await asyncio.sleep(1)
    with pytest.raises(RateLimited):
        await client.spot.place_order(**MARKET)
    await asyncio.sleep(1)
    assert (await client.spot.place_order(**MARKET)).status == "FILLED"


async def test_reads_leave_room_for_trading(start):
    _, client = await start(weight=500)
    burst = asyncio.gather(*(client.spot.ping() for _ in range(600)))
    await asyncio.sleep(1)
    spot = client.with_options(max_wait=0).spot
    order = await spot.place_order(**RESTING)
    assert (await spot.cancel_order(symbol="BTCUSDT", order_id=order.order_id)).status == "CANCELED"
    with pytest.raises(RateLimited):
        await spot.ping()
    await burst


async def test_at_the_limit_cancels_go_first_then_orders_then_reads(start):
    sandbox, client = await start({"max_order_wait": None}, weight=500)
    spot = client.spot.ws
    order = await spot.place_order(**RESTING)
    sandbox.faults.use_weight(499 - used(client))
    await spot.ping()
    await asyncio.gather(
        spot.account(),
        spot.place_order(**RESTING),
        spot.cancel_order(symbol="BTCUSDT", order_id=order.order_id),
    )
    names = [request.name for request in sandbox.requests[-3:]]
    assert names == ["order.cancel", "order.place", "account.status"]


async def test_waiters_that_leave_leak_no_budget(start):
    sandbox, client = await start(weight=200)
    tasks = [asyncio.create_task(client.spot.account()) for _ in range(50)]
    await asyncio.sleep(5)
    for task in tasks:
        task.cancel()
    await asyncio.sleep(60)
    assert used(client) == 0
    await reads(client.with_options(max_wait=0).spot, 9)
    assert set(sandbox.status_counts) == {200}


@pytest.mark.parametrize("transport", ["rest", "ws"])
async def test_a_429_stops_every_caller_and_is_then_tried_again(start, transport):
    sandbox, client = await start()
    await client.spot.connect()
    sandbox.faults.fail_next(429, -1003, retry_after=7)
    refused = asyncio.create_task(getattr(client.spot, transport).account())
    await asyncio.sleep(0.1)
    await asyncio.gather(refused, client.spot.rest.ping(), client.spot.ws.place_order(**RESTING))
    first, *later = sandbox.requests[-4:]
    assert first.status == 429
    assert all(7000 <= request.time - first.time < 8100 for request in later)


@pytest.mark.parametrize("product", ["spot", "usdm", "usdm, one count"])
@pytest.mark.parametrize("gateway_errors", [0, 1])
async def test_a_gate_that_opens_too_soon_lets_one_call_find_out(start, product, gateway_errors):
    sandbox, client = await start({"max_order_wait": None})
    api = getattr(client, product[:4])
    await api.connect()
    fill_weight(sandbox, product)
    refused = asyncio.create_task(api.ws.place_order(**RESTING))
    await asyncio.sleep(0.1)
    sandbox.faults.skew_clock(-1.5)
    sandbox.faults.fail_next(502, count=gateway_errors)
    calls = refused, *(api.place_order(**RESTING) for _ in range(8))
    await asyncio.gather(*calls, return_exceptions=True)
    assert len((sandbox if product == "spot" else sandbox.usdm).orders) == 9 - gateway_errors
    assert (sandbox.status_counts[429], sandbox.status_counts[418]) == (2, 0)


async def test_a_slow_answer_to_that_call_lets_no_other_follow(start):
    sandbox, client = await start({"max_order_wait": None})
    await client.spot.connect()
    sandbox.faults.use_weight(6000)
    refused = asyncio.create_task(client.spot.place_order(**RESTING))
    await asyncio.sleep(0.1)
    sandbox.faults.skew_clock(-4)
    sandbox.faults.latency(3, inbound=0.5)
    await asyncio.gather(refused, *(client.spot.place_order(**RESTING) for _ in range(8)))
    assert (len(sandbox.orders), sandbox.status_counts[429]) == (9, 2)


@pytest.mark.parametrize(
    ("fault", "seconds"),
    [(methodcaller("fail_next", 502), 0), (methodcaller("drop_next_reply"), 5)],
)
async def test_if_that_call_gets_no_verdict_the_next_one_tries(start, fault, seconds):
    sandbox, client = await start()
    await client.spot.connect()
    sandbox.faults.fail_next(429, -1003, retry_after=3)
    refused = asyncio.create_task(client.spot.ping())
    await asyncio.sleep(0.1)
    fault(sandbox.faults)
    await asyncio.gather(refused, client.spot.ping())
    _, probe, following, *_ = sent(sandbox, "GET /api/v3/ping")
    assert probe.status != 200
    assert (following.status, round((following.time - probe.time) / 1000)) == (200, seconds)


async def test_calls_that_time_out_at_a_shut_gate_do_not_follow_each_other(start):
    sandbox, client = await start()
    await client.spot.connect()
    sandbox.faults.use_weight(6000)
    with pytest.raises(RateLimited):
        await client.with_options(max_wait=0).spot.ping()
    sandbox.faults.skew_clock(-4)
    sandbox.faults.latency(1)
    hasty = client.with_options(timeout=0.2).spot
    await asyncio.gather(*(hasty.ping() for _ in range(4)), return_exceptions=True)
    assert (sandbox.status_counts[429], sandbox.status_counts[418]) == (2, 0)


async def test_a_429_beyond_the_wait_is_raised(start):
    sandbox, client = await start({"max_wait": 5})
    await client.spot.connect()
    sandbox.faults.use_weight(6000)
    with pytest.raises(RateLimited) as caught:
        await client.spot.account()
    assert (caught.value.status, round(caught.value.retry_after, -1)) == (429, 60)


async def test_an_order_429_without_retry_after_waits_out_only_the_order_window(start):
    sandbox, client = await start()
    await client.spot.connect()
    sandbox.faults.fail_next(429, -1015)
    placing = asyncio.create_task(client.spot.rest.place_order(**RESTING))
    await asyncio.sleep(0.1)
    await client.with_options(max_wait=0).spot.account()
    await placing
    refused, accepted = placements(sandbox)
    assert accepted.time // 10_000 == refused.time // 10_000 + 1


@pytest.mark.parametrize("transport", ["rest", "ws"])
async def test_during_a_ban_nothing_leaves_the_machine(start, transport):
    sandbox, client = await start()
    await client.spot.connect()
    sandbox.faults.ban(300)
    with pytest.raises(Banned):
        await getattr(client.spot, transport).account()
    await client.close()
    async with sandbox.client() as fresh:
        calls = fresh.spot.ping, fresh.spot.ws.ping, fresh.wallet.system_status, fresh.usdm.ping
        for call in (*calls, lambda: fresh.spot.place_order(**RESTING)):
            with pytest.raises(Banned) as caught:
                await call()
            assert 290 < caught.value.retry_after <= 301
        await asyncio.sleep(290)
        assert sandbox.status_counts[418] == 1
        await asyncio.sleep(12)
        await fresh.spot.place_order(**RESTING)


async def test_a_ban_fails_the_calls_that_were_waiting(start):
    sandbox, client = await start(weight=100)
    waiting = asyncio.gather(*(client.spot.account() for _ in range(10)), return_exceptions=True)
    await asyncio.sleep(1)
    sandbox.faults.ban(120)
    with pytest.raises(Banned):
        await client.spot.rest.place_order(**RESTING)
    banned_at = sandbox.now()
    assert isinstance((await waiting)[-1], Banned)
    assert sandbox.now() - banned_at < 100


async def test_a_call_that_could_never_fit_is_an_error(start):
    _, client = await start(weight=100)
    with pytest.raises(ConfigError, match="costs 250"):
        await client.spot.depth(symbol="BTCUSDT", limit=5000)


async def test_a_raw_call_is_weighed_like_the_typed_one(start):
    sandbox, client = await start(weight=600)
    depth = "GET", "/api/v3/depth", {"symbol": "BTCUSDT", "limit": "5000"}
    await asyncio.gather(*(client.request(*depth) for _ in range(5)))
    assert set(sandbox.status_counts) == {200}


async def test_an_idle_client_does_not_burst_blind(start):
    sandbox, client = await start()
    await client.spot.connect()
    await asyncio.sleep(120)
    sandbox.faults.latency(0.05)
    sandbox.faults.use_weight(5700)
    await reads(client.spot, 100)
    assert set(sandbox.status_counts) == {200}


async def test_slow_clock_probes_do_not_erase_the_count(start):
    sandbox, client = await start(weight=1000)
    await client.spot.connect()
    await asyncio.sleep(299.2)  # The next call starts a refresh, just after a window's edge.
    await asyncio.sleep(60.1 - sandbox.now() % 60_000 / 1000)
    sandbox.faults.delay_next_reply(2.5, count=2, on="time")
    await reads(client.spot, 45)
    await asyncio.sleep(8)
    assert used(client) > 900


async def test_an_order_429_closes_the_window_that_it_names(start):
    sandbox, client = await start()
    message = "Too many new orders; current limit is 200000 orders per 1 DAY."
    sandbox.faults.fail_next(429, -1015, message)
    with pytest.raises(RateLimited) as caught:
        await client.with_options(max_order_wait=0).spot.rest.place_order(**RESTING)
    assert caught.value.retry_after == pytest.approx(86_400 - sandbox.now() / 1000 % 86_400, abs=1)


async def test_a_connection_that_waited_is_charged_to_limits_learned_meanwhile(start):
    sandbox, client = await start(weight=100, weight_window=10)
    session = client._wiring.session("spot")
    session.limiter.close_gate(session.meter.connections.windows.values(), sandbox.now() + 2000)
    session.sockets.keeper.start()
    await asyncio.sleep(0.1)

    await client.spot.ping()
    before = used(client)
    await asyncio.sleep(3)

    assert sandbox.connections
    assert used(client) == before + session.profile.connect_weight


async def test_calls_under_way_when_a_slow_link_recovers_earn_no_ban(start):
    sandbox, client = await start({"max_wait": 0})
    await client.spot.connect()
    sandbox.faults.use_weight(6000)
    sandbox.faults.latency(3, inbound=2)
    calls = []
    for _ in range(10):
        calls.append(asyncio.create_task(client.spot.rest.ping()))
        await asyncio.sleep(0.22)
    sandbox.faults.latency(0)
    await asyncio.gather(*calls, return_exceptions=True)
    assert (sandbox.status_counts[429], sandbox.status_counts[418]) == (10, 0)


async def test_a_limit_that_the_exchange_lowers_holds_from_the_next_order():
    async def lower_the_limit(socket, frame):
        count = len(server.frames)
        limit = {"rateLimitType": "ORDERS", "interval": "DAY", "intervalNum": 1, "count": count}
        limits = [limit | {"limit": 1000 if count < 3 else 5}]
        reply = {"id": frame["id"], "status": 200, "result": {"orderId": 1}, "rateLimits": limits}
        await socket.send_json(reply)

    async with serve(TIME, lower_the_limit) as server:
        async with Client("k", "s", venue=server.url) as client:
            for _ in range(5):
                await client.spot.ws.place_order(**RESTING)
            with pytest.raises(RateLimited):
                await client.spot.ws.place_order(**RESTING)
    assert len(server.frames) == 5


@pytest.mark.parametrize("transport", ["rest", "ws"])
@pytest.mark.parametrize("cancelled", [True, False])
async def test_a_cancel_replace_over_the_order_count_holds_back_only_orders(transport, cancelled):
    full = {"code": -1015, "msg": "Too many new orders; current limit is 50 orders per 10 SECOND."}
    halves = {
        "cancelResult": "SUCCESS" if cancelled else "FAILURE",
        "newOrderResult": "FAILURE" if cancelled else "NOT_ATTEMPTED",
        "cancelResponse": {"orderId": 1} if cancelled else {"code": -2011, "msg": "Unknown order"},
        "newOrderResponse": full if cancelled else None,
    }
    error = {"code": -2021 if cancelled else -2022, "msg": "Order cancel-replace", "data": halves}

    async def on_rest(request):
        return web.json_response(error, status=429)

    async def on_frame(socket, frame):
        await socket.send_json({"id": frame["id"], "status": 429, "error": error})

    routes = {**TIME, "/api/v3/order/cancelReplace": on_rest, "/api/v3/order": {"orderId": 2}}
    async with serve(routes, on_frame) as server:
        async with Client("k", "s", venue=server.url, max_wait=0) as client:
            with pytest.raises(PartialFailure if cancelled else RateLimited):
                await getattr(client.spot, transport).cancel_replace_order(
                    **RESTING,
                    cancel_order_id=1,
                    cancel_replace_mode="STOP_ON_FAILURE",
                    order_rate_limit_exceeded_mode="CANCEL_ONLY",
                )
            await client.spot.rest.cancel_order(symbol="BTCUSDT", order_id=2)
            with pytest.raises(RateLimited):
                await client.spot.rest.place_order(**RESTING)


async def test_a_handshake_refused_for_too_many_connections_leaves_rest_open(start):
    sandbox, client = await start(connects=1)
    await asyncio.sleep(301 - sandbox.now() % 300_000 / 1000)
    async with aiohttp.ClientSession() as neighbour:
        await (await neighbour.ws_connect(sandbox.url + "/ws-api/v3")).close()
    started = sandbox.now()
    for _ in range(3):
        await client.spot.place_order(**RESTING)
    assert (sandbox.status_counts[429], sandbox.now() - started < 1000) == (1, True)


@pytest.mark.parametrize("product", ["spot", "usdm", "usdm, one count"])
async def test_a_handshake_refused_for_weight_is_found_out_by_one_call(start, product):
    sandbox, client = await start()
    api = getattr(client, product[:4])
    await asyncio.sleep(10)
    await api.place_order(**RESTING)
    sandbox.faults.skew_clock(-3)  # Retry-After will seem to outlast the weight's window.
    fill_weight(sandbox, product)
    sandbox.faults.cut_sockets()
    await asyncio.sleep(5)
    assert sandbox.status_counts[429] == 1
    calls = (api.rest.place_order(**RESTING) for _ in range(8))
    outcomes = await asyncio.gather(*calls, return_exceptions=True)
    assert {type(outcome) for outcome in outcomes} == {RateLimited}
    assert (sandbox.status_counts[429], sandbox.status_counts[418]) == (2, 0)


async def test_dials_that_reached_no_server_use_no_budget(backend, start):
    sandbox, client = await start()
    await asyncio.sleep(301 - sandbox.now() % 300_000 / 1000)
    await client.spot.connect()
    sandbox.faults.refuse_connections(30)
    sandbox.faults.cut_sockets()
    await asyncio.sleep(50)
    assert sandbox.connections
    assert used(client, "spot connections") == 2


async def test_a_weightless_call_that_reports_0_frees_no_weight():
    def reporting(weight):
        async def reply(request):
            return web.json_response({"orderId": 1}, headers={"X-MBX-USED-WEIGHT-1M": weight})

        return reply

    routes = {
        "/fapi/v1/time": TIME["/api/v3/time"],
        "/fapi/v1/ping": reporting("2390"),
        "/fapi/v1/order": reporting("0"),
    }
    async with serve(routes) as server, Client("k", "s", venue=server.url) as client:
        await client.usdm.ping()
        await client.usdm.rest.place_order(**RESTING)
        assert used(client, "usdm weight") == 2390


async def test_429s_that_name_no_wait_are_not_hammered():
    async def refuse(request):
        return web.json_response({"code": -1003}, status=429, headers={"Retry-After": "0"})

    async with serve({**TIME, "/api/v3/ping": refuse}) as server:
        async with Client(venue=server.url, max_wait=20) as client:
            with pytest.raises(RateLimited) as caught:
                await client.spot.ping()
    assert (len(server.to("/api/v3/ping")), round(caught.value.retry_after, -1)) == (2, 60)


async def test_a_ban_that_a_fast_machine_thinks_over_is_still_a_ban():
    async def refuse(request):
        message = f"Way too many requests; IP banned until {int(time.time() - 30) * 1000}."
        return web.json_response({"code": -1003, "msg": message}, status=418)

    async with serve({"/fapi/v1/time": refuse, "/fapi/v1/ping": refuse}) as server:
        async with Client(venue=server.url) as client:
            for _ in range(10):
                with pytest.raises(Banned):
                    await client.usdm.ping()
                await asyncio.sleep(1)
    assert len(server.seen) == 1


async def test_a_slow_exchange_info_does_not_bring_back_an_old_count(start):
    sandbox, client = await start(weight=1000)
    await client.spot.connect()
    sandbox.faults.delay_next_reply(3, on="exchangeInfo")
    info = asyncio.create_task(client.spot.exchange_info())
    await asyncio.sleep(0.1)
    await asyncio.gather(info, reads(client.spot, 60))
    assert set(sandbox.status_counts) == {200}


async def test_a_slow_order_count_does_not_bring_back_an_old_one(start):
    sandbox, client = await start(orders=5)
    sandbox.faults.delay_next_reply(3, on="/api/v3/rateLimit/order")
    connecting = asyncio.create_task(client.spot.connect())
    await asyncio.sleep(1)
    for _ in range(5):
        await client.spot.place_order(**RESTING)
    await connecting
    await client.spot.place_order(**RESTING)
    assert set(sandbox.status_counts) == {200}


@pytest.mark.parametrize(("slow", "quick"), [("rest", "ws"), ("ws", "rest")])
async def test_an_abandoned_order_counts_though_a_later_one_overtakes_it(start, slow, quick):
    sandbox, client = await start(orders=5)
    await client.spot.connect()
    sandbox.faults.latency(0, inbound=0.3)
    orders = [getattr(client.spot, slow).place_order(**RESTING) for _ in range(3)]
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(asyncio.gather(*orders), 0.05)
    sandbox.faults.latency(0)
    await getattr(client.spot, quick).place_order(**RESTING)
    await asyncio.sleep(0.5)
    await asyncio.gather(*(client.spot.place_order(**RESTING) for _ in range(4)))
    assert (set(sandbox.status_counts), len(sandbox.orders)) == ({200}, 8)
