"""Rows as CSV, JSON Lines or Parquet, in a file that appears whole or not at all."""

import csv
import json
import os
import re
import secrets
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace
from typing import IO, Any, TypeAlias

from binance_async.cli.output import jsonable, printable
from binance_async.cli.parquet import parquet_writer
from binance_async.core.errors import ConfigError
from binance_async.live.history.columns import columns_of

Write: TypeAlias = Callable[[str], object]

# Leaves room for an ending within a name's 255 bytes, at four to a character.
_STEM_LENGTH = 60
_is_formula = re.compile(r"[\t\r\n]|\s*[=+\-@]").match
_is_negative_number = re.compile(r"-[0-9]+(\.[0-9]+)?").fullmatch
_FORMATS = {
    **dict.fromkeys((".jsonl", ".ndjson", ".json"), "jsonl"),
    **dict.fromkeys((".parquet", ".parq", ".pq"), "parquet"),
}
# A program that opens such a file would go by its ending, and fail or misread it.
_OTHER_FORMATS = frozenset(
    {
        *(".feather", ".arrow", ".ipc", ".orc", ".avro"),
        *(".xlsx", ".xls", ".xlsm", ".xlsb", ".ods", ".tsv", ".tab", ".psv"),
        *(".h5", ".hdf", ".hdf5", ".nc", ".npy", ".npz", ".mat", ".dta", ".sav", ".rds"),
        *(".pkl", ".pickle", ".msgpack", ".bson", ".cbor"),
        *(".db", ".sqlite", ".sqlite3", ".duckdb", ".sql"),
        *(".xml", ".html", ".htm", ".yaml", ".yml", ".toml", ".pdf"),
        *(".gz", ".gzip", ".bz2", ".xz", ".zst", ".zstd", ".lz4", ".zip", ".7z", ".tar", ".tgz"),
    }
)


def format_of(name: str) -> str:
    """The format that a file's ending asks for. An ending that names none gets CSV."""
    ending = "." + name.lower().rpartition(".")[2] if "." in name else ""
    if ending in _OTHER_FORMATS:
        raise ConfigError(
            f"this command does not write {ending} files: end the name in .csv, .jsonl or "
            ".parquet, or leave --output out and pipe the rows to a converter"
        )
    return _FORMATS.get(ending, "csv")


@contextmanager
def table(
    form: str, row: type, name: str | None, replace: bool
) -> Iterator[Callable[[Any], object]]:
    """Yield a function that adds one ``row`` to the file, or to stdout if there is no ``name``."""
    if form == "parquet" and name is not None:
        with whole_file(name, replace) as file, parquet_writer(row, file) as put:
            yield put
        return
    with destination(name, replace) as write:
        put_cells = row_writer(form, [column.name for column in columns_of(row)], write)
        yield lambda row: put_cells(row.to_dict())


def row_writer(form: str, columns: list[str], write: Write) -> Callable[[dict[str, Any]], object]:
    if form == "jsonl":
        return lambda row: write(json.dumps(row, default=jsonable) + "\n")
    lines = csv.writer(SimpleNamespace(write=write))
    lines.writerow(columns)
    return lambda row: lines.writerow([_cell(row.get(name)) for name in columns])


def _cell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        # A spreadsheet would run text that others can choose, such as an address tag.
        return f"'{value}" if _is_formula(value) and not _is_negative_number(value) else value
    if isinstance(value, Decimal | datetime):
        return str(jsonable(value))
    return json.dumps(value, default=jsonable, ensure_ascii=False)


@contextmanager
def destination(name: str | None, replace: bool) -> Iterator[Write]:
    """Yield a function that writes UTF-8 to the file, or to stdout if there is no ``name``."""
    if name is None:
        if sys.stdout.isatty():
            yield lambda text: sys.stdout.write(printable(text.rstrip("\r\n")) + "\n")
        else:
            yield lambda text: sys.stdout.buffer.write(text.encode())
        sys.stdout.flush()
        return
    with whole_file(name, replace) as file:
        yield lambda text: file.write(text.encode())


@contextmanager
def whole_file(name: str, replace: bool) -> Iterator[IO[bytes]]:
    """Yield a file that takes ``name`` only once the block has ended well."""
    path = Path(os.path.expanduser(name))
    if path.is_symlink() or (path.exists() and not path.is_file()):
        raise ConfigError(f"{path} is not an ordinary file: give --output the name of one")
    if path.exists() and not replace:
        raise ConfigError(f"{path} exists: give another name, or --force to replace it")
    if not path.parent.is_dir():
        raise ConfigError(f"there is no folder {path.parent}")
    partial = path.with_name(f"{path.name[:_STEM_LENGTH]}.{secrets.token_hex(4)}.part")
    try:
        with partial.open("xb") as file:
            with suppress(OSError):  # A private file that is replaced stays private.
                shutil.copymode(path, partial)
            yield file
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        partial.unlink(missing_ok=True)
        raise
    try:
        if not replace:
            path.touch(exist_ok=False)  # Claims the name; not every file system has hard links.
    except FileExistsError:
        raise OSError(f"{path} appeared during the download; the rows are in {partial}") from None
    partial.replace(path)
