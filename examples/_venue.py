"""What the examples share: an embedded sandbox, unless an option names another market."""

import argparse
import asyncio
import signal
import sys
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import TypeAlias

from binance_async import BinanceError, Client
from binance_async.sandbox import Sandbox, backtest

Program: TypeAlias = Callable[[Client, argparse.Namespace], Awaitable[None]]


def make_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    place = parser.add_mutually_exclusive_group()
    place.add_argument("--replay", metavar="FILE", help="a backtest, on this recording")
    place.add_argument("--paper", metavar="VENUE", help="paper money, on this venue's spot market")
    place.add_argument(
        "--venue",
        help="testnet, demo, production, us or an origin, with keys from the BINANCE_ variables. "
        "Orders there are real, and nothing asks first. Default: an embedded sandbox.",
    )
    parser.add_argument("--symbol", default="BTCUSDT", type=str.upper)
    return parser


def run(
    program: Program, args: argparse.Namespace, prepare: Callable[[Sandbox], None] | None = None
) -> None:
    """Run ``program`` with a client. ``prepare`` sets the scene, on the embedded sandbox only."""

    async def main() -> None:
        # SIGTERM cancels the program as Ctrl-C does, so that it takes its orders back.
        if task := asyncio.current_task():
            with suppress(RuntimeError):  # Not on Windows, or off the main thread.
                asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
        if args.venue is not None:
            async with Client.from_env(venue=args.venue) as client:
                return await program(client, args)
        if args.paper is not None:
            async with Sandbox(mirror=args.paper, symbols=[args.symbol]) as paper:
                try:
                    async with paper.client(key="ed25519") as client:
                        return await program(client, args)
                finally:
                    print(paper.report())
        async with Sandbox(moving=True) as sandbox:
            if prepare is not None:
                prepare(sandbox)
            async with sandbox.client(key="ed25519") as client:
                return await program(client, args)

    try:
        if args.replay is None:
            asyncio.run(main())
        else:
            print(backtest(lambda client: program(client, args), args.replay))
    except (BinanceError, OSError) as error:
        sys.exit(f"{type(error).__name__}: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
    except asyncio.CancelledError:
        sys.exit(143)
