"""Cancel every open order of the account, on every product, and check.

  binance-async cancel-all --yes
  binance-async cancel-all --flatten

Order lists, stops and TWAP orders go too, whoever placed them. A product that refuses the key is
skipped and named. It cannot stop a running bot from placing more. Exits with 0 if nothing is left,
with 8 if something is or could not be checked, and with 4 if the key is to blame.
"""

import argparse
import sys
from typing import TYPE_CHECKING, Any

from binance_async.cli import output
from binance_async.cli.exits import Declined, Exit
from binance_async.cli.running import run_async
from binance_async.cli.settings import add_timeout, make_client, may_be_real_money
from binance_async.core.endpoint import SIGNED
from binance_async.core.errors import AuthError, OutcomeUnknown

if TYPE_CHECKING:
    from binance_async.orders.halt import HaltReport


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--flatten", action="store_true", help="close futures positions too")
    parser.add_argument("-y", "--yes", action="store_true", help="do not ask on production")
    add_timeout(parser)


def run(args: argparse.Namespace) -> int:
    client = make_client(args)
    client._wiring.identity.require(SIGNED, "cancel-all")
    if may_be_real_money(client.venue) and not args.yes:
        _confirm(client.venue.name, args.flatten)

    async def halt() -> "HaltReport":
        async with client:
            return await client.halt("all", args.flatten)

    try:
        report = run_async(halt())
    except KeyboardInterrupt:
        raise OutcomeUnknown(
            "stopped before the end, so orders may be open: run it again"
        ) from None
    _show(report, args.json)
    if any(isinstance(error, AuthError) for error in report.errors.values()):
        return Exit.AUTH
    return Exit.OK if report.is_clean else Exit.PARTIAL


def _confirm(venue: str, flatten: bool) -> None:
    also = " and closes every futures position" if flatten else ""
    what = f"This cancels every order{also} on {venue}, where money may be real"
    if not sys.stdin.isatty():
        raise Declined(f"{what}. There is no terminal to ask at: pass --yes. Nothing was sent.")
    if not output.ask(f"{what}. Go ahead?"):
        raise Declined("nothing was sent")


def _show(report: "HaltReport", as_json: bool) -> None:
    lists = {name: getattr(report, name) for name in ("cancelled", "still_open", "positions")}
    if as_json:
        unresolved = [
            {"operation": each.operation, "symbol": each.symbol, "id": each.client_order_id}
            for each in report.unresolved
        ]
        rest = {"unresolved": unresolved, "errors": report.errors, "skipped": report.skipped}
        output.say_json({"is_clean": report.is_clean, **lists, **rest})
        return
    for name, rows in lists.items():
        for row in rows:
            output.say(f"{name.replace('_', ' '):10}  {_summary(row.raw)}")
    output.say(str(report))


def _summary(row: Any) -> str:
    names = (
        "symbol",
        "side",
        "origQty",
        "quantity",
        "totalQty",
        "positionAmt",
        "orderId",
        "algoId",
    )
    return " ".join(f"{name}={row[name]}" for name in names if name in row)
