"""From the caller's values to the exact text that is signed and sent."""

import re
import string
from collections.abc import Callable, Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from enum import Enum
from operator import index
from typing import Any
from urllib.parse import quote

import orjson

from binance_async.core.endpoint import Params
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import is_plain, plain, to_millis

_AMOUNT_NAME = re.compile(r"(?:price|qty|quantity|amount|callbackRate)$", re.IGNORECASE)
_TIME_NAMES = frozenset({"startTime", "endTime", "goodTillDate"})
_AS_PAIRS = bytes.maketrans(b":,", b"=&")
_is_unreserved = re.compile(r"[A-Za-z0-9_.~-]*").fullmatch
_UNRESERVED_OR_QUOTE = (string.ascii_letters + string.digits + '_.~-"').encode()


class Repeated(list[Any]):
    """Encoded items that a query lists as ``a=1&a=2``."""

    def pairs(self, name: str) -> list[tuple[str, Any]]:
        return [(name, item) for item in self]


class Indexed(Repeated):
    """Encoded objects that a query lists as ``a[0].symbol=A&a[1].symbol=B``."""

    def pairs(self, name: str) -> list[tuple[str, Any]]:
        return [(f"{name}[{at}].{k}", v) for at, item in enumerate(self) for k, v in item.items()]


def is_amount(name: str) -> bool:
    """Binance names every decimal parameter by one of a few endings."""
    return _AMOUNT_NAME.search(name) is not None


# For each parameter, the test of text that may go out as it is. Only the typed methods' own names
# get in here, so it stays small.
_is_ready: dict[str, Callable[[str], object]] = {}


def encode(params: Mapping[str, Any]) -> Params:
    """Drop what is ``None``, and bring the rest to JSON's types, with amounts as plain text."""
    wire = {}
    for name, value in params.items():
        if value is None:
            continue
        try:
            is_ready = _is_ready[name]
        except KeyError:
            is_ready = _is_ready[name] = is_plain if is_amount(name) else str.isascii
        if type(value) is str and is_ready(value):
            wire[name] = value
        elif is_ready is is_plain:
            wire[name] = plain(value, name)
        else:
            if name in _TIME_NAMES:
                to_millis(value, name)  # Only to check it: microseconds go out as they are.
            wire[name] = encode_value(value, name)
    return wire


def encode_untyped(params: Mapping[str, Any] | None) -> Params:
    """Like ``encode``, for parameters whose meaning is unknown: text stays as it is."""
    if params is None:
        return {}
    if not isinstance(params, Mapping) or not all(isinstance(name, str) for name in params):
        raise ConfigError("parameters must be a mapping from names to values")
    for name in params:
        if not name or not _is_unreserved(name.replace("[", "").replace("]", "")):
            raise ConfigError(f"{name!r:.60} cannot be the name of a parameter")
    return {name: encode_value(value, name) for name, value in params.items() if value is not None}


def encode_value(value: Any, name: str) -> Any:
    """One value in JSON's types. ``name`` is for the error, if it has no such form."""
    if isinstance(value, Enum):
        value = value._value_
    if isinstance(value, bool | Repeated):
        return value
    if isinstance(value, str):
        if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
            raise ConfigError(f"{name} is not valid Unicode text")
        return str.__str__(value)
    if hasattr(value, "__index__") and not hasattr(value, "__len__"):
        number = index(value)
        if not -(2**63) <= number < 2**63:
            raise ConfigError(f"{name} does not fit in 64 bits")
        return number
    if isinstance(value, datetime) or (isinstance(value, float) and name.endswith("Time")):
        return to_millis(value, name)  # type: ignore[arg-type]
    if isinstance(value, Decimal | float):
        return plain(value, name)
    if isinstance(value, Mapping):
        return encode_untyped(value)
    if isinstance(value, Iterable) and not isinstance(value, bytes | bytearray):
        return [encode_value(item, name) for item in value]
    raise ConfigError(f"{name} cannot be sent: its type is {type(value).__name__}")


def as_text(value: Any) -> str:
    """An encoded value as it stands in a query or a signature."""
    return value if type(value) is str else orjson.dumps(value).decode()


def query_string(wire: Params) -> str:
    """Percent-encoded ``name=value`` pairs in the order given."""
    # Nearly every query needs no quoting, and is then JSON in other punctuation.
    text = orjson.dumps(wire)
    if len(text.translate(None, _UNRESERVED_OR_QUOTE)) == 2 * len(wire) + 1:
        return text.translate(_AS_PAIRS, b'{}"').decode()
    return "&".join(
        f"{_quote_name(name)}={quote(as_text(item), safe='')}"
        for key, value in wire.items()
        for name, item in (value.pairs(key) if isinstance(value, Repeated) else ((key, value),))
    )


def _quote_name(name: str) -> str:
    # The exchange checks the signature of an indexed list over unescaped brackets.
    return quote(name, safe="[]" if "]." in name else "")


def sorted_payload(wire: Params) -> bytes:
    """What the WebSocket API signs: raw UTF-8 pairs, sorted by name."""
    # Sorted JSON is the payload in other punctuation, unless a value has punctuation of its own.
    text = orjson.dumps(wire, option=orjson.OPT_SORT_KEYS)
    if len(text) - len(text.translate(None, b"{}[:,\\")) == 2 * len(wire) + 1:
        return text.translate(_AS_PAIRS, b'{}"')
    return "&".join(f"{name}={as_text(value)}" for name, value in sorted(wire.items())).encode()


def listed(values: Iterable[Any] | None) -> list[Any] | None:
    """A JSON list parameter. A lone string is one item, not its letters."""
    if values is None:
        return None
    return (
        list(values) if isinstance(values, Iterable) and not isinstance(values, str) else [values]
    )


def commas(values: Iterable[Any] | None) -> str | None:
    """A comma-separated list parameter."""
    items = listed(values)
    if items is None:
        return None
    return ",".join(as_text(encode_value(item, "a list item")) for item in items)


def upper_flag(value: bool | None) -> str | None:
    """A flag that margin spells ``TRUE`` or ``FALSE``."""
    if value is None:
        return None
    # The text "FALSE" is truthy, and must not turn a cross order into an isolated one.
    text = str(value).upper()
    if text not in ("TRUE", "FALSE"):
        raise ConfigError(f"a flag must be True or False, not {value!r:.60}")
    return text


def batch(items: Iterable[Mapping[str, Any]]) -> list[Params]:
    """The items of a batch, under Binance's names. Every value in them is text."""
    return [{name: as_text(value) for name, value in encode(item).items()} for item in items]
