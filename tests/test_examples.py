"""Each example as a program, on its own sandbox and, through ``--venue``, on the test's."""

import asyncio
import os
import re
import runpy
import signal
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from benchmarks.soak import lockstep
from binance_async.sandbox import Sandbox
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"


@pytest.fixture
def example(monkeypatch, capsys):
    """Run a script on virtual time. Returns what it printed, and the sandbox that it started."""
    sandboxes, start = [], Sandbox.start

    async def noting(sandbox):
        sandboxes.append(sandbox)
        await start(sandbox)

    def on_virtual_time(work):
        with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
            return runner.run(work)

    monkeypatch.setattr(Sandbox, "start", noting)
    monkeypatch.setattr(asyncio, "run", on_virtual_time)
    monkeypatch.syspath_prepend(EXAMPLES)

    def run(name, *words):
        monkeypatch.setattr(sys, "argv", [name, *map(str, words)])
        runpy.run_path(str(EXAMPLES / name), run_name="__main__")
        return capsys.readouterr().out, sandboxes[-1]

    return run


def test_the_market_maker_counts_every_fill_and_leaves_no_order(example):
    out, sandbox = example("market_maker.py", "--seconds", 15)
    held = sum(fill.quantity * (1 if fill.side == "BUY" else -1) for fill in sandbox.fills)
    quotes, fills, inventory = re.search(r"(\d+) quotes, (\d+) fills, inventory (.+)", out).groups()
    assert (int(quotes), Decimal(inventory)) == (len(sandbox.orders), held)
    assert int(fills) == len(sandbox.fills) > 0
    assert not any(order.is_open for order in sandbox.orders)


def test_bulk_orders_above_the_limit_are_each_placed_once(example):
    out, sandbox = example("bulk_orders.py", "--count", 190)
    assert "1 placed, found after a lost reply" in out
    assert [order.status for order in sandbox.orders] == ["CANCELED"] * 190
    assert not sandbox.status_counts[429]


def test_the_download_goes_on_from_a_torn_row(example, tmp_path):
    path = tmp_path / "candles.csv"
    example("download_history.py", "--output", path)
    whole = path.read_text().splitlines()
    path.write_text("\n".join(whole[:6])[:-9])
    example("download_history.py", "--output", path)
    again = path.read_text().splitlines()
    assert len(whole) >= 24
    # A candle may have closed between the two runs.
    assert [row.split(",")[3] for row in again][:24] == [row.split(",")[3] for row in whole][:24]
    assert {row.count(",") for row in again} == {8}
    with pytest.raises(SystemExit, match="holds BTCUSDT 15m"):
        example("download_history.py", "--output", path, "--interval", "1h")
    path.write_text(path.read_text().replace("sandbox,", "production,"))
    with pytest.raises(SystemExit, match="from production"):
        example("download_history.py", "--output", path)


def test_the_futures_bot_guards_each_position_and_ends_flat(example):
    out, sandbox = example("futures_bot.py", "--seconds", 15)
    fills = sandbox.usdm.fills
    assert out.count("filled") >= len([fill for fill in fills if not fill.order.reduce_only]) > 1
    assert len(sandbox.usdm.algo_orders) == out.count("stop at") > 1
    assert all(stop.status != "NEW" for stop in sandbox.usdm.algo_orders)
    assert sum(fill.quantity * (1 if fill.side == "BUY" else -1) for fill in fills) == 0


async def test_the_market_maker_needs_only_a_client_and_sends_no_quote_that_waited(sandbox, client):
    bot = runpy.run_path(str(EXAMPLES / "market_maker.py"))["bot"]
    sandbox.faults.fail_next(429, -1003, retry_after=5, on="order.place")
    running = asyncio.create_task(bot(client))
    await until(lambda: sandbox.status_counts[429])
    await asyncio.sleep(2)
    sandbox.set_price("BTCUSDT", 51_000)
    await until(lambda: len(sandbox.orders) >= 2)
    running.cancel()
    await asyncio.wait([running])

    assert all(abs(order.price - 51_000) < 20 for order in sandbox.orders)
    assert not any(order.is_open for order in sandbox.orders)


async def until(condition):
    async with asyncio.timeout(120):
        while not condition():
            await asyncio.sleep(0.01)


@pytest.fixture
def processes(monkeypatch, tmp_path):
    """Run ``scene(sandbox, start)``, where ``start(name)`` gives a bot as a real process."""
    if os.name != "posix":
        pytest.skip("needs signals")
    children = []

    async def play(scene):
        async with Sandbox(moving=True) as sandbox:
            monkeypatch.setenv("BINANCE_API_KEY", sandbox.account.keys["hmac"].api_key)
            monkeypatch.setenv("BINANCE_API_SECRET", sandbox.account.keys["hmac"].api_secret)

            def start(name, seconds="inf"):
                words = (
                    "--venue",
                    sandbox.url,
                    "--journal",
                    tmp_path / "bot.db",
                    "--seconds",
                    seconds,
                )
                children.append(lockstep.Child(lockstep.script, EXAMPLES / name, *words))
                return children[-1]

            try:
                await scene(sandbox, start)
            finally:
                for child in children:
                    child.signal(signal.SIGKILL)
                    await child.ended
        return sandbox

    def run(scene):
        with asyncio.Runner(loop_factory=lockstep.parent_loop) as runner:
            return runner.run(play(scene))

    return run


