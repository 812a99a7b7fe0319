"""Rows as Parquet, written a row group at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from decimal import Decimal
from typing import IO, Any

from binance_async.live.history.columns import (
    PRECISION,
    SCALE,
    columns_of,
    fixed_point,
    library_type,
    require,
)

ROWS_PER_GROUP = 20_000


def library() -> Any:
    require("pyarrow", "parquet", "Parquet")
    return require("pyarrow.parquet", "parquet", "Parquet")


@contextmanager
def parquet_writer(row: type, file: IO[bytes]) -> Iterator[Callable[[Any], None]]:
    """Yield a function that takes one row. Amounts are decimals, and times are in UTC."""
    arrow, columns = require("pyarrow", "parquet", "Parquet"), columns_of(row)
    scalars = {
        int: arrow.int64(),
        str: arrow.string(),
        bool: arrow.bool_(),
        Decimal: arrow.decimal128(PRECISION, SCALE),
        datetime: arrow.timestamp("us", "UTC"),
    }
    schema = arrow.schema(
        {each.name: library_type(each.kind, scalars, arrow.list_, arrow.struct) for each in columns}
    )
    group: list[Any] = []

    def write_group() -> None:
        cells = {each.name: each.values(group, fixed_point) for each in columns}
        writer.write_table(arrow.table(cells, schema))
        group.clear()

    def put(row: Any) -> None:
        group.append(row)
        if len(group) == ROWS_PER_GROUP:
            write_group()

    with library().ParquetWriter(file, schema, compression="zstd") as writer:
        yield put
        if group:
            write_group()
