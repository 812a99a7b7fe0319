"""Recorded messages a second through a bot that follows the book, and the memory that it takes.

    python benchmarks/backtest.py [--bot trade] [MESSAGES ...]

Each size runs in a process of its own, on a made-up recording: a book of 1,000 levels a side, two
diffs of ten levels to each trade, 15 messages a second. The bot `follow` reads the top of the book
at every change; its target is 10,000 a second. `trade` also reads every trade, and moves a quote on
each side once a minute.
"""

import argparse
import asyncio
import gzip
import resource
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from functools import partial
from pathlib import Path
from random import Random

from binance_async import NotFound
from binance_async.live.recording.format import Entry, entry_line, header_line
from binance_async.sandbox import backtest

SYMBOL = "BTCUSDT"
LEVELS_PER_DIFF = 10


def entries(count):
    random, now, mid = Random(1), 1_700_000_000_000, 5_000_000

    def level(ticks, gone=False):
        return [f"{ticks / 100:.8f}", f"{0 if gone else random.randint(1, 300_000) / 1e5:.8f}"]

    filters = [
        {"filterType": "PRICE_FILTER", "minPrice": "0.01", "maxPrice": "0", "tickSize": "0.01"},
        {"filterType": "LOT_SIZE", "minQty": "0.00001", "maxQty": "9000", "stepSize": "0.00001"},
    ]
    rules = {"symbol": SYMBOL, "status": "TRADING", "baseAsset": "BTC", "quoteAsset": "USDT"}
    yield Entry(now, "rules", SYMBOL, {**rules, "filters": filters})
    bids, asks = ([level(mid + sign * n) for n in range(1, 1001)] for sign in (-1, 1))
    yield Entry(now, "snapshot", SYMBOL, {"lastUpdateId": 0, "bids": bids, "asks": asks})
    update_id = 0
    for number in range(count):
        now += 50 if number % 3 else 100
        if number % 3 == 1:
            sells = random.random() < 0.5
            price, quantity = level(mid - 1 if sells else mid + 1)
            trade = {"a": number, "p": price, "q": quantity, "T": now, "m": sells}
            yield Entry(now, "trade", SYMBOL, {"e": "aggTrade", "E": now, "s": SYMBOL, **trade})
            continue
        sides = {-1: [], 1: []}
        if move := random.choice((-1, 0, 0, 1)):
            sides[-move].append(level(mid))
            mid += move
            sides[move].append(level(mid, gone=True))
        for _ in range(LEVELS_PER_DIFF - 2 * abs(move)):
            sign, distance = random.choice((-1, 1)), 2 + int(random.expovariate(1 / 50))
            sides[sign].append(level(mid + sign * distance, random.random() < 0.2))
        update_id += 1
        diff = {"U": update_id, "u": update_id, "b": sides[-1], "a": sides[1]}
        yield Entry(now, "diff", SYMBOL, {"e": "depthUpdate", "E": now, "s": SYMBOL, **diff})


async def follow(client, seen):
    async with client.spot.order_book(SYMBOL) as book:
        async for _ in book:
            seen["diffs"] += book.best_bid[0] < book.best_ask[0]


async def trade(client, seen):
    def on_trade(event):
        seen["trades"] += 1

    async def quote():
        order = {"symbol": SYMBOL, "type": "LIMIT", "time_in_force": "GTC", "quantity": "0.001"}
        while True:
            top = await client.spot.book_ticker(symbol=SYMBOL)
            await client.spot.place_order(side="BUY", price=top.bid_price, **order)
            await client.spot.place_order(side="SELL", price=top.ask_price, **order)
            await asyncio.sleep(60)
            with suppress(NotFound):
                await client.spot.cancel_all_orders(symbol=SYMBOL)

    async with client.spot.streams.agg_trades(SYMBOL, on_event=on_trade):
        await asyncio.gather(follow(client, seen), quote())


BOTS = {"follow": follow, "trade": trade}


def measure(path, count, bot):
    seen = Counter()
    cpu, wall = time.process_time(), time.perf_counter()
    report = backtest(partial(BOTS[bot], seen=seen), path, balances={"USDT": 10**6, "BTC": 20})
    cpu, wall = time.process_time() - cpu, time.perf_counter() - wall
    if seen["diffs"] < count * 2 / 3 - 10 or (bot == "trade" and not report.fills):
        raise SystemExit(f"of {count} messages the bot saw {seen}, and {len(report.fills)} fills")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    print(
        f"{bot:6} {count:>9,} messages: {count / wall:,.0f} a second, {count / cpu:,.0f} a CPU "
        f"second; peak memory {megabytes:.1f} MB; {len(report.fills):,} fills"
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("messages", nargs="*", type=int, default=[100_000, 1_000_000])
    parser.add_argument("--bot", choices=BOTS, default="follow")
    parser.add_argument("--replay", help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.replay:
        return measure(args.replay, args.messages[0], args.bot)
    for count in args.messages:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "market.jsonl.gz")
            with gzip.open(path, "wb", compresslevel=1) as file:
                file.write(header_line("spot", [SYMBOL]))
                file.writelines(map(entry_line, entries(count)))
            words = str(count), "--bot", args.bot, "--replay", path
            subprocess.run([sys.executable, __file__, *words], check=True)


if __name__ == "__main__":
    main()