def arrived(sandbox, on):
    return [request for request in sandbox.requests if request.name == on]


def everything(sandbox):
    return [*sandbox.orders, *sandbox.usdm.orders, *sandbox.usdm.algo_orders]


@pytest.mark.parametrize("fault", ["lost", "late"])
@pytest.mark.parametrize(
    ("name", "on"),
    [
        ("market_maker.py", "order.place"),
        ("futures_bot.py", "order.place"),
        ("futures_bot.py", "algoOrder.place"),
    ],
)
def test_sigterm_with_an_order_in_doubt_leaves_nothing_open_and_flat(processes, name, on, fault):
    async def scene(sandbox, start):
        if fault == "lost":
            sandbox.faults.drop_next_reply(on=on)
        else:
            sandbox.faults.execute_late(0.8, on=on)
        bot = start(name)
        await until(lambda: arrived(sandbox, on))
        bot.signal(signal.SIGTERM)
        assert await bot.ended == 143
        await asyncio.sleep(2)

    sandbox = processes(scene)
    assert {order.is_open for order in everything(sandbox)} == {False}
    assert sandbox.usdm.position("BTCUSDT").amount == 0


def test_a_killed_market_makers_quotes_go_at_the_next_start(processes):
    async def scene(sandbox, start):
        bot = start("market_maker.py")
        await until(lambda: len(sandbox.orders) == 2)
        sandbox.faults.drop_next_reply(on="order.place")
        await until(lambda: len(sandbox.orders) > 2)
        bot.signal(signal.SIGKILL)
        await bot.ended
        assert any(order.is_open for order in sandbox.orders)
        assert await start("market_maker.py", 0).ended == 0

    assert not any(order.is_open for order in processes(scene).orders)


def test_a_position_that_a_killed_futures_bot_never_heard_of_gets_its_stop(processes):
    async def scene(sandbox, start):
        bot = start("futures_bot.py")
        await until(lambda: sandbox.usdm.orders)
        bot.signal(signal.SIGKILL)
        await bot.ended
        sandbox.usdm.set_price("BTCUSDT", sandbox.usdm.orders[0].price)
        side = "SELL" if sandbox.usdm.position("BTCUSDT").amount > 0 else "BUY"
        start("futures_bot.py")
        await until(lambda: sandbox.usdm.algo_orders)
        assert sandbox.usdm.algo_orders[0].side == side
        assert len(sandbox.usdm.orders) == 1

    processes(scene)


@pytest.mark.parametrize("executed", [True, False])
def test_the_carry_bot_hedges_each_fill_once_across_kills(processes, executed):
    async def scene(sandbox, start):
        for _ in range(2):  # Killed between a hedge and its reply.
            sent = len(arrived(sandbox, "order.place"))
            bot = start("carry_bot.py")
            await until(lambda: any(order.is_open for order in sandbox.orders))
            await until(lambda: len(arrived(sandbox, "order.place")) > sent)  # noqa: B023
            await asyncio.sleep(0.05)
            sandbox.faults.drop_next_reply(executed=executed, on="POST /fapi/v1/order")
            await until(lambda: any(r.status is None for r in [*sandbox.requests][-3:]))
            bot.signal(signal.SIGKILL)
            await bot.ended
            sandbox.set_price("BTCUSDT", sandbox.orders[-1].price)  # Fills any bid that is left.
        assert await start("carry_bot.py", 0).ended == 0

    sandbox = processes(scene)
    hedges = sorted((order.client_order_id, order.quantity) for order in sandbox.usdm.orders)
    assert hedges == sorted((f"hedge-{fill.trade_id}", fill.quantity) for fill in sandbox.fills)
    assert len(hedges) >= 2


@pytest.mark.realtime
async def test_venue_sends_an_example_elsewhere_and_spares_other_orders(
    sandbox, client, monkeypatch, tmp_path
):
    key = sandbox.account.keys["hmac"]
    await client.spot.place_order(
        symbol="BTCUSDT", side="BUY", type="LIMIT_MAKER", quantity="0.001", price="40000"
    )
    for name in [name for name in os.environ if name.startswith("BINANCE_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("BINANCE_API_KEY", key.api_key)
    monkeypatch.setenv("BINANCE_API_SECRET", key.api_secret)
    monkeypatch.syspath_prepend(EXAMPLES)
    words = ["--venue", sandbox.url, "--seconds", "0.1", "--journal", str(tmp_path / "bot.db")]
    monkeypatch.setattr(sys, "argv", ["", *words])
    await asyncio.to_thread(runpy.run_path, str(EXAMPLES / "market_maker.py"), run_name="__main__")
    assert [order.status for order in sandbox.orders] == ["NEW", "CANCELED", "CANCELED"]
