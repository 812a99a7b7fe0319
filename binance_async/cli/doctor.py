"""Check the key, reach, latency, clock, permissions and limits, and say what to fix.

It only reads, at a cost of about 100 spot weight. The exit code is 1 if a check fails; a warning
leaves it at 0.
"""

import argparse
from dataclasses import asdict

from binance_async.cli import output
from binance_async.cli.exits import Exit
from binance_async.cli.running import run_async
from binance_async.cli.settings import add_timeout, read_settings


def configure(parser: argparse.ArgumentParser) -> None:
    add_timeout(parser)


def run(args: argparse.Namespace) -> int:
    return run_async(_run_checks(args))


async def _run_checks(args: argparse.Namespace) -> int:
    from binance_async.cli.doctor_checks import check_key, check_venue

    client, key = check_key(read_settings(args))
    output.note(f"Checking {client.venue.name}")
    checks = []
    async with client:
        async for check in check_venue(client, key):
            checks.append(check)
            if not args.json:
                output.say(f"{check.status:5} {check.name:12} {check.finding}")
                if check.remedy:
                    output.say(f"{'':18} -> {check.remedy}")
    ok = all(check.status != "fail" for check in checks)
    if args.json:
        output.say_json({"ok": ok, "venue": client.venue.name, "checks": list(map(asdict, checks))})
    return Exit.OK if ok else Exit.FAILED
