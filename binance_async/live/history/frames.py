"""Data frames, built a batch of rows at a time. A row's type alone decides columns and types."""

from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from operator import attrgetter
from typing import Any, Protocol

from binance_async.core.model import Model
from binance_async.core.numbers import MICROSECONDS_FROM
from binance_async.live.history.columns import (
    PRECISION,
    SCALARS,
    SCALE,
    Column,
    Rows,
    columns_of,
    fixed_point,
    library_type,
    require,
)


class Builder(Protocol):
    def part(self, rows: Rows) -> Any: ...

    def joined(self, parts: list[Any]) -> Any: ...


class PolarsBuilder:
    def __init__(self, row: type, exact: bool) -> None:
        self._polars = pl = require("polars", "polars", "to_polars()")
        self._has_raw = issubclass(row, Model)
        self._exact = exact
        scalars = {
            int: pl.Int64,
            str: pl.String,
            bool: pl.Boolean,
            Decimal: pl.Decimal(PRECISION, SCALE) if exact else pl.Float64,
            datetime: pl.Datetime("us", "UTC"),
        }
        self._types = {
            column: library_type(column.kind, scalars, pl.List, pl.Struct)
            for column in columns_of(row)
        }

    def part(self, rows: Rows) -> Any:
        raws = list(map(attrgetter("_raw"), rows)) if self._has_raw else []
        return self._polars.DataFrame([self._series(each, rows, raws) for each in self._types])

    def joined(self, parts: list[Any]) -> Any:
        return self._polars.concat(parts, rechunk=True)

    def _series(self, column: Column, rows: Rows, raws: Rows) -> Any:
        pl = self._polars
        if column.key is not None and column.kind in SCALARS:
            # Whatever is unusual, such as a blank for a number, is left to the rows to read.
            with suppress(LookupError, TypeError, OverflowError, pl.exceptions.PolarsError):
                if (series := self._parsed(column, column.sent(raws))) is not None:
                    return series
        values = column.values(rows, fixed_point if self._exact else float)
        return pl.Series(column.name, values, self._types[column])

    def _parsed(self, column: Column, cells: list[Any]) -> Any:
        """Have polars read cells that are all in their usual form."""
        pl, dtype = self._polars, self._types[column]
        if column.kind is Decimal:
            return None if self._exact else pl.Series(column.name, cells, pl.String).cast(dtype)
        if column.kind is not datetime:
            return pl.Series(column.name, cells, dtype)
        millis = pl.Series(column.name, cells, pl.Int64)
        if (millis.min() or 0) > 0 and millis.max() <= MICROSECONDS_FROM:
            return (millis * 1000).cast(dtype)
        return None


class PandasBuilder:
    def __init__(self, row: type, exact: bool) -> None:
        self._pandas = require("pandas", "pandas", "to_pandas()")
        self._amount = Decimal if exact else float
        self._columns = columns_of(row)
        # With NumPy's own integers, one missing id would turn the others into rounded floats.
        self._types = {
            int: "Int64",
            str: "string",
            bool: "boolean",
            Decimal: "object" if exact else "float64",
            datetime: "datetime64[us, UTC]",
        }

    def part(self, rows: Rows) -> Any:
        series = {
            column.name: self._pandas.Series(
                column.values(rows, self._amount), dtype=self._types.get(column.kind, "object")
            )
            for column in self._columns
        }
        return self._pandas.DataFrame(series)

    def joined(self, parts: list[Any]) -> Any:
        return self._pandas.concat(parts, ignore_index=True)
