"""Checks on what a test passes to the sandbox's own Python interface."""

import math
from decimal import Decimal
from typing import NoReturn

from binance_async.core.errors import ConfigError

from .wire import CONTEXT, UNIT, Json, dumps

Amount = Decimal | str | int | float


def misuse(message: str) -> NoReturn:
    raise ConfigError(message) from None


def to_amount(value: Amount, name: str, *, signed: bool = False) -> Decimal:
    """Convert an amount that a test passed in."""
    try:
        amount = CONTEXT.create_decimal(str(value))
    except ArithmeticError:
        misuse(f"{name} must be a number, not {value!r}")
    if not amount.is_finite() or (amount < 0 and not signed):
        misuse(f"{name} must be finite{'' if signed else ' and not negative'}, not {value!r}")
    if amount.copy_abs() >= 10**20:
        misuse(f"{name} must have at most 20 digits before the point, not {value!r}")
    return amount


def to_funds(value: Amount, name: str, *, signed: bool = False) -> Decimal:
    """Convert an amount for a balance, which replies must be able to state exactly."""
    amount = to_amount(value, name, signed=signed)
    if CONTEXT.remainder(amount, UNIT):
        misuse(f"{name} must have at most eight decimal places, not {value!r}")
    return amount


def to_increment(value: Amount, name: str) -> Decimal:
    size = to_amount(value, name)
    if not size or size % UNIT:
        misuse("tick and step must be above 0, with at most eight decimal places")
    return size


def check_seconds(seconds: float, *, signed: bool = False) -> float:
    if not isinstance(seconds, int | float) or not math.isfinite(seconds):
        misuse(f"seconds must be a finite number, not {seconds!r}")
    if seconds < 0 and not signed:
        misuse(f"seconds must not be negative, not {seconds!r}")
    return seconds


def check_count(count: int) -> int:
    if not isinstance(count, int) or count < 0:
        misuse(f"a count must be a whole number that is not negative, not {count!r}")
    return count


def check_name(name: str, kind: str) -> str:
    """Vet an asset or a symbol that a test passed in."""
    if not isinstance(name, str) or not name.isalnum() or name != name.upper():
        misuse(f"{kind} must be made of capital letters and digits, not {name!r}")
    return name


def check_payload(payload: object) -> object:
    """Vet what a test publishes on a stream."""
    try:
        if not isinstance(payload, bytes):
            dumps(payload)
    except TypeError as error:
        misuse(f"payload must be text, bytes or JSON data: {error}")
    return payload


def check_event(event: object) -> Json:
    """Vet what a test publishes as user data."""
    if not isinstance(event, dict):
        misuse("a user data event must be a dict")
    check_payload(event)
    return event
