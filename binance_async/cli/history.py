"""Download a range of history to CSV, JSON Lines or Parquet.

  binance-async history spot.klines symbol=BTCUSDT interval=1m start=2025-01-01 -o btc.csv
  binance-async history usdm.income start=now-7d --format jsonl
  binance-async history usdm.fills start=now-30d -o fills.parquet

Rows come oldest first, with start included and end left out. The file appears only once it is
complete. Without --output the rows go to stdout.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import aclosing, contextmanager
from datetime import UTC, datetime
from operator import attrgetter
from typing import Any, get_args

from binance_async.cli import output, parquet
from binance_async.cli.catalog import Catalog
from binance_async.cli.exits import Exit
from binance_async.cli.parsing import add_operation, file_name
from binance_async.cli.running import run_async
from binance_async.cli.settings import add_timeout, make_client
from binance_async.cli.tables import format_of, table
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import read_time
from binance_async.core.products import DEFAULT
from binance_async.live.history.iterator import HistoryIterator

_ROWS_PER_UPDATE = 200
_FORMATS = ("csv", "jsonl", "parquet")


def configure(parser: argparse.ArgumentParser) -> None:
    add_operation(parser)
    add = parser.add_argument
    add("-o", "--output", type=file_name, metavar="FILE", help="default: stdout")
    add("--format", choices=_FORMATS, help="default: by the file's ending, or else csv")
    add("--force", action="store_true", help="replace FILE if it exists")
    add_timeout(parser)


def run(args: argparse.Namespace) -> int:
    catalog = Catalog("history")
    if args.operation == "fills":
        args.operation = f"{DEFAULT}.fills"
        output.note(f"Taking {args.operation}. Name another product like usdm.fills.")
    if catalog.browse(args.operation, args.describe, args.json):
        return Exit.OK
    operation = catalog.find(args.operation)
    arguments = operation.read(args.pairs)
    path = None if args.output == "-" else args.output
    form = _format(args, path)
    client = make_client(args)
    history = attrgetter(operation.product)(client).history
    rows: HistoryIterator[Any] = getattr(history, operation.method)(**arguments)
    # A bar would garble rows that go to the same screen.
    show_bar = sys.stderr.isatty() and not (path is None and sys.stdout.isatty())

    async def download() -> int:
        count = 0
        row_type = get_args(operation.returns)[0]
        async with client, aclosing(rows):
            with (
                table(form, row_type, path, args.force) as put,
                _progress(operation.name, arguments, rows, show_bar) as advance,
            ):
                async for row in rows:
                    put(row)
                    if count % _ROWS_PER_UPDATE == 0:
                        advance(count + 1, row.to_dict())
                    count += 1
        return count

    count = run_async(download())
    output.note(f"Wrote {count:,} row{'' if count == 1 else 's'} to {path or 'stdout'}.")
    if args.json and path is not None:
        output.say_json({"file": path, "format": form, "rows": count})
    return Exit.OK


def _format(args: argparse.Namespace, path: str | None) -> str:
    if path is not None:
        by_name = format_of(path)
        form = str(args.format or by_name)
        if by_name == "parquet" != form:
            raise ConfigError(f"{path} is the name of a Parquet file, but --format says {form}")
        if form == "parquet":
            parquet.library()
        return form
    if args.format == "parquet":
        raise ConfigError("Parquet goes to a file: name one with --output")
    if args.json and args.format == "csv":
        raise ConfigError("--json keeps stdout for JSON: give the CSV a file with --output")
    return str(args.format or ("jsonl" if args.json else "csv"))


@contextmanager
def _progress(
    title: str, arguments: dict[str, Any], rows: HistoryIterator[Any], shown: bool
) -> Iterator[Callable[[int, dict[str, Any]], None]]:
    """A bar over the range of time, since the number of rows is not known beforehand."""
    if not shown:
        yield lambda count, cells: None
        return
    from rich import progress
    from rich.console import Console

    end, now = arguments.get("end"), datetime.now(UTC)
    last = min(read_time(end) if isinstance(end, int) else end or now, now)
    first: datetime | None = None
    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeRemainingColumn(),
    )
    console = Console(stderr=True)
    with progress.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(title, total=1)

        def advance(count: int, cells: dict[str, Any]) -> None:
            nonlocal first
            at = next((cell for cell in cells.values() if isinstance(cell, datetime)), last)
            if first is None:
                first = at
                bar.reset(task)  # The pace of a search says nothing of the rows'.
            share = (at - first) / (last - first) if last > first else 0
            text = f"{title}: {count:,} rows, at {at:%Y-%m-%d %H:%M}"
            bar.update(task, completed=share, description=text)

        def search(done: int, total: int) -> None:
            text = f"{title}: searched {done:,} of {total:,} symbols"
            bar.update(task, completed=done / total, description=text)

        rows._on_search = search
        yield advance
