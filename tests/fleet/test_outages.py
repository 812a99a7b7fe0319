"""Redis may fail in any way, and trading goes on."""

import asyncio
import logging
import signal
import time

import pytest

from binance_async import Banned
from binance_async.limits.fleet import member as fleet
from tests.fleet.tools import LONG, exhaust, held, place, read, refusals, stored
from tests.support.waiting import until

pytestmark = pytest.mark.realtime

ORDERS, REQUESTS = f"spot orders:{LONG}", "spot requests:300"


def warnings(caplog):
    return [r for r in caplog.records if r.name == "binance_async.limits" and r.levelno >= 30]


def own_tasks():
    return [task for task in asyncio.all_tasks() if "binance_async" in task.get_name()]


@pytest.fixture
def impatient(monkeypatch):
    for name in ("_ANSWER_SECONDS", "_JOIN_SECONDS"):
        monkeypatch.setattr(fleet, name, 0.3)


async def test_without_redis_the_local_limiter_holds_with_one_warning(
    sandbox, redis, member, caplog, monkeypatch
):
    monkeypatch.setattr(fleet, "_PAUSE_SECONDS", (0.005, 0.005))
    redis.stop()

    assert await exhaust(place, member(), each=4) == 40
    await asyncio.sleep(0.05)

    assert refusals(sandbox) == 0
    (warning,) = warnings(caplog)
    assert f"127.0.0.1:{redis.port}" in warning.getMessage()


async def test_after_a_restart_a_member_rejoins_and_reports_what_it_used(
    sandbox, redis, member, caplog
):
    caplog.set_level(logging.INFO)
    client = member()
    await place(client)
    redis.stop()
    for _ in range(20):
        await place(client)

    redis.start()
    await until(lambda: stored(redis, ORDERS)[0] == 21)

    assert "again" in caplog.text
    assert len(warnings(caplog)) == 1
    assert stored(redis, REQUESTS)[1][0][0] >= 21
    assert await exhaust(place, client, member(), each=8) == 19
    assert refusals(sandbox) == 0


async def test_a_flush_is_mended_bans_included(sandbox, redis, member):
    client = member()
    for _ in range(10):
        await place(client)
    sandbox.faults.ban(120)
    with pytest.raises(Banned):
        await read(client)
    await until(lambda: stored(redis, ORDERS)[0] == 10)

    redis.ask("FLUSHALL")
    redis.ask("SCRIPT", "FLUSH")
    await until(lambda: stored(redis, ORDERS)[0] == 10)
    await until(lambda: redis.ask("HEXISTS", *redis.ask("KEYS", "*:ip:default"), "ban"))

    with pytest.raises(Banned, match="not sent"):
        await read(member())
    assert refusals(sandbox) == 1


@pytest.mark.parametrize("from_the_start", [True, False])
async def test_a_hanging_redis_does_not_stop_orders(
    impatient, sandbox, redis, member, caplog, from_the_start
):
    client = member(max_wait=0)
    if not from_the_start:
        await client.spot.connect()
    redis.process.send_signal(signal.SIGSTOP)

    assert await exhaust(place, client) == 40

    assert len(warnings(caplog)) == 1
    redis.process.send_signal(signal.SIGCONT)
    await until(lambda: stored(redis, ORDERS)[0] == 40)


async def test_a_redis_that_refuses_writes_counts_as_away(redis, member, caplog):
    redis.ask("CONFIG", "SET", "maxmemory", "1")

    await place(member())

    assert "memory" in warnings(caplog)[0].getMessage()


async def test_a_stall_of_our_own_loop_is_not_blamed_on_redis(impatient, redis, member, caplog):
    client = member()
    await client.spot.connect()
    redis.process.send_signal(signal.SIGSTOP)
    order = asyncio.create_task(place(client))
    await asyncio.sleep(0.01)

    redis.process.send_signal(signal.SIGCONT)
    time.sleep(0.4)
    await order

    assert held(redis, ORDERS) > 0
    assert not warnings(caplog)


async def test_calls_go_on_after_a_program_cancels_every_task(redis, member, caplog, monkeypatch):
    monkeypatch.setattr(fleet, "_PAUSE_SECONDS", (0.1, 0.1))
    client = member(max_wait=0)
    await place(client)
    for task in own_tasks():
        task.cancel()

    assert await exhaust(place, client) == 39

    assert "cancelled" in warnings(caplog)[0].getMessage()
    await until(lambda: stored(redis, ORDERS)[0] == 40)
    await client.close()
    await until(lambda: len(redis.ask("CLIENT", "LIST").splitlines()) == 1)


@pytest.mark.parametrize("state", ["joining", "joined", "hanging", "away"])
async def test_closing_leaves_no_task_or_socket(impatient, redis, member, state):
    client = member()
    if state == "away":
        redis.stop()
    order = asyncio.create_task(place(client))
    if state == "joining":
        await until(lambda: any("fleet" in task.get_name() for task in own_tasks()))
    else:
        await order
    if state == "hanging":
        redis.process.send_signal(signal.SIGSTOP)

    await client.close()

    await asyncio.gather(order, return_exceptions=True)
    assert own_tasks() == []
    if state != "away":
        redis.process.send_signal(signal.SIGCONT)
        await until(lambda: len(redis.ask("CLIENT", "LIST").splitlines()) == 1)
