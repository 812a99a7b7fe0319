"""What the journal keeps, whom it refuses, and what happens when it cannot be written."""

import asyncio
import json
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from zlib import crc32

import pytest

from binance_async import Client, ConfigError, OutcomeUnknown, Unavailable
from binance_async.cli import main
from binance_async.orders import journal as journal_module
from binance_async.orders.tracker import tracker_of
from tests.support.orders import MARKET, RESTING, placements

FUTURE = RESTING | {"quantity": "0.01"}
CUT = '[["sent"]]'
BOT = """
import asyncio, os, sys
from binance_async import Client

async def main():
    client = Client(*sys.argv[1:3], venue=sys.argv[3], journal=sys.argv[4])
    order = dict(symbol="BTCUSDT", side="BUY", type="MARKET", quantity="0.001")
    await client.spot.place_order(**order, client_order_id="answered")
    if hasattr(os, "fork") and not os.fork():
        del client  # A child must not close its parent's journal.
        import gc; gc.collect(); os._exit(0)
    await asyncio.sleep(0.1)
    print(flush=True)
    input()
    await client.spot.place_order(**order)

asyncio.run(main())
"""


@pytest.fixture
def path(tmp_path):
    return tmp_path / "bot.db"


async def interrupt(sandbox, call, *, executed=True):
    sandbox.faults.drop_next_reply(executed=executed)
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(call, 1)


def snapshot(folder):
    return {f.name: f.read_bytes() for f in folder.iterdir() if not f.name.endswith("-lock")}


@pytest.mark.realtime
async def test_the_next_run_learns_the_outcome_after_a_kill(sandbox, path, capsys):
    key = sandbox.account.keys["hmac"]
    keys = key.api_key, key.api_secret
    pipes = dict.fromkeys(("stdin", "stdout"), asyncio.subprocess.PIPE)
    bot = await asyncio.create_subprocess_exec(
        sys.executable, "-c", BOT, *keys, sandbox.url, path, **pipes
    )
    try:
        assert await bot.stdout.readline()
        sandbox.faults.drop_next_reply()
        bot.stdin.write(b"\n")
        async with asyncio.timeout(20):
            while len(sandbox.orders) < 2:
                await asyncio.sleep(0.01)
        with pytest.raises(ConfigError, match="in use"):
            Client(*keys, venue=sandbox.url, journal=path)
        assert main(["journal", str(path), "--json"]) == 0
    finally:
        bot.kill()
        await bot.wait()
    lost = sandbox.orders[1]
    (shown,) = json.loads(capsys.readouterr().out)["unsettled"]
    assert shown["client_order_id"] == lost.client_order_id

    left = snapshot(path.parent)
    assert not any(key.encode() in content for key in keys for content in left.values())
    with pytest.raises(ConfigError, match="another API key"):
        Client("other", "secret", venue=sandbox.url, journal=path)
    assert snapshot(path.parent) == left

    async with Client(*keys, venue=sandbox.url, journal=path) as client:
        (past,) = await client.recover()
    assert (past.outcome, past.result.order_id) == ("done", lost.order_id)
    assert main(["journal", str(path)]) == 0
    assert "nothing unsettled" in capsys.readouterr().out


@pytest.mark.usefixtures("both_ways")
async def test_every_kind_of_write_is_recovered_in_order(sandbox, path, capsys):
    async with sandbox.client(journal=path) as client:
        resting = await client.spot.place_order(**RESTING)
        await interrupt(sandbox, client.spot.place_order(**MARKET), executed=False)
        await interrupt(sandbox, client.margin.place_order(**FUTURE))
        await interrupt(sandbox, client.usdm.place_batch_orders(batch_orders=[FUTURE, FUTURE]))
        cancel = client.spot.cancel_order(symbol="BTCUSDT", order_id=resting.order_id)
        await interrupt(sandbox, cancel)
        await interrupt(sandbox, client.request("POST", "/api/v3/order", MARKET))
        transfer = {"type": "MAIN_UMFUTURE", "asset": "USDT", "amount": 3, "password": "hunter2"}
        await interrupt(sandbox, client.request("POST", "/sapi/v1/asset/transfer", transfer))
    assert b"hunter2" not in path.read_bytes()
    main(["journal", str(path)])
    assert "7 unsettled" in capsys.readouterr().out
    async with sandbox.client(journal=path) as client:
        with pytest.raises(TimeoutError):  # What it had found by then is not lost.
            await asyncio.wait_for(client.recover(), 1)
        found = await client.recover()
    assert [past.outcome for past in found] == ["not_done", *["done"] * 5, "unknown"]
    assert [past.result.status for past in found[1:5]] == ["NEW", "NEW", "NEW", "CANCELED"]
    async with sandbox.client(journal=path) as client:
        assert [past.operation for past in await client.recover()] == [found[-1].operation]


