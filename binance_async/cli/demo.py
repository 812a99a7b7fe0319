"""Trade on an embedded exchange, and print what was measured.

It needs no keys and no network, and takes a few seconds. Each claim is checked against the
exchange's own ledger; the exit code is 1 if one does not hold.
"""

import argparse
from dataclasses import asdict

from binance_async.cli import output
from binance_async.cli.exits import Exit
from binance_async.cli.running import run_async


def configure(parser: argparse.ArgumentParser) -> None:
    """The demo has no options of its own."""


def run(args: argparse.Namespace) -> int:
    return run_async(_run_scenes(args.json))


async def _run_scenes(as_json: bool) -> int:
    from binance_async.cli.demo_scenes import SCENES

    output.note("An embedded exchange on 127.0.0.1: no keys, no network, no real money.\n")
    results = []
    for scene in SCENES:
        result = await scene()
        results.append(result)
        if not as_json:
            output.say(f"{'ok' if result.ok else 'FAILED':6}  {result.claim}")
            for line in result.account:
                output.say(f"{'':6}    {line}")
    ok = all(result.ok for result in results)
    if as_json:
        output.say_json({"ok": ok, "scenes": [asdict(result) for result in results]})
    output.note("\nTimes include the exchange's own work, as it runs in this process.")
    return Exit.OK if ok else Exit.FAILED
