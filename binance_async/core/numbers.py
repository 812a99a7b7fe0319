"""Exact amounts and times, whatever the caller's ``decimal`` context is."""

from datetime import UTC, datetime, timedelta
from decimal import (
    MAX_EMAX,
    MAX_PREC,
    MIN_EMIN,
    ROUND_HALF_EVEN,
    Clamped,
    Context,
    Decimal,
    DivisionByZero,
    InvalidOperation,
    Overflow,
    Rounded,
)
from operator import index
from typing import Any, TypeAlias

from binance_async.core.errors import ConfigError

Amount: TypeAlias = Decimal | str | int | float
Time: TypeAlias = datetime | int

#: Wide enough that sums and products of the exchange's amounts are never rounded.
EXACT = Context(
    prec=60,
    rounding=ROUND_HALF_EVEN,
    Emin=-999,
    Emax=999,
    capitals=1,
    traps=[InvalidOperation, DivisionByZero, Overflow],
)
#: ``Decimal(text, EXACT)`` at less cost, except that it refuses spaces and underscores.
parse_decimal = Context(
    prec=MAX_PREC, Emin=MIN_EMIN, Emax=MAX_EMAX, clamp=0, traps=[InvalidOperation, Rounded, Clamped]
).create_decimal
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
#: An epoch time above this is in microseconds: as milliseconds it would be past the year 5000.
MICROSECONDS_FROM = 10**14

_text_of = EXACT.to_sci_string
_MILLISECOND = timedelta(milliseconds=1)
_MAX_EXPONENT = 60
# As seconds these are the years 2001 to 2286, and as milliseconds a few weeks of 1970.
_SECONDS = range(10**9, 10**10)
# The largest 64-bit integer, and the end of the year 9999 to the second and to the millisecond.
_NEVER = frozenset({2**63 - 1, 253_402_300_799_000, 253_402_300_799_999})
_NO_DATE = ("0000-", "0001-", "1970-01-01", "9999-")


def is_plain(text: str) -> bool:
    """Whether it is digits, with at most one point between them. A pattern is slower."""
    whole, point, fraction = text.partition(".")
    return text.isascii() and whole.isdecimal() and (not point or fraction.isdecimal())


def to_decimal(value: Amount, name: str) -> Decimal:
    """Read a caller's amount; a float counts by its shortest form."""
    number = None
    try:
        if isinstance(value, float):
            number = Decimal(float.__repr__(value))
        elif isinstance(value, Decimal | str):
            number = Decimal(value, EXACT)
        elif not isinstance(value, bool):
            number = Decimal(index(value))
    except (InvalidOperation, TypeError):
        pass
    if number is None or not number.is_finite() or abs(number.adjusted()) > _MAX_EXPONENT:
        raise ConfigError(f"{name} must be a finite number, not {value!r:.60}")
    return number


def plain(value: Amount, name: str) -> str:
    """Write an amount without an exponent, and without rounding."""
    if type(value) is Decimal:
        text = _text_of(value)
        if "0" <= text < ":" and "E" not in text:  # It starts with a digit, and has no exponent.
            return text
    elif type(value) is str and is_plain(value):
        return value
    return format(to_decimal(value, name), "f")


def to_millis(value: Time, name: str) -> int:
    """Read a caller's time as epoch milliseconds. Microseconds are recognised by their size."""
    if isinstance(value, datetime):
        if value.utcoffset() is None:
            raise ConfigError(f"{name} is a naive datetime: give it a time zone, such as UTC")
        return (value - EPOCH) // _MILLISECOND
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise ConfigError(
            f"{name} must be whole epoch milliseconds or an aware datetime, not {value!r:.60}"
        )
    number = index(value)
    if number in _SECONDS:
        raise ConfigError(f"{name} looks like seconds: give epoch milliseconds, or a datetime")
    return number // 1000 if number > MICROSECONDS_FROM else number


def read_decimal(value: Any) -> Decimal:
    """Read an amount from a reply, where it may be text or a JSON number."""
    return Decimal(value if type(value) is str else repr(value), EXACT)


def read_time(value: Any) -> datetime:
    """Read a time from a reply: epoch milliseconds or microseconds, or a date in UTC."""
    try:
        if type(value) is str and not value.removeprefix("-").isdigit():
            moment = datetime.fromisoformat(value)
            return moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC)
        number = int(value)
        return EPOCH + timedelta(0, 0, number if number > MICROSECONDS_FROM else number * 1000)
    except OverflowError:
        raise ValueError(f"{value!r:.60} is beyond the calendar") from None


def time_or_none(value: Any) -> datetime | None:
    """Like ``read_time``, but the exchange's ways to say "not yet" and "never" give ``None``."""
    if type(value) is str and not value.removeprefix("-").isdigit():
        return None if value.startswith(_NO_DATE) else read_time(value)
    number = int(value)
    return None if number <= 0 or number in _NEVER else read_time(number)
