"""Show a symbol's live order book and trades.

On a terminal it is a screen that updates in place. Elsewhere, or with --plain or --json, it is a
line for each trade and for each change of the book, the book at most four times a second. While
the book is resyncing it says so, and shows no prices. Ctrl-C ends it.
"""

import argparse
import asyncio
import sys
from contextlib import AbstractContextManager, nullcontext, suppress
from typing import TYPE_CHECKING, Any

from binance_async.cli import output
from binance_async.cli.exits import Exit
from binance_async.cli.parsing import count, seconds
from binance_async.cli.running import run_async
from binance_async.cli.settings import add_timeout, make_client
from binance_async.core.errors import ConfigError, OutOfSync, Unavailable
from binance_async.core.products import DEFAULT, NAMESPACES, product
from binance_async.transport.tasks import cancel_and_wait

if TYPE_CHECKING:
    from binance_async.cli.watch_screen import Screen
    from binance_async.live.books.book import OrderBook
    from binance_async.live.subscription import Stream

_REFRESH_SECONDS = 0.25
_MOST_LEVELS = 100
_SNAPSHOT_DEPTH = 1000


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("symbol", help="such as BTCUSDT")
    watchable = [name for name in NAMESPACES if product(name).trade_stream]
    add("--product", choices=watchable, default=DEFAULT, help=f"default: {DEFAULT}")
    add("--levels", type=count, default=10, metavar="N", help="on each side (default: 10)")
    add("--seconds", type=seconds, metavar="N", help="stop after so long")
    add("--plain", action="store_true", help="print lines, even on a terminal")
    add_timeout(parser)


def run(args: argparse.Namespace) -> int:
    if args.levels > _MOST_LEVELS:
        raise ConfigError(f"--levels must be from 1 to {_MOST_LEVELS}")
    with suppress(KeyboardInterrupt):
        run_async(_watch(args))
    return Exit.OK


class _Lines:
    def __init__(self, as_json: bool) -> None:
        self._as_json = as_json

    def show(self, event: dict[str, Any]) -> None:
        if self._as_json:
            output.say_json(event)
        elif event["type"] == "trade":
            output.say("trade {time:%H:%M:%S} {side:4} {quantity:f} @ {price:f}".format(**event))
        elif event["type"] == "book":
            best = (event["bids"][:1], event["asks"][:1])
            bid, ask = ("{1:f} @ {0:f}".format(*top[0]) if top else "none" for top in best)
            output.say(f"book  bid {bid}  ask {ask}")
        else:
            output.say(f"{event['type']}: {event['reason']}")


def _display(args: argparse.Namespace, symbol: str) -> "AbstractContextManager[_Lines | Screen]":
    if args.json or args.plain or not sys.stdout.isatty():
        return nullcontext(_Lines(args.json))
    from binance_async.cli.watch_screen import Screen

    return Screen(symbol, args.levels)


async def _watch(args: argparse.Namespace) -> None:
    async with make_client(args) as client:
        api = getattr(client, args.product)
        book = api.order_book(args.symbol, depth=_SNAPSHOT_DEPTH)
        trades = getattr(api.streams, product(args.product).trade_stream)(args.symbol)
        try:  # A book would wait for the exchange for ever. Closing the client closes both.
            async with asyncio.timeout(3 * args.timeout):
                await book.__aenter__()
                await trades.__aenter__()
        except TimeoutError:
            raise Unavailable(f"no snapshot of {book.symbol} came in time") from None
        with _display(args, book.symbol) as display:
            jobs = _trades(trades, display), _book(book, args.levels, display), _until_failure(book)
            tasks = [asyncio.create_task(job) for job in jobs]
            try:
                ended, _ = await asyncio.wait(
                    tasks, timeout=args.seconds, return_when=asyncio.FIRST_COMPLETED
                )
            finally:
                await cancel_and_wait(tasks)
            for task in ended:
                task.result()


async def _trades(trades: "Stream[Any]", display: "_Lines | Screen") -> None:
    losses = 0
    async for trade in trades:
        if losses != (losses := trades.gaps + trades.dropped):
            display.show({"type": "gap", "symbol": trade.symbol, "reason": "trades were missed"})
        display.show(
            {
                "type": "trade",
                "symbol": trade.symbol,
                "time": trade.time,
                "side": "SELL" if trade.is_buyer_maker else "BUY",
                "price": trade.price,
                "quantity": trade.quantity,
            }
        )


async def _book(book: "OrderBook", levels: int, display: "_Lines | Screen") -> None:
    shown = None
    while True:
        event: dict[str, Any] = {"type": "book", "symbol": book.symbol}
        try:
            event |= {"bids": book.bids(levels), "asks": book.asks(levels)}
        except OutOfSync:
            event |= {"type": "out_of_sync", "reason": "the book is resyncing"}
        if event != shown:
            display.show(shown := event)
        await asyncio.sleep(_REFRESH_SECONDS)


async def _until_failure(book: "OrderBook") -> None:
    """Only a loop over the book raises the error that stops it for good."""
    async for _ in book:
        pass
