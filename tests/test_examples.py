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
    assert f"{len(fills)} fills" in out
    assert len(sandbox.usdm.algo_orders) == out.count("stop at") > 1
    assert all(stop.status != "NEW" for stop in sandbox.usdm.algo_orders)
    assert sum(fill.quantity * (1 if fill.side == "BUY" else -1) for fill in fills) == 0


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize(
    ("name", "on"),
    [("market_maker.py", "order.place"), ("futures_bot.py", "algoOrder.place")],
)
def test_a_bot_stopped_during_an_order_leaves_nothing_open(example, monkeypatch, name, on):
    start, scene = Sandbox.start, []

    async def stop_at_the_order(sandbox):
        while not any(request.name == on for request in sandbox.requests):
            await asyncio.sleep(0.1)
        assert signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL
        signal.raise_signal(signal.SIGTERM)

    async def starting(sandbox):
        await start(sandbox)
        sandbox.faults.drop_next_reply(on=on)
        scene.extend((sandbox, asyncio.create_task(stop_at_the_order(sandbox))))

    monkeypatch.setattr(Sandbox, "start", starting)
    with pytest.raises(SystemExit, match="143"):
        example(name, "--seconds", 15)
    sandbox = scene[0]
    (order,) = *sandbox.orders, *sandbox.usdm.algo_orders
    assert order.status != "NEW"
    assert (
        sum(fill.quantity * (1 if fill.side == "BUY" else -1) for fill in sandbox.usdm.fills) == 0
    )


@pytest.mark.realtime
async def test_venue_sends_an_example_elsewhere_and_spares_other_orders(
    sandbox, client, monkeypatch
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
    monkeypatch.setattr(sys, "argv", ["", "--venue", sandbox.url, "--seconds", "0.1"])
    await asyncio.to_thread(runpy.run_path, str(EXAMPLES / "market_maker.py"), run_name="__main__")
    assert [order.status for order in sandbox.orders] == ["NEW", "CANCELED", "CANCELED"]
