"""Pauses outlive the process that met them."""

import asyncio
import json
import os
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from binance_async import ApiError, Banned, RateLimited
from binance_async.limits import budgets, state
from binance_async.sandbox import Sandbox
from tests.support.orders import RESTING

# Each line of input starts the script once more, in a process that has never made a client.
STARTER = """
import asyncio, os, sys
import binance_async.session.session, binance_async.spot.product
from binance_async import Client, RateLimited

async def main():
    async with Client(venue=sys.argv[1], max_wait=0) as client:
        try:
            await client.spot.ping()
        except RateLimited as error:
            print(error.status, error.retry_after, flush=True)

while sys.stdin.readline():
    if not os.fork():
        asyncio.run(main())
        os._exit(0)
    os.wait()
"""


@pytest.fixture
def folder():
    return Path(os.environ["BINANCE_ASYNC_STATE"])


@pytest.fixture
def restart(sandbox):
    """A client that has only the disk in common with earlier ones."""

    def restart(**options):
        budgets._hosts.clear()
        return sandbox.client(**{"max_wait": 0} | options)

    return restart


async def meet_ban(sandbox, restart):
    sandbox.faults.ban(120)
    async with restart() as client:
        with pytest.raises(Banned):
            await client.spot.ping()
    sandbox.faults.clear()


@pytest.mark.realtime
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
async def test_a_script_started_seven_times_during_a_429_sends_nothing_after_the_first(sandbox):
    pipe = asyncio.subprocess.PIPE
    command = sys.executable, "-c", STARTER, sandbox.url
    root = Path(__file__).parents[2]
    starter = await asyncio.create_subprocess_exec(*command, stdin=pipe, stdout=pipe, cwd=root)
    sandbox.advance(65 - sandbox.now() / 1000 % 60)
    sandbox.faults.use_weight(6000)
    output, _ = await starter.communicate(b"\n" * 7)
    runs = [line.split() for line in output.decode().splitlines()]
    assert [status for status, _ in runs] == ["None"] * 7
    first, *later = (float(wait) for _, wait in runs)
    # The first never learned the server's time, so its full window ends by the machine's minute.
    assert 0 < first <= 61
    assert all(0 < wait <= 56 for wait in later)
    assert [request.status for request in sandbox.requests] == [429]


async def test_a_ban_is_remembered_and_no_secret_with_it(sandbox, restart, folder):
    await meet_ban(sandbox, restart)
    async with restart() as client:
        with pytest.raises(Banned, match="not sent") as caught:
            await client.spot.place_order(**RESTING)
    assert 60 < caught.value.retry_after < 122
    assert len(sandbox.requests) == 1
    (note,) = folder.iterdir()
    assert json.loads(note.read_text())["version"] == 1


async def test_a_pause_for_403s_is_remembered(sandbox, restart, monkeypatch):
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now)  # The pause lasts only two seconds.
    sandbox.faults.firewall(100)
    for _ in range(7):
        async with restart() as client:
            with pytest.raises(ApiError):
                await client.spot.ping()
    assert sandbox.status_counts == {403: 3}


async def test_an_order_429_holds_back_that_accounts_orders_whatever_the_machines_clock(
    sandbox, restart, folder
):
    sandbox.faults.skew_clock(3600)
    sandbox.faults.fail_next(429, -1015, retry_after=100, on="order.place")
    for status in (429, None):
        async with restart() as client:
            await client.spot.account()
            with pytest.raises(RateLimited) as caught:
                await client.spot.place_order(**RESTING)
        assert (caught.value.status, 60 < caught.value.retry_after < 102) == (status, True)
    async with restart(account=sandbox.add_account()) as stranger:
        await stranger.spot.place_order(**RESTING)
    key = sandbox.account.keys["hmac"]
    noted = "".join(note.name + note.read_text() for note in folder.iterdir())
    assert (key.api_key in noted, key.api_secret in noted) == (False, False)


@pytest.mark.parametrize(
    "damage",
    [
        b"",
        b"\xff\x00",
        b"[]",
        b"[" * 3000,
        {"version": 2},
        {"until": "soon"},
        {"until": 1e18},
        {"until": 1},
        {"noted_at": 1e12},
        {"clock_offset": None},
        {"clock_offset": 1e300},
        {"budget": []},
    ],
    ids=lambda damage: str(damage)[:25],
)
async def test_a_damaged_note_changes_nothing(sandbox, restart, folder, damage):
    await meet_ban(sandbox, restart)
    (note,) = folder.iterdir()
    if isinstance(damage, dict):
        damage = json.dumps(json.loads(note.read_text()) | damage).encode()
    note.write_bytes(damage)
    async with restart() as client:
        await client.spot.account()


@pytest.mark.parametrize("setting", ["off", "file/below"])
async def test_without_a_folder_nothing_is_noted(sandbox, restart, monkeypatch, tmp_path, setting):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BINANCE_ASYNC_STATE", setting)
    Path("file").touch()
    await meet_ban(sandbox, restart)
    async with restart() as client:
        await client.spot.ping()
    assert os.listdir() == ["file"]


@pytest.mark.skipif(sys.platform != "linux", reason="where the folder is depends on the system")
async def test_the_default_is_the_users_state_folder(sandbox, restart, monkeypatch, tmp_path):
    monkeypatch.delenv("BINANCE_ASYNC_STATE")
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path))
    await meet_ban(sandbox, restart)
    assert len(os.listdir(tmp_path / "binance-async")) == 1


async def test_a_sandbox_that_starts_forgets_its_origin_and_no_other():
    state.note("http://other", None, [state.Pause(time.time() * 1000 + 60_000)], 0)
    async with Sandbox() as first, first.client() as client:
        first.faults.ban(120)
        with suppress(Banned):
            await client.spot.ping()
    assert state.recall(first.url, None)[0]
    async with Sandbox(port=int(first.url.rpartition(":")[2])) as second, second.client() as client:
        await client.spot.ping()
    assert state.recall("http://other", None)[0]


def test_notes_go_by_proxy_but_not_by_its_password():
    state.note("http://a", "http://me:one@proxy:1", [state.Pause(time.time() * 1000 + 60_000)], 0)
    proxies = "http://me:two@proxy:1", "http://you:one@proxy:1", "http://me:one@proxy:2", None
    assert [len(state.recall("http://a", proxy)[0]) for proxy in proxies] == [1, 0, 0, 0]


async def test_writers_at_once_lose_no_note_and_clear_only_expired_ones(folder):
    now = time.time() * 1000
    folder.mkdir(parents=True)
    (folder / "mine.json").touch()

    def write(number):
        pauses = [state.Pause(now + ms, f"budget {number % 10}", 60) for ms in (-5000, 60_000)]
        state.note("http://a", None, pauses, 0)

    await asyncio.gather(*(asyncio.to_thread(write, number) for number in range(40)))
    assert len(state.recall("http://a", None)[0]) == 10
    assert len(os.listdir(folder)) == 11
