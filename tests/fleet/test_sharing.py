"""What the members of a fleet have in common, and what they do not."""

import asyncio

import pytest

from binance_async import ApiError, Banned, RateLimited, Unavailable
from binance_async.core.endpoint import Cap, Endpoint, plain_json
from binance_async.limits import clock
from binance_async.limits.fleet import lease
from binance_async.session.options import Options
from tests.fleet.tools import LONG, ORDER, READ_WEIGHT, exhaust, held, place, read, refusals, stored
from tests.support.waiting import until

pytestmark = pytest.mark.realtime

WEIGHT, ORDERS = f"spot weight:{LONG}", f"spot orders:{LONG}"


def used(client, name):
    return next(usage.used for usage in client.usage() if usage.name == name)


async def test_weight_is_shared_and_reads_leave_headroom_for_everyones_trading(sandbox, member):
    readers, trader = [member() for _ in range(3)], member()
    await trader.spot.connect()

    await exhaust(read, *readers, each=8)
    await place(trader)

    assert 980 - READ_WEIGHT < used(trader, "spot weight") <= 980
    assert refusals(sandbox) == 0


async def test_orders_are_shared_by_account_across_ip_groups(sandbox, member):
    tokyo, paris = member(ip_group="tokyo"), member(ip_group="paris")
    other = member(account=sandbox.add_account())

    assert await exhaust(place, tokyo, paris, each=8) == 40
    assert await exhaust(place, other) == 40
    assert refusals(sandbox) == 0


@pytest.mark.parametrize("sandbox", [{"raw_requests": 60}], indirect=True)
async def test_raw_requests_are_shared_though_the_exchange_never_reports_them(
    sandbox, member, monkeypatch
):
    # On a machine that is hours off, the very first probe would be counted in another window.
    monkeypatch.setattr(clock, "wall_time", lambda: sandbox.now() / 1000)
    first, second = member(), member()
    await read(first)

    await exhaust(read, first, second, each=4)

    assert len(sandbox.requests) == 60
    assert refusals(sandbox) == 0


async def test_the_connection_limit_is_shared(sandbox, redis, member):
    for client in (member(), member()):
        await client.spot.connect()
        await client.close()

    assert sum(entry[0] for entry in stored(redis, "spot connections:300")[1]) == 2


@pytest.mark.parametrize(("scope", "second_account_gets"), [("ip", 0), ("account", 3)])
async def test_an_endpoints_own_cap_is_shared(sandbox, member, scope, second_account_gets):
    capped = Endpoint("GET", "/api/v3/ping", caps=(Cap(3, LONG, scope),), returns=plain_json)

    def call(client):
        return client._wiring.session("spot").call(capped, {}, Options(max_wait=5))

    assert await exhaust(call, member(), member(), each=3) == 3
    assert await exhaust(call, member(account=sandbox.add_account())) == second_account_gets


async def test_a_sapi_budget_is_shared_and_leaves_spot_alone(member):
    async def heavy(client):
        # The sandbox does not know this path, so no count comes back to correct the weight.
        with pytest.raises((ApiError, Unavailable)) as caught:
            await client.request("GET", "/sapi/v1/something/new", weight=3900)
        if caught.type is RateLimited:
            raise caught.value

    first, second = member(), member()

    assert await exhaust(heavy, first, second, each=3) == 3
    await place(second)


async def test_a_neighbour_seen_by_one_member_holds_back_the_others(sandbox, redis, member):
    watcher = member()
    await read(watcher)
    sandbox.faults.use_weight(975 - used(watcher, "spot weight") - READ_WEIGHT)
    await read(watcher)
    await until(lambda: stored(redis, WEIGHT)[0] == 975)

    with pytest.raises(RateLimited, match="not sent"):
        await member().spot.account()

    assert refusals(sandbox) == 0


async def test_a_burst_across_the_fleet_finds_an_unseen_neighbour_before_a_429(sandbox, member):
    readers = [member() for _ in range(6)]
    for reader in readers:
        await read(reader)
    sandbox.faults.use_weight(400)
    sandbox.faults.latency(0.05)

    await exhaust(read, *readers, each=60)

    assert refusals(sandbox) == 0


