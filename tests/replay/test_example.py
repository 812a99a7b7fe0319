"""The market maker, unchanged, on a recording, on paper and on a venue."""

import asyncio
import re
import runpy
import socket
import sys
from pathlib import Path

import pytest

from binance_async.sandbox import Sandbox
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


@pytest.mark.parametrize("place", ["--replay", "--paper", "--venue"])
def test_the_market_maker_runs_in_all_three_places(place, tmp_path, monkeypatch, capsys):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    venue, target = Sandbox(port=port, moving=True), f"http://127.0.0.1:{port}"

    def beside_the_venue(work):
        async def both():
            async with venue:
                return await work

        with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
            return runner.run(both())

    async def record():
        async with venue.client() as client, client.spot.record(target, "BTCUSDT"):
            await asyncio.sleep(8)

    if place == "--replay":  # It ends before the bot would.
        target = str(tmp_path / "market.jsonl.gz")
        beside_the_venue(record())
    monkeypatch.setattr(asyncio, "run", beside_the_venue)
    monkeypatch.setenv("BINANCE_API_KEY", venue.account.keys["hmac"].api_key)
    monkeypatch.setenv("BINANCE_API_SECRET", venue.account.keys["hmac"].api_secret)
    monkeypatch.syspath_prepend(EXAMPLES)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["market_maker.py", place, target, "--seconds", "10"])
    runpy.run_path(str(EXAMPLES / "market_maker.py"), run_name="__main__")

    out = capsys.readouterr().out
    seen = out.count("filled ")
    assert seen > 0
    if place == "--venue":
        assert seen == len(venue.fills)
    else:
        assert int(re.search(r"Fills +(\d+)", out)[1]) == seen
        assert re.search(r"Maker share +100%", out)
        assert not venue.orders
