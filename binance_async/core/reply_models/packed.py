"""Amounts as the binary feed sends them: a whole number, and a power of ten."""

from collections.abc import Iterator
from decimal import Decimal
from struct import Struct
from typing import Any

from binance_async.core.numbers import EXACT, read_decimal

LEVEL = Struct("<qq")


def as_text(mantissa: int, exponent: int) -> str:
    """The amount as JSON would give it. No price or quantity is negative."""
    if mantissa < 0:
        raise ValueError("an amount is negative")
    if exponent >= 0:
        return str(mantissa * 10**exponent)
    digits = str(mantissa).zfill(1 - exponent)
    return f"{digits[:exponent]}.{digits[exponent:]}"


class PackedLevels(tuple[bytes, int, int]):
    """``(LEVEL entries, price exponent, quantity exponent)``, in place of JSON's rows.

    Writing levels as text would cost several times the rest of a diff, and books do not need it.
    It compares and pickles as the rows that it stands for.
    """

    __slots__ = ()

    def amounts(self) -> Iterator[tuple[Decimal, Decimal]]:
        data, price_exponent, quantity_exponent = self
        tick, step = Decimal(f"1E{price_exponent}"), Decimal(f"1E{quantity_exponent}")
        times = EXACT.multiply
        return ((times(price, tick), times(size, step)) for price, size in LEVEL.iter_unpack(data))

    def rows(self) -> list[list[str]]:
        return [[f"{price:f}", f"{quantity:f}"] for price, quantity in self.amounts()]

    def __eq__(self, other: object) -> bool:
        return self.rows() == (other.rows() if isinstance(other, PackedLevels) else other)

    def __reduce__(self) -> Any:
        return list, (self.rows(),)


def read_levels(rows: Any) -> list[tuple[Decimal, Decimal]]:
    if type(rows) is PackedLevels:
        return list(rows.amounts())
    return [(read_decimal(price), read_decimal(quantity)) for price, quantity, *_ in rows]


def unpacked(raw: Any) -> Any:
    """An event as plain JSON."""
    if type(raw) is not dict or PackedLevels not in map(type, raw.values()):
        return raw
    return {key: each.rows() if type(each) is PackedLevels else each for key, each in raw.items()}