async def test_a_newcomer_to_a_full_fleet_takes_its_time_and_limits_from_it(sandbox, member):
    async with member() as veteran:
        await exhaust(place, veteran)
        await exhaust(read, veteran, each=8)
        sandbox.faults.use_weight(995 - used(veteran, "spot weight"))
        await veteran.spot.cancel_all_orders(symbol="BTCUSDT")
    newcomer = member()

    for call in (read, place):
        with pytest.raises(RateLimited, match="not sent"):
            await call(newcomer)

    assert refusals(sandbox) == 0


async def test_orders_that_fill_give_their_count_back_to_the_fleet(sandbox, redis, member):
    maker, other = member(), member()
    for _ in range(39):
        await place(maker)
    await until(lambda: stored(redis, ORDERS)[0] == 39)

    sandbox.set_price("BTCUSDT", ORDER["price"])
    await asyncio.sleep(0.3)  # The exchange takes a moment to count fills.
    await maker.spot.place_order(**ORDER | {"price": "20000"})
    await until(lambda: stored(redis, ORDERS)[0] == 1)

    assert await exhaust(lambda c: c.spot.place_order(**ORDER | {"price": "20000"}), other) == 39
    assert refusals(sandbox) == 0


@pytest.mark.parametrize("sandbox", [{"orders": 10**6, "open_orders": 10**6}], indirect=True)
async def test_most_orders_pay_no_round_trip(redis, member):
    client = member()
    await client.spot.connect()
    redis.ask("CONFIG", "RESETSTAT")

    for _ in range(400):
        await place(client)

    trips = redis.ask("INFO", "commandstats").partition("evalsha:calls=")[2].partition(",")[0]
    assert int(trips) < 40
    assert client.stats().limiter_waits < 20


async def test_leases_go_back_when_idle_and_on_close(redis, member, monkeypatch):
    leaver, idler = member(), member()
    await place(leaver)
    assert held(redis, ORDERS) > 0
    await leaver.close()
    assert held(redis, ORDERS) == 0

    await place(idler)
    assert held(redis, ORDERS) > 0
    monkeypatch.setattr(lease, "_IDLE_MS", 0)
    await until(lambda: held(redis, ORDERS) == 0)


async def test_a_member_that_is_short_gets_the_others_spare_leases(redis, member):
    idler = member()
    await place(idler)
    assert held(redis, ORDERS) > 1

    assert await exhaust(place, member(max_wait=0)) == 39


async def test_a_cancelled_wait_for_a_lease_leaks_nothing(member):
    client = member()
    await client.spot.connect()
    waiting = [asyncio.create_task(place(client)) for _ in range(30)]
    await asyncio.sleep(0)
    for task in waiting:
        task.cancel()
    await asyncio.wait(waiting)

    assert await exhaust(place, member()) == 40


async def test_a_ban_reaches_running_members_and_those_that_start_during_it(
    sandbox, member, caplog
):
    unlucky, running = member(), member()
    await read(unlucky)
    await read(running)
    sandbox.faults.ban(120)
    with pytest.raises(Banned):
        await read(unlucky)
    await until(lambda: "the fleet reports" in caplog.text)
    sent = len(sandbox.requests)

    for client in (running, member()):
        for call in (read, place, lambda c: c.request("GET", "/sapi/v1/system/status")):
            with pytest.raises(Banned) as caught:
                await call(client)
            assert 60 < caught.value.retry_after < 122

    assert len(sandbox.requests) == sent


async def test_a_ban_is_pushed_and_does_not_wait_for_the_next_report(
    sandbox, member, caplog, monkeypatch
):
    monkeypatch.setattr("binance_async.limits.fleet.member._REPORT_SECONDS", 1000)
    unlucky, running = member(), member()
    await read(running)
    await read(unlucky)
    sandbox.faults.ban(120)

    with pytest.raises(Banned):
        await read(unlucky)

    await until(lambda: "the fleet reports" in caplog.text)


