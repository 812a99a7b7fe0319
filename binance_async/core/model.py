"""Typed, read-only views over parsed JSON.

A subclass lists its fields as annotations. Each becomes a property that reads the camel-case key
(or the keys given to ``key``) and converts on access, so unread fields cost nothing.
"""

import inspect
from collections.abc import Callable
from datetime import datetime
from decimal import Decimal
from types import NoneType, UnionType
from typing import Any, ClassVar, Self, TypeVar, Union, get_args, get_origin

from binance_async.core.errors import BinanceError
from binance_async.core.numbers import parse_decimal, read_decimal, time_or_none

T = TypeVar("T")
Converter = Callable[[Any], Any]

# These stand for "none" wherever a field's type has no such value.
_BLANKS = ("", "null", "None")


class _BadField(BinanceError, ValueError):
    """A field holds what its type cannot, such as a price that is not a number."""


class _Key:
    def __init__(self, names: tuple[str | int, ...], convert: Converter | None) -> None:
        self.names = names
        self.convert = convert


def key(*names: str | int, convert: Converter | None = None) -> Any:
    """Say where a field lives: the first of ``names`` that is present wins.

    A name is a key, a dotted path into nested objects (``"k.o"``), or an index into a row.
    """
    return _Key(names, convert)


def camel_case(name: str) -> str:
    first, *rest = name.rstrip("_").split("_")
    return first + "".join(word.capitalize() for word in rest)


def _read_bool(value: Any) -> bool:
    return value.lower() in ("true", "1") if type(value) is str else bool(value)


def _unchanged(value: Any) -> Any:
    return value


_SCALARS: dict[Any, Converter] = {
    Any: _unchanged,
    str: str,
    int: int,
    bool: _read_bool,
    Decimal: read_decimal,
    datetime: time_or_none,
    None: lambda _: None,
}


def converter(kind: Any) -> Converter:
    """Return the function that turns parsed JSON into the type ``kind``."""
    if kind in _SCALARS:
        return _SCALARS[kind]
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is list:
        item = converter(arguments[0])
        # Several operations answer with a bare object when asked about one symbol.
        return lambda rows: [item(row) for row in rows] if type(rows) is list else [item(rows)]
    if origin is dict:
        entry = converter(arguments[1])
        return lambda rows: {name: entry(row) for name, row in rows.items()}
    if origin is tuple:
        parts = [converter(argument) for argument in arguments]
        return lambda row: tuple(part(cell) for part, cell in zip(parts, row, strict=False))
    if isinstance(kind, type) and issubclass(kind, Model):
        return _viewer(kind) if kind.__init__ is Model.__init__ else kind
    raise TypeError(f"no converter for {kind!r}")


def _viewer(model: type["Model"]) -> Converter:
    """Calling the class would cost twice as much."""
    new = object.__new__

    def view_of(raw: Any) -> Model:
        view = new(model)
        view._raw = raw
        return view

    return view_of


def _finder(names: tuple[str | int, ...]) -> Converter:
    paths = [name.split(".") if isinstance(name, str) else [name] for name in names]

    def find(raw: Any) -> Any:
        for path in paths:
            value = raw
            try:
                for step in path:
                    value = value[step]
            except (LookupError, TypeError):
                continue
            if value is not None:
                return value
        return None

    return find


def _field(kind: Any, where: _Key) -> property:
    optional = get_origin(kind) in (Union, UnionType) and NoneType in get_args(kind)
    if optional and where.convert is None:
        (kind,) = (argument for argument in get_args(kind) if argument is not NoneType)
    convert = where.convert or converter(kind)
    name, find = where.names[0], _finder(where.names)
    ready = kind if kind in (int, str) and where.convert is None else None

    def read(self: Model) -> Any:
        try:
            value = self._raw[name]
        except (LookupError, TypeError):
            value = find(self._raw)
        if type(value) is ready:
            return value
        try:
            return None if value is None else convert(value)
        except (ValueError, TypeError, ArithmeticError, AttributeError):
            if value in _BLANKS:
                return None
        raise _BadField(f"{type(self).__name__}.raw has an unreadable {name!r}: {value!r:.60}")

    def read_amount(self: Model) -> Any:
        try:
            text = self._raw[name]
            if type(text) is str:  # As nearly every amount is, and this saves a call.
                return parse_decimal(text)
        except (LookupError, TypeError, ArithmeticError):
            pass
        return read(self)

    is_amount = convert is read_decimal and "." not in str(name) and len(where.names) == 1
    getter: Any = read_amount if is_amount else read
    is_plain = where.convert is None and "." not in str(name) and len(where.names) == 1
    getter.plain_key = name if is_plain else None
    return property(getter)


