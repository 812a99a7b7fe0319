"""Hold what this client believes about the exchange against a live venue.

  binance-async --venue testnet selftest

It takes about a minute, and prints a line for each belief: held, differs or not tried. On the
testnet, the demo or loopback it asks, and then places and cancels a few smallest orders far from
the market. Anywhere else it only reads. The exit code is 1 if a belief differs.
"""

import argparse

from binance_async.cli.running import run_async
from binance_async.cli.selftest.products import PRODUCTS
from binance_async.cli.settings import add_timeout


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--product", action="append", choices=PRODUCTS, help="only this one; may be repeated")
    add("-y", "--yes", action="store_true", help="do not ask before placing orders")
    add_timeout(parser)


def run(args: argparse.Namespace) -> int:
    from binance_async.cli.selftest.suite import prepare

    return run_async(prepare(args).run(), must_finish=True)
