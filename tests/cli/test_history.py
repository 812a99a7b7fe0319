import asyncio
import csv
import io
import json
import os
import sys
from decimal import Decimal
from pathlib import Path
from typing import get_args

import pytest

from binance_async import Model
from binance_async.cli.catalog import PRODUCTS, Catalog
from binance_async.cli.tables import destination, row_writer, table
from binance_async.spot import AccountFill, Order

pytestmark = pytest.mark.realtime

TRADES = "history spot.trades symbol=BTCUSDT"


def trade(sandbox, times):
    for at in range(times):
        sandbox.trade("BTCUSDT", ("BUY", "SELL")[at % 2], "0.00001")


async def test_both_formats_hold_every_row_exactly(cli, exchange):
    trade(exchange, 1200)
    done = await cli(f"{TRADES} start=now-1h -o t.csv --json")
    assert done.json == {"file": "t.csv", "format": "csv", "rows": 1200}
    await cli(f"{TRADES} -o t.jsonl")
    cells = list(csv.DictReader(Path("t.csv").read_text().splitlines()))
    lines = [json.loads(line) for line in Path("t.jsonl").read_text().splitlines()]
    for rows in (cells, lines, (await cli(f"{TRADES} --json")).lines):
        assert [int(row["id"]) for row in rows] == list(range(1, 1201))
        assert {row["qty"] for row in rows} == {"0.00001000"}
    assert sorted(os.listdir()) == ["t.csv", "t.jsonl"]


async def test_an_empty_range_still_has_its_header(cli, exchange):
    done = await cli(TRADES)
    assert (done.code, len(done.out.splitlines())) == (0, 1)
    assert done.out.startswith("id,price,")


async def test_a_terminal_gets_a_progress_bar_on_stderr(cli, exchange, monkeypatch):
    trade(exchange, 3)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    done = await cli(f"{TRADES} --json")
    assert len(done.lines) == 3
    assert "%" in done.err


async def test_an_existing_file_is_replaced_only_by_force(cli, exchange):
    Path("t.csv").write_text("mine")
    assert (await cli(f"{TRADES} -o t.csv")).code == 2
    assert (Path("t.csv").read_text(), exchange.requests) == ("mine", [])
    assert (await cli(f"{TRADES} -o . --force")).code == 2
    assert (await cli(f"{TRADES} -o nowhere/t.csv")).code == 2
    assert (await cli(f"{TRADES} -o t.csv --force")).code == 0
    assert Path("t.csv").read_text().startswith("id,")


@pytest.mark.skipif(os.name != "posix", reason="needs file modes")
async def test_a_replaced_file_stays_private(cli, exchange):
    path = Path("t" * 250)
    path.touch(0o600)
    assert (await cli(f"{TRADES} -o {path} --force")).code == 0
    assert (path.stat().st_mode & 0o777, path.read_text()[:3]) == (0o600, "id,")


@pytest.mark.parametrize("line", [f"{TRADES} -o new/", "keygen new/"])
async def test_the_name_of_a_folder_does_not_become_a_file(cli, exchange, line):
    assert ((await cli(line)).code, os.listdir()) == (2, [])


async def test_a_failed_download_leaves_the_old_file_and_no_other(cli, exchange):
    trade(exchange, 1200)
    Path("t.csv").write_text("mine")
    exchange.faults.delay_next_reply(0.01, on="/api/v3/historicalTrades")
    exchange.faults.fail_next(400, -1100, "No.", on="/api/v3/historicalTrades")
    assert (await cli(f"{TRADES} -o t.csv --force")).code == 3
    assert [r.status for r in exchange.requests if "historical" in r.name] == [200, 400]
    assert (os.listdir(), Path("t.csv").read_text()) == (["t.csv"], "mine")


async def test_a_file_that_appears_meanwhile_is_kept():
    def download():
        with destination("t.csv", replace=False) as write:
            write("rows")
            Path("t.csv").write_text("mine")

    with pytest.raises(OSError, match="appeared"):
        await asyncio.to_thread(download)
    assert sorted(path.read_text() for path in Path().iterdir()) == ["mine", "rows"]


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        *((text, f"'{text}") for text in ("=1+1", "+1", "-1+1", "@A1", "\t=1", " =1", "-x")),
        *((text, text) for text in ("-1.5", 'a,"b"\n=c', "币")),
        (Decimal("-1E-8"), "-0.00000001"),
        (-1, "-1"),
    ],
)
async def test_formulas_are_defused_and_numbers_are_not(value, cell):
    file = io.StringIO(newline="")
    row_writer("csv", ["a"], file.write)({"a": value})
    file.seek(0)
    assert list(csv.reader(file)) == [["a"], [cell]]


