"""A kind of row as the columns of a table, whichever library is to hold it. No I/O."""

import json
from collections.abc import Callable, Sequence
from dataclasses import is_dataclass
from datetime import datetime
from decimal import Context, Decimal, Inexact, InvalidOperation
from functools import cache, partial
from importlib import import_module
from operator import attrgetter
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from binance_async.core.errors import BinanceError, ConfigError
from binance_async.core.model import Model, as_data, plain_key

#: The one decimal type of Arrow and polars that every exact amount gets, so that tables join up.
PRECISION, SCALE = 38, 18
SCALARS = (int, str, bool, Decimal, datetime)

_LAST_PLACE = Decimal(f"1E-{SCALE}")
_UNROUNDED = Context(prec=PRECISION, traps=[Inexact, InvalidOperation])

Rows = Sequence[Any]


def require(library: str, extra: str, user: str) -> Any:
    """Import an optional library, or say how to get it."""
    try:
        return import_module(library)
    except ImportError:
        raise ConfigError(
            f"{user} needs {library}, which is not installed: pip install 'binance-async[{extra}]'"
        ) from None


def bare(kind: Any) -> Any:
    """A type without its ``| None``: any cell may be missing."""
    if get_origin(kind) not in (Union, UnionType):
        return kind
    kinds = [each for each in get_args(kind) if each is not NoneType]
    return kinds[0] if len(kinds) == 1 else Any


def is_record(kind: Any) -> bool:
    return isinstance(kind, type) and (issubclass(kind, Model) or is_dataclass(kind))


class Column:
    def __init__(self, name: str, kind: Any, key: str | int | None) -> None:
        self.name = name
        self.kind = kind
        #: Where the cell lies in a row's JSON, if nothing but its type says how to read it.
        self.key = key

    def values(self, rows: Rows, amount: Callable[[Decimal], Any]) -> list[Any]:
        """The cells as the rows' attributes read, with each amount passed through ``amount``."""
        cells = list(map(attrgetter(self.name), rows))
        if self.kind in (int, str, bool, datetime):
            return cells
        try:
            return [_cell(self.kind, amount, cell) for cell in cells]
        except ArithmeticError:
            raise BinanceError(
                f"an amount in {self.name} does not fit {PRECISION} digits with {SCALE} after the "
                "point, and would be rounded. The rows themselves, CSV and JSON Lines keep it."
            ) from None


def sent_cells(raws: Rows) -> Callable[[Any], list[Any]]:
    """Gives the cells under a key as they were sent, which costs far less than ``values``."""

    def by_key(key: Any) -> list[Any]:
        try:
            return [raw[key] for raw in raws]
        except KeyError:
            return [raw.get(key) for raw in raws]

    if not raws or type(raws[0]) is not list:
        return by_key
    # Rows that are lists, as candles are, are laid end to end. A column is then a slice.
    width, cells = len(raws[0]), []
    for raw in raws:
        if type(raw) is not list or len(raw) != width:
            return by_key
        cells += raw
    return lambda key: cells[key::width] if 0 <= key < width else by_key(key)


@cache
def columns_of(row: type[Any]) -> list[Column]:
    hints = get_type_hints(row)
    if issubclass(row, Model):
        return [Column(name, bare(hints[name]), plain_key(row, name)) for name in row._keys]
    return [Column(name, bare(kind), None) for name, kind in hints.items()]


def fixed_point(amount: Decimal) -> Decimal:
    """The libraries would round what does not fit, or drop it."""
    return amount.quantize(_LAST_PLACE, context=_UNROUNDED)


def _cell(kind: Any, amount: Callable[[Decimal], Any], value: Any) -> Any:
    if value is None:
        return None
    if kind in SCALARS:
        return amount(value) if kind is Decimal else value
    if get_origin(kind) is list:
        return list(map(partial(_cell, bare(get_args(kind)[0]), amount), value))
    if is_record(kind):
        return {
            each.name: _cell(each.kind, amount, getattr(value, each.name))
            for each in columns_of(kind)
        }
    return json.dumps(as_data(value), default=str, ensure_ascii=False)


def library_type(
    kind: Any,
    scalars: dict[type, Any],
    list_of: Callable[[Any], Any],
    struct_of: Callable[[dict[str, Any]], Any],
) -> Any:
    """The type of a column in a library's terms. What has no fixed shape is JSON text."""
    inner = partial(library_type, scalars=scalars, list_of=list_of, struct_of=struct_of)
    if get_origin(kind) is list:
        return list_of(inner(bare(get_args(kind)[0])))
    if is_record(kind):
        return struct_of({each.name: inner(each.kind) for each in columns_of(kind)})
    return scalars.get(kind, scalars[str])
