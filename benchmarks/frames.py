"""What a data frame adds to a download of candles: ``python benchmarks/frames.py``.

The download is a loop that reads no field and keeps no row. It comes from the sandbox, and from a
server that has every page ready, which leaves only the client's own work to compare with.
"""

import argparse
import asyncio
import time
from functools import cache
from pathlib import Path
from statistics import median

import harness
import orjson
from aiohttp import web

from binance_async import Client, Venue
from binance_async.sandbox import Sandbox

MINUTE = 60_000
TARGET = 20.0
#: About the least that a request to the exchange takes from a machine in its own region.
NEARBY = 0.005
SERVERS = {"sandbox": "sandbox", "nearby": "ready pages, 5 ms away", "ready": "ready pages"}


@cache
def page(start: int, end: int, limit: int) -> bytes:
    def candle(at: int) -> list[object]:
        amounts = [f"{50_000 + at // MINUTE % 9973 * 0.37 + place:.8f}" for place in range(8)]
        return [at, *amounts[:5], at + MINUTE - 1, amounts[5], 1234, *amounts[6:], "0"]

    opens = range(-(-start // MINUTE) * MINUTE, end + 1, MINUTE)
    return orjson.dumps([candle(at) for at in opens[:limit]])


async def serve(kind: str, rows: int) -> None:
    async def answer(request: web.Request) -> web.Response:
        if not request.path.endswith("klines"):
            return web.json_response({"serverTime": time.time_ns() // 10**6, "rateLimits": []})
        if kind == "nearby":
            await asyncio.sleep(NEARBY)
        body = page(*(int(request.query[name]) for name in ("startTime", "endTime", "limit")))
        return web.Response(body=body, content_type="application/json")

    if kind == "sandbox":
        async with Sandbox() as sandbox:
            start = sandbox.now()
            sandbox.advance((rows + 1) * 60)
            harness.report([sandbox.url, start])
            await asyncio.Future()
    runner = web.ServerRunner(web.Server(answer, access_log=None))
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    start = time.time_ns() // 10**6 - (rows + 1) * MINUTE
    harness.report([f"http://127.0.0.1:{runner.addresses[0][1]}", start])
    await asyncio.Future()


async def measure(url: str, start: int, rows: int, rounds: int) -> dict[str, float]:
    """The microseconds for a row, and the percentage that each frame adds within a round."""

    async def download(candles) -> int:
        count = 0
        async for _ in candles:
            count += 1
        return count

    async def to_polars(candles) -> int:
        return len(await candles.to_polars())

    async def to_pandas(candles) -> int:
        return len(await candles.to_pandas())

    times = {read: [] for read in (download, to_polars, to_pandas)}
    async with Client(venue=Venue.at(url)) as client:
        for _ in range(rounds + 1):
            for read, taken in times.items():
                candles = client.spot.history.klines(
                    symbol="BTCUSDT", interval="1m", start=start, end=start + rows * MINUTE
                )
                began = time.perf_counter()
                assert await read(candles) == rows
                taken.append((time.perf_counter() - began) / rows * 1e6)
    # The first round imports the libraries and makes the pages.
    plain = times.pop(download)[1:]
    added = {
        read.__name__: median(a / b - 1 for a, b in zip(taken[1:], plain, strict=True)) * 100
        for read, taken in times.items()
    }
    return {"download": median(plain), **added}


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--rows", type=int, default=20_000)
    options.add_argument("--rounds", type=int, default=15)
    options.add_argument("--json", type=Path, help="also write the figures to this file")
    options.add_argument("--serve", help=argparse.SUPPRESS)
    args = options.parse_args()
    if args.serve:
        return harness.run(serve(args.serve, args.rows))
    results, table = {}, []
    for kind, title in SERVERS.items():
        with harness.serving(__file__, "--serve", kind, "--rows", str(args.rows)) as (url, start):
            results[kind] = found = harness.run(measure(url, start, args.rows, args.rounds))
        table.append([title, *found.values()])
    harness.print_machine("polars", "pandas")
    harness.print_table(
        ["Server", "Download, µs a row", "`to_polars()` adds, %", "`to_pandas()` adds, %"], table
    )
    missed = [SERVERS[kind] for kind, found in results.items() if found["to_polars"] > TARGET]
    print(
        f"to_polars() within {TARGET:.0f}%: {'MISSED on ' + '; '.join(missed) if missed else 'met'}"
    )
    harness.conclude(results, args.json, bool(missed))


if __name__ == "__main__":
    main()
