"""What only a real process shows: signals, pipes, encodings and missing extras."""

import asyncio
import json
import os
import signal
import subprocess
import sys
from contextlib import asynccontextmanager, suppress
from pathlib import Path

import pytest

from binance_async.cli import demo_scenes
from binance_async.cli.app import _COMMANDS
from binance_async.sandbox import Sandbox

pytestmark = pytest.mark.realtime
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals")

ROOT = Path(__file__).resolve().parents[2]
BUY = "call spot.place_order symbol=BTCUSDT side=BUY type=MARKET quantity=0.001"
WITHOUT_EXTRAS = """
import asyncio, sys
sys.modules.update(dict.fromkeys(["uvloop", "picows", "redis", "opentelemetry"]))
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop
asyncio.events.new_event_loop = VirtualTimeLoop
from binance_async.cli import main
sys.exit(main())
"""
ORDERS_FIRST = """
import sys
from itertools import islice
from binance_async.cli import main
from binance_async.cli.selftest.market import Market
Market.streams = lambda market: islice(market.hosts(), 1)  # Listening takes real seconds.
sys.exit(main())
"""


@asynccontextmanager
async def started(line, entry=("-m", "binance_async"), stdout=subprocess.PIPE, **env):
    process = await asyncio.create_subprocess_exec(
        *(sys.executable, *entry, *line.split()),
        stdin=subprocess.DEVNULL,
        stdout=stdout,
        stderr=subprocess.PIPE,
        env=os.environ | {"PYTHONPATH": str(ROOT)} | env,
        # A runner in the background ignores SIGINT, and its children would too.
        preexec_fn=(lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        if os.name == "posix"
        else None,
    )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            process.kill()
        await process.wait()


async def ended(process):
    out, err = await process.communicate()
    assert b"Traceback" not in err
    assert b"Exception ignored" not in err
    return process.returncode, out, err


async def test_the_demo_holds_without_extras():
    async with started("demo --json", entry=("-c", WITHOUT_EXTRAS)) as process:
        code, out, _ = await ended(process)
    scenes = {scene["name"]: scene["measured"] for scene in json.loads(out)["scenes"]}
    assert (code, list(scenes)) == (0, ["ws", "rest", "limit", "lost_reply"])
    assert (scenes["limit"]["refused"], scenes["lost_reply"]["orders"]) == (0, 1)


async def test_the_demo_fails_if_the_ledger_disagrees(cli, monkeypatch):
    monkeypatch.setattr(demo_scenes, "SCENES", demo_scenes.SCENES[:1])
    assert (await cli("demo")).out.startswith("ok ")
    monkeypatch.setattr(Sandbox, "orders", [])
    done = await cli("demo")
    assert (done.code, done.out.split()[0]) == (1, "FAILED")


@posix
@pytest.mark.parametrize(("stop", "options"), [("SIGINT", ""), ("SIGTERM", "--json")])
async def test_the_sandbox_serves_with_its_printed_keys_and_stops_cleanly(cli, stop, options):
    with open("served", "wb") as file:
        async with started(f"sandbox --seed 3 --moving {options}", stdout=file) as process:
            assert b"Serving on" in await process.stderr.readline()
            if options:
                served = json.loads(Path("served").read_text())
                key = served["keys"]["ed25519"]
                Path("served").write_text(
                    f"BINANCE_VENUE={served['venue']}\nBINANCE_API_KEY={key['api_key']}\n"
                    f'BINANCE_PRIVATE_KEY="{key["private_key"]}"'
                )
            assert (await cli("call spot.account --env-file served")).json["can_trade"]
            process.send_signal(getattr(signal, stop))
            assert await ended(process) == (0, None, b"")


async def test_a_port_in_use_is_explained(cli, sandbox):
    port = sandbox.url.rpartition(":")[2]
    done = await cli(f"sandbox --port {port}")
    assert done.code == 2
    assert port in done.err


@posix
@pytest.mark.parametrize(
    ("line", "on", "stop", "code"),
    [
        (BUY, "order.place", "SIGINT", 7),
        (
            "history spot.agg_trades symbol=BTCUSDT -o t.csv",
            "GET /api/v3/aggTrades",
            "SIGTERM",
            143,
        ),
    ],
)
async def test_being_stopped_is_reported_for_what_it_is(exchange, line, on, stop, code):
    exchange.faults.drop_next_reply(on=on)
    async with started(f"{line} --json") as process, asyncio.timeout(30):
        while not any(request.name == on for request in exchange.requests):
            await asyncio.sleep(0.01)
        process.send_signal(getattr(signal, stop))
        status, out, _ = await ended(process)
    placed = next((order.client_order_id for order in exchange.orders), None)
    assert (status, json.loads(out).get("client_order_id"), os.listdir()) == (code, placed, [])


@posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGTERM", "SIGHUP"])
async def test_the_selftest_leaves_no_order_however_often_it_is_signalled(exchange, stop):
    exchange.faults.delay_next_reply(0.5, on="order.place")
    entry = ("-c", ORDERS_FIRST)
    async with started("selftest --yes --json --product spot", entry) as process:
        async with asyncio.timeout(60):
            while not exchange.orders:
                await asyncio.sleep(0.01)
        for _ in range(3):
            process.send_signal(getattr(signal, stop))
            await asyncio.sleep(0.02)
        status, out, _ = await ended(process)
    assert (status, json.loads(out)["complete"]) == (1, False)
    assert {order.status for order in exchange.orders} == {"CANCELED"}


@posix
async def test_closed_standard_streams_are_no_obstacle(exchange):
    command = f'exec "$0" -m binance_async {BUY} <&- >&- 2>&-'
    process = await asyncio.create_subprocess_exec(
        "sh", "-c", command, sys.executable, env=os.environ | {"PYTHONPATH": str(ROOT)}
    )
    assert (await process.wait(), len(exchange.orders)) == (0, 1)


@posix
async def test_a_closed_pipe_ends_the_command_quietly(exchange):
    reader, writer = os.pipe()
    os.close(reader)
    async with started("watch BTCUSDT", stdout=writer) as process:
        os.close(writer)
        assert await ended(process) == (141, None, b"")


async def test_a_narrow_encoding_is_no_obstacle(exchange):
    async with started("call spot.ticker_price", PYTHONIOENCODING="ascii") as process:
        code, out, _ = await ended(process)
    assert code == 0
    assert "币安人生USDT" in {row["symbol"] for row in json.loads(out)}


async def test_each_command_has_help_and_a_section_in_the_manual(cli):
    manual = (ROOT / "docs/reference/cli.md").read_text(encoding="utf-8")
    assert (await cli("")).code == 2
    for command in _COMMANDS:
        done = await cli(f"{command} --help")
        assert (done.code, f"## {command}" in manual) == (0, True)
        options = {word.strip("[],") for word in done.out.split() if word.startswith("[--")}
        assert [option for option in options if option not in manual] == []
