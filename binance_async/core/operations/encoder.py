"""Writes the code that turns an operation's arguments into its wire parameters.

It is compiled, as ``dataclasses`` compiles ``__init__``, so that an absent argument costs one test.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from types import UnionType
from typing import Any, Literal, NamedTuple, TypeAlias, Union, get_args, get_origin

from binance_async.core.encoding import encode_value, listed, upper_flag
from binance_async.core.model import camel_case
from binance_async.core.numbers import is_plain, plain, to_millis
from binance_async.core.operations.layouts import Layouts, is_safe_id

Convert: TypeAlias = Callable[[Any], Any]
#: For a keyword: Binance's name for it, a function that gives its form, or both.
Wire: TypeAlias = Mapping[str, str | Convert | tuple[str, Convert]]
_Wire: TypeAlias = dict[str, str | Convert | tuple[str, Convert]]

# An order's own id is ``client_order_id`` in every method. Binance's name for it varies.
NEW_ID: _Wire = {"client_order_id": "newClientOrderId"}
BY_ID: _Wire = {"client_order_id": "origClientOrderId"}
LIST_ID: _Wire = {"client_order_id": "listClientOrderId"}
ISOLATED: _Wire = {"is_isolated": upper_flag}

_EXPRESSIONS = {
    "amount": "{0} if _type({0}) is _str and _is_plain({0}) else _plain({0}, {1!r})",
    "time": "{0} if _type({0}) is _str and {0}.isascii() else _time({0}, {1!r})",
    "other": "{0} if _type({0}) is _str and {0}.isascii() else _value({0}, {1!r})",
}
# A list, say, cannot be a key.
_LOOK_UP = """\
try: _wire, _layout = _layouts[{0},]
except TypeError: _wire, _layout = _layouts.encode(({0},))
_wire = _wire.copy()"""


class Parameter(NamedTuple):
    keyword: str
    wire_name: str
    kind: Literal["amount", "time", "other"]
    convert: Convert | None


def parameters_of(function: Callable[..., Any], wire: Wire) -> dict[str, Parameter]:
    hints = inspect.get_annotations(function, eval_str=True)
    keywords = function.__code__.co_varnames[1:]
    return {name: _parameter(name, hints[name], wire.get(name)) for name in keywords}


def _parameter(keyword: str, hint: Any, stated: Any) -> Parameter:
    if not isinstance(stated, tuple):
        stated = (stated, None) if isinstance(stated, str) else (camel_case(keyword), stated)
    name, convert = stated
    types = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    if convert is None and any(get_origin(each) in (Iterable, Sequence, list) for each in types):
        convert = listed
    if convert is None and Decimal in types:
        return Parameter(keyword, name, "amount", None)
    if convert is None and datetime in types:
        return Parameter(keyword, name, "time", None)
    return Parameter(keyword, name, "other", convert)


def _time(value: Any, name: str) -> Any:
    to_millis(value, name)  # Only to check it: microseconds go out as they are.
    return encode_value(value, name)


def compile_function(
    head: str,
    parameters: Iterable[Parameter],
    tail: Iterable[str],
    namespace: dict[str, Any],
    layouts: Layouts | None = None,
) -> Any:
    """A function that encodes ``parameters`` into ``_wire``, and then runs the lines of ``tail``.

    ``head`` is its ``def`` up to the keywords. ``namespace`` becomes its globals, whose names begin
    with an underscore because a keyword may well be ``type``. Those of the parameters that
    ``layouts`` has are looked up there, which also sets ``_layout``.
    """
    namespace |= {"_type": type, "_str": str, "_is_plain": is_plain, "_plain": plain}
    namespace |= {"_time": _time, "_value": encode_value}
    keywords, lines = [], ["_wire = {}"]
    if layouts is not None:
        namespace |= {"_layouts": layouts, "_is_safe_id": is_safe_id}
        lines = _LOOK_UP.format(", ".join(layouts.keywords)).splitlines()
    for each in parameters:
        keywords.append(f"{each.keyword}=None")
        if layouts is not None and each.keyword in layouts.keywords:
            continue
        if each.convert is None:
            value = _EXPRESSIONS[each.kind].format(each.keyword, each.wire_name)
        else:
            namespace[f"_to_{each.keyword}"] = each.convert
            value = f"_value(_to_{each.keyword}({each.keyword}), {each.wire_name!r})"
        lines.append(f"if {each.keyword} is not None: _wire[{each.wire_name!r}] = {value}")
        if layouts is not None and each.wire_name == "newClientOrderId":
            lines[-1] += f"; _layout = _is_safe_id(_str(_wire[{each.wire_name!r}])) and _layout"
    signature = ", ".join(["*", *keywords]) if keywords else ""
    source = "\n ".join([f"{head}{signature}):", *lines, *tail])
    made: dict[str, Any] = {}
    exec(compile(source, "<binance_async operation>", "exec"), namespace, made)
    return made.popitem()[1]
