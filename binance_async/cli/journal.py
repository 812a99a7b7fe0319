"""Show the writes that a journal has unsettled.

  binance-async journal bot.db

It needs no keys, sends nothing and leaves the file as it is, even while a bot is using it.
client.recover() settles these writes. Exits with 0 also when there are some.
"""

import argparse
from datetime import UTC, datetime
from typing import Any

from binance_async.cli import output
from binance_async.cli.exits import Exit
from binance_async.core.errors import ConfigError
from binance_async.orders.pending import Pending, telling
from binance_async.session.verdict import client_id


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="what the client was given as journal=")


def run(args: argparse.Namespace) -> int:
    from binance_async.orders import journal, journal_file

    path = journal_file.resolved(args.file)
    if not path.exists():
        raise ConfigError(f"there is no file {path}")
    try:
        contents = journal_file.read(path)
    except ConfigError:  # Its owner may have rewritten it while it was being copied.
        contents = journal_file.read(path)
    rows = [_row(write) for write in journal.History(path, contents).pending()]
    if args.json:
        output.say_json({"venue": contents.venue, "unsettled": rows})
        return Exit.OK
    output.say(output.printable(f"{len(rows) or 'nothing'} unsettled on {contents.venue}"))
    for row in rows:
        params = " ".join(f"{name}={value}" for name, value in telling(row["params"]).items())
        output.say(output.printable(f"{row['sent_at']}  {row['operation']}  {params}"))
        output.say(output.printable(f"    {row['cause']}"))
    return Exit.OK


def _row(write: Pending) -> dict[str, Any]:
    sent_at = datetime.fromtimestamp(write.sent_at / 1000, UTC)
    return {
        "sent_at": sent_at.isoformat(timespec="milliseconds"),
        "operation": write.operation,
        "symbol": write.symbol,
        "client_order_id": client_id(write.params),
        "params": write.params,
        "cause": write.cause,
    }
