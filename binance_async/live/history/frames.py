"""Data frames, built a batch of rows at a time. A row's type alone decides columns and types."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import Any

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
    sent_cells,
)


class Builder(ABC):
    #: What the library raises for a cell that is not in the form expected.
    _refusals: tuple[type[Exception], ...] = (LookupError, TypeError, ValueError, OverflowError)

    def __init__(self, row: type, exact: bool) -> None:
        self._columns = columns_of(row)
        self._has_raw = issubclass(row, Model)
        self._exact = exact

    def part(self, rows: Rows) -> Any:
        sent = sent_cells([row._raw for row in rows] if self._has_raw else [])
        return self._frame({each.name: self._cells(each, rows, sent) for each in self._columns})

    def _cells(self, column: Column, rows: Rows, sent: Callable[[Any], list[Any]]) -> Any:
        is_simple = column.kind in SCALARS and not (self._exact and column.kind is Decimal)
        if is_simple and column.key is not None:
            # Whatever is unusual, such as a blank for a number, is left to the rows to read.
            with suppress(*self._refusals):
                if (cells := self._parsed(column, sent(column.key))) is not None:
                    return cells
        return self._read(column, rows)

    @abstractmethod
    def _parsed(self, column: Column, sent: list[Any]) -> Any:
        """A column from cells as they were sent, or ``None`` if the library cannot read them."""

    @abstractmethod
    def _read(self, column: Column, rows: Rows) -> Any: ...

    @abstractmethod
    def _frame(self, columns: dict[str, Any]) -> Any: ...

    @abstractmethod
    def joined(self, parts: list[Any]) -> Any: ...


def _are_millis(times: Any) -> bool:
    """Whether a column of integers is free of microseconds, and of codes for "never"."""
    return bool((times.min() or 0) > 0 and times.max() <= MICROSECONDS_FROM)


class PolarsBuilder(Builder):
    def __init__(self, row: type, exact: bool) -> None:
        super().__init__(row, exact)
        self._polars = pl = require("polars", "polars", "to_polars()")
        self._refusals += (pl.exceptions.PolarsError,)
        scalars = {
            int: pl.Int64,
            str: pl.String,
            bool: pl.Boolean,
            Decimal: pl.Decimal(PRECISION, SCALE) if exact else pl.Float64,
            datetime: pl.Datetime("us", "UTC"),
        }
        self._types = {
            column: library_type(column.kind, scalars, pl.List, pl.Struct)
            for column in self._columns
        }

    def _parsed(self, column: Column, sent: list[Any]) -> Any:
        pl, dtype = self._polars, self._types[column]
        if column.kind is Decimal:
            return pl.Series(column.name, sent, pl.String).cast(dtype)
        if column.kind is not datetime:
            return pl.Series(column.name, sent, dtype)
        times = pl.Series(column.name, sent, pl.Int64)
        return (times * 1000).cast(dtype) if _are_millis(times) else None

    def _read(self, column: Column, rows: Rows) -> Any:
        values = column.values(rows, fixed_point if self._exact else float)
        return self._polars.Series(column.name, values, self._types[column])

    def _frame(self, columns: dict[str, Any]) -> Any:
        return self._polars.DataFrame(list(columns.values()))

    def joined(self, parts: list[Any]) -> Any:
        return self._polars.concat(parts, rechunk=True)


class PandasBuilder(Builder):
    def __init__(self, row: type, exact: bool) -> None:
        super().__init__(row, exact)
        self._pandas = require("pandas", "pandas", "to_pandas()")
        self._numpy = require("numpy", "pandas", "to_pandas()")
        # With NumPy's own integers, one missing id would turn the others into rounded floats.
        self._types = {
            int: "Int64",
            str: "string",
            bool: "boolean",
            Decimal: "object" if exact else "float64",
            datetime: "datetime64[us, UTC]",
        }

    def _parsed(self, column: Column, sent: list[Any]) -> Any:
        if column.kind is Decimal:
            return self._numpy.array(list(map(float, sent)), "float64")
        if column.kind not in (int, datetime) or set(map(type, sent)) != {int}:
            return None
        numbers = self._numpy.array(sent, "int64")
        if column.kind is int:
            return self._pandas.array(numbers, "Int64")
        if not _are_millis(numbers):
            return None
        return self._pandas.DatetimeIndex((numbers * 1000).view("datetime64[us]"), tz="UTC")

    def _read(self, column: Column, rows: Rows) -> Any:
        values = column.values(rows, Decimal if self._exact else float)
        return self._pandas.Series(values, dtype=self._types.get(column.kind, "object"))

    def _frame(self, columns: dict[str, Any]) -> Any:
        return self._pandas.DataFrame(columns)

    def joined(self, parts: list[Any]) -> Any:
        return self._pandas.concat(parts, ignore_index=True)