async def test_every_history_names_its_columns(cli):
    operations = Catalog("history").of(PRODUCTS)
    assert (await cli("history --json")).json.keys() == operations.keys()
    rows = [get_args(each.returns)[0] for each in operations.values()]
    assert all(issubclass(row, Model | AccountFill) for row in rows)


@pytest.mark.parametrize(
    "options", ["k.feather", "k.XLSX", "k.csv.gz", "k.tsv", "k.db --format csv", "k.orc --force"]
)
async def test_a_name_that_promises_another_format_is_refused(cli, exchange, options):
    done = await cli(f"history spot.agg_trades symbol=BTCUSDT -o {options}")
    assert (done.code, os.listdir(), exchange.requests) == (2, [], [])
    assert f"does not write .{options.split()[0].rpartition('.')[2].lower()} files" in done.err


@pytest.mark.parametrize("options", ["-o k.parquet --format csv", "--format parquet"])
async def test_a_parquet_name_never_gets_csv_nor_stdout_parquet(cli, exchange, options):
    done = await cli(f"history spot.agg_trades symbol=BTCUSDT {options}")
    assert (done.code, os.listdir(), exchange.requests) == (2, [], [])


async def test_parquet_holds_every_row_exactly_in_row_groups(cli, exchange, monkeypatch):
    parquet = pytest.importorskip("pyarrow.parquet")
    monkeypatch.setattr("binance_async.cli.parquet.ROWS_PER_GROUP", 500)
    await cli(f"{TRADES} -o empty.parquet")
    trade(exchange, 1200)
    done = await cli(f"{TRADES} -o t.parquet --json")
    assert done.json == {"file": "t.parquet", "format": "parquet", "rows": 1200}
    async with exchange.client() as client:
        rows = [row.to_dict() async for row in client.spot.history.trades(symbol="BTCUSDT")]
    assert parquet.read_table("t.parquet").to_pylist() == rows
    assert parquet.read_metadata("t.parquet").num_row_groups == 3
    assert parquet.read_schema("empty.parquet") == parquet.read_schema("t.parquet")

    exchange.faults.delay_next_reply(0.01, on="/api/v3/historicalTrades")
    exchange.faults.fail_next(400, -1100, "No.", on="/api/v3/historicalTrades")
    assert (await cli(f"{TRADES} -o cut.parquet")).code == 3
    assert sorted(os.listdir()) == ["empty.parquet", "t.parquet"]


async def test_parquet_keeps_nested_rows():
    parquet = pytest.importorskip("pyarrow.parquet")
    orders = [Order({"orderId": 2**53 + 1, "fills": [{"price": "0.1"}]}), Order({})]
    with table("parquet", Order, "t.parquet", replace=False) as put:
        for order in orders:
            put(order)
    assert parquet.read_table("t.parquet").to_pylist() == [order.to_dict() for order in orders]


async def test_parquet_without_pyarrow_names_it_first(cli, exchange, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    done = await cli(f"{TRADES} -o t.parquet")
    assert (done.code, os.listdir(), exchange.requests) == (2, [], [])
    assert "needs pyarrow" in done.err


@pytest.mark.parametrize(("name", "product"), [("fills", "spot"), ("usdm.fills", "usdm")])
async def test_fills_are_exported_with_a_bar_on_a_terminal(
    cli, exchange, monkeypatch, name, product
):
    async with exchange.client() as client:
        for symbol in ("ETHUSDT", "BTCUSDT"):
            order = {"symbol": symbol, "side": "BUY", "type": "MARKET", "quantity": "0.02"}
            await getattr(client, product).place_order(**order)
    done = await cli(f"history {name} start=now-1h")
    rows = list(csv.DictReader(done.out.splitlines()))
    assert {(row["symbol"], Decimal(row["quantity"])) for row in rows} == {
        ("ETHUSDT", Decimal("0.02")),
        ("BTCUSDT", Decimal("0.02")),
    }
    assert "%" not in done.err
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    done = await cli(f"history {name} start=now-1h symbols=ETHUSDT --json")
    assert [row["symbol"] for row in done.lines] == ["ETHUSDT"]
    assert "%" in done.err


async def test_a_symbol_whose_fills_are_refused_is_named(cli, exchange):
    done = await cli("history fills symbols=BTCUSDT,NOSUCH -o f.csv")
    assert (done.code, os.listdir()) == (3, [])
    assert "the fills of NOSUCH" in done.err


@pytest.mark.parametrize("name", ["parquet", "k.txt", "k.2025-01-31", "k.parquet.csv"])
async def test_a_name_that_promises_no_other_format_gets_csv(cli, exchange, name):
    done = await cli(f"history spot.agg_trades symbol=BTCUSDT --json -o {name}")
    assert (done.code, done.json["format"], os.listdir()) == (0, "csv", [name])