@pytest.mark.usefixtures("both_ways")
async def test_a_restart_neither_repeats_an_id_nor_forgets_a_slow_backend(sandbox, path):
    async with sandbox.client(journal=path) as client:
        sandbox.faults.execute_late(40, past_recv_window=True)
        with pytest.raises(OutcomeUnknown):
            await client.spot.place_order(**MARKET, client_order_id="once")
    async with sandbox.client(journal=path) as client:
        assert (await client.spot.place_order(**MARKET, client_order_id="once")).recovered
    assert len(placements(sandbox)) == len(sandbox.orders) == 1


@pytest.mark.usefixtures("both_ways")
async def test_the_last_runs_cancelled_twins_cast_no_doubt(sandbox, path):
    async with sandbox.client(journal=path) as client:
        await client.spot.place_order(**RESTING)
        await client.spot.cancel_all_orders(symbol="BTCUSDT")
        await interrupt(sandbox, client.spot.place_order(**RESTING), executed=False)
    async with sandbox.client(journal=path) as client:
        assert [past.outcome for past in await client.recover()] == ["not_done"]


@pytest.mark.usefixtures("both_ways")
async def test_pruning_keeps_what_is_unsettled_whose_orders_are_whose_and_the_marks(
    sandbox, path, monkeypatch
):
    monkeypatch.setattr(journal_module, "PRUNE_AFTER", 8)
    oco = {"above_type": "LIMIT_MAKER", "above_price": 60_000, "below_type": "STOP_LOSS"}
    oco |= {"below_stop_price": 40_000, "symbol": "BTCUSDT", "side": "SELL", "quantity": "0.001"}
    async with sandbox.client(journal=path) as client, sandbox.client() as other:
        await client.spot.place_order(**RESTING, client_order_id="named")
        await client.spot.place_oco(**oco)
        amended = await client.spot.place_order(**RESTING)
        await client.spot.amend_order(symbol="BTCUSDT", order_id=amended.order_id, new_qty="0.0005")
        await interrupt(sandbox, client.spot.place_order(**RESTING, client_order_id="lost"))
        await other.spot.place_order(**RESTING)
        journal = tracker_of(client._wiring).journal
        for at, key in enumerate("abc"):
            journal.mark("fills", key, at)
        journal.forget_marks("fills", 1)
        for _ in range(60):
            await client.usdm.place_order(**FUTURE)
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("SELECT count(*) FROM log").fetchone()[0] < 40
    async with sandbox.client(journal=path) as client:
        tracker = tracker_of(client._wiring)
        mine = [tracker.is_mine("spot", order.raw) for order in await client.spot.open_orders()]
        assert mine == [True] * 5 + [False]
        assert tracker.traded() == {"spot": {"BTCUSDT"}, "usdm": {"BTCUSDT"}}
        assert tracker.journal.marks("fills") == {"b": 1, "c": 2}
        assert [past.client_order_id for past in await client.recover()] == ["lost"]


async def test_settling_waits_for_writes_in_flight_and_in_doubt(sandbox, client):
    await interrupt(sandbox, client.spot.place_order(**RESTING, client_order_id="left"))
    sandbox.faults.delay_next_reply(3)
    placing = asyncio.create_task(client.spot.place_order(**RESTING))
    await asyncio.sleep(1)
    tracker = tracker_of(client._wiring)
    assert [write.state.name for write in tracker.active] == ["IN_FLIGHT"]
    (left,) = await tracker.settle(client._options)
    assert (left.client_order_id, left.outcome, placing.done()) == ("left", "done", True)
    assert not [*tracker.active, *tracker.doubts]


def execute(statement):
    def change(path):
        with closing(sqlite3.connect(path)) as db, db:
            db.execute(statement)

    return change


@pytest.mark.parametrize(
    ("change", "says"),
    [
        (lambda path: path.write_text("my notes\n" * 50), "not a journal"),
        (lambda path: (path.unlink(), execute("CREATE TABLE t (a)")(path)), "not a journal"),
        (lambda path: os.truncate(path, 2500), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:2048].ljust(8192, b"?")), "damaged"),
        (execute(f"INSERT INTO log VALUES (9, '{CUT}', {crc32(CUT.encode())})"), "damaged"),
        (execute("PRAGMA user_version = 2"), "later version"),
        (execute("UPDATE owner SET key = 'x'"), "another API key"),
        (execute("UPDATE owner SET venue = 'testnet'"), "another venue"),
    ],
)
async def test_a_file_that_cannot_be_used_is_named_and_left_untouched(sandbox, path, change, says):
    await sandbox.client(journal=path).close()
    change(path)
    before = snapshot(path.parent)
    for _ in range(2):  # A refusal does not keep the lock.
        with pytest.raises(ConfigError, match=says):
            sandbox.client(journal=path)
    assert snapshot(path.parent) == before


async def test_one_owner_at_a_time_and_only_a_usable_path(sandbox, path):
    async with sandbox.client(journal=path):
        with pytest.raises(ConfigError, match="in use"):
            sandbox.client(journal=str(path))
    for bad in (path.parent, path.parent / "none" / "bot.db", "", True, "a\0b"):
        with pytest.raises(ConfigError, match="journal"):
            sandbox.client(journal=bad)


