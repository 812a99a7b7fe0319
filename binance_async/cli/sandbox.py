"""Serve the embedded exchange on loopback, and print its URLs and keys.

It runs until Ctrl-C or SIGTERM, and forgets everything then. The keys are made from the seed and
open nothing else. The plain output is an env file:

  binance-async sandbox --moving > sandbox.env &
  binance-async --env-file sandbox.env watch BTCUSDT

With --mirror its markets follow a venue, which is sent no key and no order, and it prints a report
as it ends.
"""

import argparse
import asyncio
from contextlib import suppress
from typing import Any

from binance_async.cli import output
from binance_async.cli.exits import Exit
from binance_async.cli.running import run_async
from binance_async.core.products import DEFAULT, products


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, default=0, help="on 127.0.0.1 (default: a free one)")
    parser.add_argument("--seed", type=int, default=0, help="fixes the keys and the market's moves")
    parser.add_argument("--moving", action="store_true", help="trade and move four times a second")
    paper = parser.add_argument_group("paper trading")
    paper.add_argument("--mirror", metavar="VENUE", help="follow this venue's public streams")
    for flag, product in (("--symbols", "spot"), ("--usdm-symbols", "USD-M")):
        paper.add_argument(flag, nargs="+", default=(), metavar="SYMBOL", help=f"on {product}")


def run(args: argparse.Namespace) -> int:
    with suppress(KeyboardInterrupt):
        run_async(_serve(args))
    return Exit.OK


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 65536):
        raise argparse.ArgumentTypeError("must be a number from 0 to 65535")
    return int(text)


async def _serve(args: argparse.Namespace) -> None:
    from binance_async.sandbox import Sandbox

    names = "port", "seed", "moving", "mirror", "symbols", "usdm_symbols"
    async with Sandbox(**{name: getattr(args, name) for name in names}) as sandbox:
        hosts = {each.name: sandbox.venue._hosts(each.name) for each in products() if each.ws_path}
        urls = {
            "rest": sandbox.url,
            **{f"{name}_ws_api": each.ws_api for name, each in hosts.items()},
            "streams": hosts[DEFAULT].streams,
        }
        keys: dict[str, dict[str, Any]] = {}
        for kind in ("hmac", "ed25519", "rsa"):
            key = sandbox.account.keys[kind]
            half = "api_secret" if kind == "hmac" else "private_key"
            keys[kind] = {"api_key": key.api_key, half: getattr(key, half)}
        if args.json:
            output.say_json({"venue": sandbox.url, "urls": urls, "keys": keys})
        else:
            lines = [f"# {name:12} {url}" for name, url in urls.items()]
            lines.append("# --json also gives an Ed25519 and an RSA key.")
            settings = {"venue": sandbox.url, **keys["hmac"]}
            lines += (f"BINANCE_{name.upper()}={value}" for name, value in settings.items())
            output.say("\n".join(lines))
        output.note(f"Serving on {sandbox.url}. Ctrl-C stops it.")
        try:
            await asyncio.Event().wait()
        finally:
            for product in sandbox._players:
                output.note(f"{product}, from {sandbox.report(product)}")
