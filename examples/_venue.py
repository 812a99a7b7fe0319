"""What the examples share: an embedded sandbox, unless ``--venue`` names another exchange."""

import argparse
import asyncio
import signal
import sys
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias

from binance_async import BinanceError, Client, Guards
from binance_async.sandbox import Sandbox, backtest

Program: TypeAlias = Callable[[Client, argparse.Namespace], Awaitable[None]]
Prepare: TypeAlias = Callable[[Sandbox], None]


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


def make_bot_parser(description: str | None) -> argparse.ArgumentParser:
    parser = make_parser(description)
    parser.add_argument("--size", help="of each order. Default: a small one")
    parser.add_argument("--seconds", type=float, default=3, help="inf runs until it is stopped")
    parser.add_argument(
        "--journal",
        default=f"{Path(sys.argv[0]).stem}.db",
        help="for --venue; each key and venue needs its own. Default: %(default)s",
    )
    parser.add_argument("--max-value", default="1000", help="of any order. Default: %(default)s")
    parser.add_argument("--quote", default="USDT", help="the asset that --max-value is in")
    return parser


def run_bot(bot: Program, args: argparse.Namespace) -> None:
    """Run ``bot`` with a client that has a journal and guards."""
    with TemporaryDirectory() as folder, _plain_errors():
        guards = Guards(
            symbols=[args.symbol],
            max_order_value={args.quote: args.max_value},
            max_price_deviation=0.02,
            withdrawals=False,
        )
        # An embedded sandbox ends with this process, and so does the use of its journal.
        journal = args.journal if args.venue else Path(folder, "bot.db")
        _start(bot, args, None, journal=journal, guards=guards)


def run(program: Program, args: argparse.Namespace, prepare: Prepare | None = None) -> None:
    """Run ``program`` with a client. ``prepare`` sets the scene, on the embedded sandbox only."""

    async def stoppable(client: Client, args: argparse.Namespace) -> None:
        # SIGTERM cancels the program as Ctrl-C does, so that it takes its orders back.
        if task := asyncio.current_task():
            with suppress(RuntimeError):  # Not on Windows, or off the main thread.
                asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
        await program(client, args)

    with _plain_errors():
        _start(stoppable, args, prepare)


def _start(
    program: Program, args: argparse.Namespace, prepare: Prepare | None, **options: Any
) -> None:
    if args.replay is None:
        asyncio.run(_with_client(program, args, prepare, **options))
    else:
        print(backtest(lambda client: program(client, args), args.replay, **options))


async def _with_client(
    program: Program, args: argparse.Namespace, prepare: Prepare | None, **options: Any
) -> None:
    if args.venue is not None:
        async with Client.from_env(venue=args.venue, **options) as client:
            return await program(client, args)
    if args.paper is not None:
        async with Sandbox(mirror=args.paper, symbols=[args.symbol]) as paper:
            try:
                async with paper.client(key="ed25519", **options) as client:
                    return await program(client, args)
            finally:
                print(paper.report())
    async with Sandbox(moving=True) as sandbox:
        if prepare is not None:
            prepare(sandbox)
        async with sandbox.client(key="ed25519", **options) as client:
            return await program(client, args)


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except (BinanceError, OSError, ExceptionGroup) as error:
        cause = error.exceptions[0] if isinstance(error, ExceptionGroup) else error
        if not isinstance(cause, BinanceError | OSError):
            raise
        sys.exit(f"{type(cause).__name__}: {cause}")
    except KeyboardInterrupt:
        sys.exit(130)
    except asyncio.CancelledError:
        sys.exit(143)