@pytest.mark.usefixtures("both_ways")
async def test_a_full_disk_stops_orders_but_not_cancels_and_loses_nothing(sandbox, path):
    resource = pytest.importorskip("resource")
    usual = resource.getrlimit(resource.RLIMIT_FSIZE)
    async with sandbox.client(journal=path) as client:
        order = await client.spot.place_order(**RESTING)
        await interrupt(sandbox, client.spot.place_order(**MARKET, client_order_id="lost"))
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, usual[1]))
        try:
            refusals = await asyncio.gather(
                client.spot.place_order(**MARKET),
                client.request("POST", "/api/v3/order", MARKET),
                return_exceptions=True,
            )
            await client.spot.cancel_order(symbol="BTCUSDT", order_id=order.order_id)
            tracker_of(client._wiring).journal.mark("fills", "a", 1)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)
        assert [(type(e), "journal" in str(e)) for e in refusals] == [(Unavailable, True)] * 2
        await client.spot.place_order(**MARKET)
    assert [order.status for order in sandbox.orders] == ["CANCELED", "FILLED", "FILLED"]
    async with sandbox.client(journal=path) as client:
        assert [past.client_order_id for past in await client.recover()] == ["lost"]
        assert tracker_of(client._wiring).journal.marks("fills") == {"a": 1}


@pytest.mark.parametrize("room", [0, 20_000])
async def test_a_full_disk_at_the_start_is_not_taken_for_damage(sandbox, path, room):
    resource = pytest.importorskip("resource")
    usual, crashed = resource.getrlimit(resource.RLIMIT_FSIZE), path.with_name("crashed.db")
    async with sandbox.client(journal=path) as client:
        await interrupt(sandbox, client.spot.place_order(**MARKET))
        for suffix in ("", "-wal"):
            shutil.copy(f"{path}{suffix}", f"{crashed}{suffix}")
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, usual[1]))
    try:
        with pytest.raises(ConfigError, match=r"keep it, and check .* have room"):
            sandbox.client(journal=crashed)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, usual)
    async with sandbox.client(journal=crashed) as client:
        assert [past.outcome for past in await client.recover()] == ["done"]


async def test_the_next_run_allows_for_a_slow_backend_that_the_last_never_heard_of(sandbox, path):
    async with sandbox.client(journal=path) as client:
        await client.spot.connect()
        sandbox.faults.execute_late(40, past_recv_window=True)
        sandbox.faults.latency(3)  # The -1007 is still on its way when this run ends.
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(client.spot.place_order(**MARKET), 1)
    sandbox.faults.latency(0)
    async with sandbox.client(journal=path) as client:
        assert [past.outcome for past in await client.recover()] == ["done"]


@pytest.mark.parametrize(("down", "own_id"), [(0, None), (5000, None), (0, "mine")])
async def test_the_next_run_goes_on_watching_for_a_late_order(sandbox, path, down, own_id):
    async with sandbox.client(journal=path) as client:
        await client.spot.connect()
        sandbox.faults.execute_late(300, past_recv_window=True)
        with pytest.raises(OutcomeUnknown) as caught:
            await client.spot.place_order(**MARKET, client_order_id=own_id)
        assert (await client.resolve(caught.value)).outcome == "not_done"
    await asyncio.sleep(down)
    late = []
    for _ in range(2):  # It is reported once.
        async with sandbox.client(journal=path) as client:
            client.hooks.on_late_order.append(late.append)
            assert await client.recover() == []
            await asyncio.sleep(300)
    assert [each.result.order_id for each in late] == [sandbox.orders[0].order_id]


async def test_the_next_run_does_not_take_a_repeat_for_the_late_order(sandbox, path):
    async with sandbox.client(journal=path) as client:
        await interrupt(
            sandbox, client.spot.place_order(**MARKET, client_order_id="x"), executed=False
        )
        await client.spot.place_order(**MARKET, client_order_id="x")
    late = []
    async with sandbox.client(journal=path) as client:
        client.hooks.on_late_order.append(late.append)
        await client.recover()
        await asyncio.sleep(640)
        assert (late, tracker_of(client._wiring).journal.watches()) == ([], [])


async def test_one_changed_letter_is_damage_and_not_an_order_that_is_missing(sandbox, path):
    async with sandbox.client(journal=path) as client:
        await interrupt(sandbox, client.spot.place_order(**MARKET, client_order_id="filled"))
    path.write_bytes(path.read_bytes().replace(b"filled", b"fille$"))
    with pytest.raises(ConfigError, match="damaged"):
        sandbox.client(journal=path)


async def test_a_kill_before_the_report_of_a_halt_is_read_loses_nothing(sandbox, path, tmp_path):
    async with sandbox.client(journal=path) as client:
        await client.spot.connect()
        async with client.halt_on_exit() as block:
            await interrupt(sandbox, client.spot.place_order(**RESTING))
        for suffix in ("", "-wal"):  # What a kill at this moment would leave.
            shutil.copyfile(f"{path}{suffix}", tmp_path / f"killed.db{suffix}")
        assert [each.outcome for each in block.report.resolved] == ["done"]
    async with sandbox.client(journal=tmp_path / "killed.db") as client:
        assert [each.outcome for each in await client.recover()] == ["done"]