async def test_a_ban_outlives_the_member_that_met_it_and_spares_other_ip_groups(sandbox, member):
    sandbox.faults.ban(120)
    async with member(ip_group="tokyo") as unlucky:
        with pytest.raises(Banned):
            await read(unlucky)
    sandbox.faults.clear()

    with pytest.raises(Banned):
        await read(member(ip_group="tokyo"))
    await read(member(ip_group="paris"))


async def test_a_429_holds_back_a_newcomers_clock_probe_until_it_is_over(sandbox, member):
    async with member(max_wait=0) as unlucky:
        await read(unlucky)
        sandbox.faults.fail_next(429, -1003, retry_after=1)
        with pytest.raises(RateLimited):
            await read(unlucky)
    sent = len(sandbox.requests)

    await read(member())

    refused, following = sandbox.requests[sent - 1 : sent + 1]
    assert refused.status == 429
    assert following.time >= refused.time + 1000


async def test_an_order_429_stops_that_accounts_orders_only(sandbox, member):
    async with member() as unlucky:
        sandbox.faults.fail_next(429, -1015, retry_after=60, on="order.place")
        with pytest.raises(RateLimited):
            await place(unlucky)
    elsewhere = member(ip_group="paris")

    with pytest.raises(RateLimited, match="not sent"):
        await place(elsewhere)
    await read(elsewhere)
    await place(member(account=sandbox.add_account()))
    assert refusals(sandbox) == 1


async def test_windows_follow_the_exchanges_clock(sandbox, redis, member):
    sandbox.advance(5 * LONG)

    await place(member())

    (key,) = redis.ask("KEYS", f"*:{ORDERS}:*")
    assert key.endswith(f":{sandbox.now() // (LONG * 1000) + 1}")


async def test_every_key_expires_lies_in_one_slot_and_holds_no_secret(sandbox, redis, member):
    client = member()
    await place(client)
    sandbox.faults.fail_next(429, -1015, retry_after=60, on="order.place")
    with pytest.raises(RateLimited):
        await place(client)
    await client.close()

    keys = redis.ask("KEYS", "*")
    everything = repr([(key, redis.ask("HGETALL", key)) for key in keys])
    assert len(keys) >= 7
    assert all(0 < redis.ask("TTL", key) <= 86402 for key in keys)
    assert len({key.partition("}")[0] for key in keys}) == 1
    key = sandbox.account.keys["hmac"]
    assert key.api_key not in everything
    assert key.api_secret not in everything


async def test_a_client_on_another_thread_shares_both_the_process_and_the_fleet(
    sandbox, redis, member
):
    here = member()

    async def elsewhere():
        async with sandbox.client(shared_limits=redis.url, max_wait=5) as client:
            return await exhaust(place, client, each=4)

    counts = await asyncio.gather(
        asyncio.to_thread(asyncio.run, elsewhere()), exhaust(place, here, each=4)
    )

    assert sum(counts) == 40
    assert refusals(sandbox) == 0


async def test_two_keys_that_name_one_account_share_its_orders(sandbox, member):
    tokyo = member(account_group="desk", ip_group="tokyo")
    paris = member(account_group="desk", ip_group="paris", key="ed25519")
    other = member(account_group="other", account=sandbox.add_account())
    sandbox.faults.latency(0.02)

    assert await exhaust(place, tokyo, paris, each=30) == 40
    assert await exhaust(place, other, each=4) == 40
    assert refusals(sandbox) == 0


async def test_a_pause_for_403s_holds_back_a_newcomer(sandbox, member):
    async with member() as unlucky:
        await read(unlucky)
        sandbox.faults.fail_next(403, count=3, retry_after=60)
        for _ in range(3):
            with pytest.raises(ApiError, match="403"):
                await read(unlucky)
    sent = len(sandbox.requests)

    with pytest.raises(RateLimited, match="firewall"):
        await read(member())

    assert len(sandbox.requests) == sent
