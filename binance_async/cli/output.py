"""Results go to stdout, and everything else to stderr. No text is ever read as markup."""

import json
import re
import sys
from contextlib import suppress
from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core.errors import BinanceError
from binance_async.core.model import Model

_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_ERROR_DETAILS = (
    *("status", "code", "retry_after", "client_order_id"),
    *("cancel_result", "new_order_result", "cancel_response", "new_order_response"),
)


def printable(text: str) -> str:
    """Escape the control characters through which a reply could drive the terminal."""
    return _CONTROLS.sub(lambda found: f"\\x{ord(found[0]):02x}", text)


def say(text: str = "") -> None:
    print(printable(text), flush=True)


def note(text: str, end: str = "\n") -> None:
    with suppress(OSError):  # A broken stderr is no reason to lose a result.
        print(printable(text), end=end, file=sys.stderr, flush=True)


def ask(question: str) -> bool:
    """Put a yes-or-no question. With no terminal on stdin, the answer is no."""
    if not sys.stdin.isatty():
        return False
    note(f"{question} [y/N] ", end="")
    return sys.stdin.readline().strip().lower() in ("y", "yes")


def say_json(value: Any) -> None:
    """One line of ASCII, which is the same JSON whatever the terminal's encoding."""
    print(json.dumps(value, default=jsonable), flush=True)


def say_pairs(pairs: dict[str, Any]) -> None:
    width = max(map(len, pairs), default=0)
    for name, value in pairs.items():
        say(f"{name:{width}}  {value}".rstrip())


def jsonable(value: Any) -> Any:
    """What stands for a value that JSON has no type for. Amounts become text, to stay exact."""
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, datetime):
        precision = "microseconds" if value.microsecond % 1000 else "milliseconds"
        return value.isoformat(timespec=precision).replace("+00:00", "Z")
    if isinstance(value, Model):
        return fields(value)
    if isinstance(value, BinanceError):
        return describe(value, str(value))
    raise TypeError(f"a {type(value).__name__} has no JSON form")


def fields(model: Model) -> dict[str, Any]:
    """Every field of a reply, under its Python name."""
    return {name: getattr(model, name) for name in model._keys}


def describe(error: BaseException, text: str) -> dict[str, Any]:
    details = {name: getattr(error, name, None) for name in _ERROR_DETAILS}
    known = {name: value for name, value in details.items() if value is not None}
    return {"error": type(error).__name__, "message": text, **known}
