"""Recording a sandbox, and mirroring one."""

import asyncio
import errno
import gzip
import json
import os
import signal
import sys
from decimal import Decimal as D

import pytest

from binance_async import Client, ConfigError, OrderRejected
from binance_async.live.recording.format import Reader
from binance_async.sandbox import Sandbox, backtest
from tests.support.recordings import read

BUY = {"symbol": "BTCUSDT", "side": "BUY", "quantity": "0.01"}
products = pytest.mark.parametrize("product", ["spot", "usdm"])


def controls(sandbox, product):
    return sandbox.usdm if product == "usdm" else sandbox


def last_book(path, product):
    seen = []

    async def bot(client):
        try:
            await asyncio.Event().wait()
        finally:
            depth = await getattr(client, product).depth(symbol="BTCUSDT")
            seen.extend(([*map(tuple, depth.bids)], [*map(tuple, depth.asks)]))

    return backtest(bot, path), *seen


@products
async def test_a_recording_with_an_outage_marks_it_and_ends_in_the_true_book(
    sandbox, client, product, tmp_path
):
    path, market = tmp_path / "day.jsonl.gz", controls(sandbox, product)
    async with getattr(client, product).record(path, "btcusdt", "ETHUSDT") as recorder:
        for second in range(10):
            if second == 4:
                sandbox.faults.cut_sockets()
            market.step()
            await asyncio.sleep(1)

    header, *entries = read(path)
    own = [entry for entry in entries if entry["symbol"] == "BTCUSDT"]
    marks = [(e["type"], e["data"]["of"]) for e in own if e["type"] in ("gap", "resume")]
    others = ["trade", "mark"] if product == "usdm" else ["trade"]
    assert (header["version"], header["symbols"]) == (1, ["BTCUSDT", "ETHUSDT"])
    assert {e["type"] for e in own} == {"rules", "snapshot", "diff", "gap", "resume", *others}
    assert sorted(marks) == sorted(
        [("gap", "book"), *((kind, of) for kind in ("gap", "resume") for of in others)]
    )
    assert (recorder.entries, recorder.gaps) == (len(entries), 2 + 2 * len(others))
    times = [entry["time"] for entry in entries]
    assert times == sorted(times)
    assert abs(times[-1] - sandbox.now()) < 100
    report, bids, asks = last_book(path, product)
    assert (report.gaps, bids, asks) == (2, *market.book("BTCUSDT")[:2])


@pytest.mark.parametrize(("stream", "of"), [("depth@100ms", "book"), ("aggTrade", "trade")])
async def test_one_lost_event_is_a_gap(sandbox, client, tmp_path, stream, of):
    async with client.spot.record(tmp_path / "day.gz", "BTCUSDT"):
        for number in range(3):
            sandbox.faults.drop_events(number == 1, f"btcusdt@{stream}")
            sandbox.step("BTCUSDT")
            await asyncio.sleep(1)

    assert [e["data"]["of"] for e in read(tmp_path / "day.gz")[1:] if e["type"] == "gap"] == [of]


async def test_a_file_is_never_overwritten_and_a_failed_start_leaves_none(client, tmp_path):
    path = tmp_path / "day.gz"
    with pytest.raises(ConfigError, match="lists no symbol 'NOPE'"):
        await client.usdm.record(path, "NOPE").__aenter__()
    assert not path.exists()
    path.write_text("mine")
    with pytest.raises(ConfigError, match="never overwrites"):
        await client.spot.record(path, "BTCUSDT").__aenter__()
    assert path.read_text() == "mine"
    with pytest.raises(ConfigError, match="one symbol or more"):
        client.spot.record(path)


async def test_a_file_cut_at_any_byte_gives_its_whole_lines(sandbox, client, tmp_path):
    path = tmp_path / "day.gz"
    async with client.spot.record(path, "BTCUSDT"):
        await asyncio.sleep(1.5)
        first = path.stat().st_size
        sandbox.trade("BTCUSDT", "BUY", "0.01")
        await asyncio.sleep(0.2)
    whole, entries, counts = path.read_bytes(), read(path)[1:], set()
    for size in range(first, len(whole) + 1):
        path.write_bytes(whole[:size])
        with Reader(path) as reader:
            found = [entry._asdict() for entry in reader]
        assert found == entries[: len(found)]
        counts.add(len(found))
    assert counts == {2, 3, 4, 5}


async def record_in_a_process(sandbox, path, prelude=""):
    program = f"{prelude}\nfrom binance_async.cli import main\nraise SystemExit(main())"
    words = "--venue", sandbox.url, "--json", "record", path, "BTCUSDT"
    pipes = dict.fromkeys(("stdout", "stderr"), asyncio.subprocess.PIPE)
    process = await asyncio.create_subprocess_exec(sys.executable, "-c", program, *words, **pipes)
    assert b"Recording to" in await process.stderr.readline()
    return process


