"""Record markets to a file, for backtests.

It writes each symbol's rules, book and trades, and on futures the mark price and funding, until
Ctrl-C, SIGTERM or --seconds. It needs no key, and never overwrites a file. `zcat` shows it.
"""

import argparse
import asyncio
from contextlib import suppress

from binance_async.cli import output
from binance_async.cli.exits import Exit
from binance_async.cli.parsing import seconds
from binance_async.cli.running import run_async
from binance_async.cli.settings import add_timeout, make_client


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("path", metavar="FILE", help="a new file, such as day.jsonl.gz")
    add("symbols", nargs="+", metavar="SYMBOL", help="such as BTCUSDT")
    add("--product", choices=("spot", "usdm", "coinm"), default="spot", help="default: spot")
    add("--seconds", type=seconds, metavar="N", help="stop after so long")
    add_timeout(parser)


def run(args: argparse.Namespace) -> int:
    with suppress(KeyboardInterrupt):
        run_async(_record(args))
    return Exit.OK


async def _record(args: argparse.Namespace) -> None:
    async with make_client(args) as client:
        async with getattr(client, args.product).record(args.path, *args.symbols) as recorder:
            output.note(f"Recording to {args.path}. Ctrl-C stops it.")
            # Being stopped is the usual end, and a last write that fails must still be told.
            with suppress(TimeoutError, asyncio.CancelledError):
                async with asyncio.timeout(args.seconds):
                    await recorder.wait()
    if args.json:
        output.say_json({"path": args.path, "entries": recorder.entries, "gaps": recorder.gaps})
    else:
        output.say(f"{args.path}: {recorder.entries:,} entries, {recorder.gaps:,} gaps")