def plain_key(model: type["Model"], field: str) -> str | int | None:
    """The one key that a field is read from, unless there is more to reading it than its type."""
    return getattr(getattr(model, field).fget, "plain_key", None)


def as_data(value: Any) -> Any:
    """A copy of a field's value, with dicts in place of models."""
    if isinstance(value, Model):
        return value.to_dict()
    if isinstance(value, dict):
        return {name: as_data(each) for name, each in value.items()}
    if isinstance(value, list):
        return [as_data(each) for each in value]
    return tuple(map(as_data, value)) if isinstance(value, tuple) else value


class _Slotted(type):
    """Keeps instances free of a ``__dict__``: they stay small, and refuse assignment."""

    def __new__(cls, name: str, bases: tuple[type, ...], body: dict[str, Any]) -> "_Slotted":
        body.setdefault("__slots__", ())
        return super().__new__(cls, name, bases, body)


class Model(metaclass=_Slotted):
    """A read-only view of one reply or event.

    A field that did not come is ``None``, and so is one that holds a placeholder: a blank in place
    of a number, or a time of 0. Fields are typed as optional where either is known to happen.
    """

    __slots__ = ("_raw",)
    #: The keys that each field is read from.
    _keys: ClassVar[dict[str, tuple[str | int, ...]]] = {}
    #: Fields that ``repr`` leaves out, such as listen keys.
    _secret: ClassVar[tuple[str, ...]] = ()

    def __init__(self, raw: Any) -> None:
        self._raw = raw

    def __init_subclass__(cls) -> None:
        cls._keys = {
            name: keys
            for base in reversed(cls.__bases__)
            for name, keys in getattr(base, "_keys", {}).items()
        }
        for name, kind in inspect.get_annotations(cls, eval_str=True).items():
            if name.startswith("_"):
                continue
            where = cls.__dict__.get(name) or key()
            where.names = where.names or (camel_case(name),)
            cls._keys[name] = where.names
            setattr(cls, name, _field(kind, where))

    @property
    def raw(self) -> Any:
        """The parsed JSON as it came, fields unknown to this version included."""
        return self._raw

    def to_dict(self) -> dict[str, Any]:
        """Every field under its Python name, as the attribute reads. Nested models become dicts.

        Unlike ``repr``, it leaves in secrets such as a listen key.
        """
        return {name: as_data(getattr(self, name)) for name in self._keys}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model) or type(other) is not type(self):
            return NotImplemented
        return bool(self._raw == other._raw)

    def __hash__(self) -> int:
        cells = self._raw.values() if isinstance(self._raw, dict) else self._raw
        return hash(frozenset(cell for cell in cells if isinstance(cell, str | int)))

    def __reduce__(self) -> tuple[type[Self], tuple[Any]]:
        return type(self), (self._raw,)

    def __repr__(self) -> str:
        shown = (self._show(name) for name in self._keys)
        return f"{type(self).__name__}({', '.join(text for text in shown if text)})"

    def _show(self, name: str) -> str | None:
        try:
            value = getattr(self, name)
        except _BadField:
            return f"{name}=<unreadable>"
        if value is None:
            return None
        if name in self._secret:
            return f"{name}=<hidden>"
        if isinstance(value, list | dict) and len(value) > 3:
            return f"{name}=<{len(value)} items>"
        if isinstance(value, datetime):
            return f"{name}={value.isoformat()}"
        return f"{name}={value:f}" if isinstance(value, Decimal) else f"{name}={value!r}"


class Recovered(dict[str, Any]):
    """JSON that came from a lookup, in place of a reply that was lost."""


class Recoverable(Model):
    """The reply to a write."""

    @property
    def recovered(self) -> bool:
        """Whether the reply was lost and this is what a lookup found instead."""
        return isinstance(self._raw, Recovered)