@pytest.mark.realtime
@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals and a limit on file size")
async def test_the_command_survives_a_kill_a_stop_and_a_full_disk(tmp_path):
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (2500, 2500))"
    paths = [tmp_path / name for name in ("killed.gz", "stopped.gz", "full.gz")]
    async with Sandbox(moving=True) as sandbox:
        killed, stopped, full = await asyncio.gather(
            *map(record_in_a_process, [sandbox] * 3, paths, ("", "", limit))
        )
        await asyncio.sleep(1.5)
        killed.kill()
        killed_at = sandbox.now()
        stopped.send_signal(signal.SIGTERM)
        _, (summary, _), (failure, _) = [await p.communicate() for p in (killed, stopped, full)]

    assert killed_at - read(paths[0])[-1]["time"] < 3000
    assert (stopped.returncode, read(paths[1])[-1]["type"]) == (0, "end")
    assert json.loads(summary)["entries"] == len(read(paths[1])) - 1
    assert full.returncode == 1
    assert f"the recording has stopped: {os.strerror(errno.EFBIG)}" in failure.decode()
    with pytest.raises(EOFError):
        gzip.decompress(paths[2].read_bytes())
    assert all(last_book(path, "spot")[1] for path in paths)


def mirror_of(venue, product):
    return Sandbox(
        mirror=venue.venue, **{"symbols" if product == "spot" else "usdm_symbols": ["BTCUSDT"]}
    )


@products
async def test_a_mirror_follows_its_venue_and_sends_it_no_key_and_no_order(
    sandbox, product, monkeypatch
):
    for name, value in (("KEY", "api_key"), ("SECRET", "api_secret")):
        monkeypatch.setenv(f"BINANCE_API_{name}", getattr(sandbox.account.keys["hmac"], value))
    calls, market = [], controls(sandbox, product)
    sandbox._gateway.checks.append(calls.append)
    sandbox.advance(3600)
    async with mirror_of(sandbox, product) as paper, paper.client() as client:
        api = getattr(client, product)
        market.step("BTCUSDT")
        await asyncio.sleep(1)
        bids, asks, _ = market.book("BTCUSDT")
        assert controls(paper, product).book("BTCUSDT")[:2] == (bids, asks)
        assert abs(paper.now() - sandbox.now()) < 50

        await api.place_order(**BUY, type="MARKET")
        await api.place_order(**BUY, type="LIMIT", time_in_force="GTC", price=bids[0][0])
        await asyncio.sleep(1)
        market.trade("BTCUSDT", "SELL", bids[0][1])  # Just what was ahead.
        await asyncio.sleep(1)
        assert len(paper.report().fills) == 1
        market.trade("BTCUSDT", "SELL", "0.004")
        await asyncio.sleep(1)

    assert [(fill.price, fill.quantity, fill.is_maker) for fill in paper.report().fills] == [
        (asks[0][0], D("0.01"), False),
        (bids[0][0], D("0.004"), True),
    ]
    assert {(call.operation.route[:3], call.api_key) for call in calls} == {("GET", None)}
    assert not market.orders


async def test_a_mirror_pays_the_funding_that_its_venue_announced(sandbox):
    sandbox.usdm.pay_funding("BTCUSDT", "0.002")  # Which sets the rate.
    sandbox.advance(28_800 - sandbox.now() / 1000 % 28_800 + 28_790)
    async with mirror_of(sandbox, "usdm") as paper, paper.client() as client:
        await client.usdm.place_order(**BUY, type="MARKET")
        await asyncio.sleep(20)
        paid = await client.usdm.income(income_type="FUNDING_FEE")

    assert [row.income for row in paid] == [paper.report().funding] == [-1]


async def test_an_outage_of_the_venue_is_a_gap_on_paper(sandbox):
    async with mirror_of(sandbox, "spot") as paper, paper.client() as client:
        async with client.spot.order_book("BTCUSDT") as book:
            sandbox.faults.refuse_connections(5)
            sandbox.faults.cut_sockets()
            sandbox.set_price("BTCUSDT", 40_000)
            await asyncio.sleep(3)
            assert not book.in_sync
            with pytest.raises(OrderRejected, match="has a gap"):
                await client.spot.place_order(**BUY, type="MARKET")
            await asyncio.sleep(60)
            assert book.best_bid == sandbox.book("BTCUSDT").bids[0]


async def test_a_mirror_that_cannot_start_says_why(sandbox):
    for options in ({"symbols": ["BTCUSDT"]}, {"mirror": sandbox.venue}):
        with pytest.raises(ConfigError, match="mirror"):
            Sandbox(**options)
    with pytest.raises(ConfigError, match="lists no symbol 'NOPE'"):
        await Sandbox(mirror=sandbox.venue, usdm_symbols=["NOPE"]).start()
    with pytest.raises(ConfigError, match="only a mirror"):
        sandbox.report()


@pytest.mark.realtime
@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals")
async def test_the_sandbox_command_mirrors_and_reports(sandbox):
    words = "sandbox", "--json", "--mirror", sandbox.url, "--symbols", "BTCUSDT"
    pipes = dict.fromkeys(("stdout", "stderr"), asyncio.subprocess.PIPE)
    process = await asyncio.create_subprocess_exec(
        sys.executable, "-m", "binance_async", *words, **pipes
    )
    try:
        assert b"Serving on" in await process.stderr.readline()
        served = json.loads(await process.stdout.read(2**16))
        async with Client(venue=served["venue"], **served["keys"]["hmac"]) as client:
            order = await client.spot.place_order(**BUY, type="MARKET")
    finally:
        process.terminate()
    assert order.fills[0].price == sandbox.book("BTCUSDT").asks[0][0]
    assert b"0.00999 BTCUSDT" in (await process.communicate())[1]
