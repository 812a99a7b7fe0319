"""What one order has in common with the next: everything but its id, price and quantity."""

import re
from collections.abc import Callable
from typing import Any

import orjson

from binance_async.core.endpoint import Params

#: In sorted order.
VARYING = ("newClientOrderId", "price", "quantity")
MOST_LAYOUTS = 1024
_BLANKS = dict.fromkeys(VARYING, 0)
is_safe_id = re.compile(r"[A-Za-z0-9.:/_-]+").fullmatch


def layout_of(params: Params) -> bytes | None:
    """A key that is equal for orders which differ only in what is ``VARYING``, all of which can
    be written into JSON as it is. ``None`` if the caller's id would need escaping."""
    if "newClientOrderId" in params and not is_safe_id(str(params["newClientOrderId"])):
        return None
    return orjson.dumps(params | _BLANKS)


class Layouts(dict[tuple[Any, ...], tuple[Params, bytes | None]]):
    """From the values of ``keywords`` to their parameters and layout, each encoded only once."""

    __slots__ = ("_encode", "keywords")

    def __init__(self, keywords: list[str], encode: Callable[..., Params]) -> None:
        self.keywords = keywords
        self._encode = encode

    def __missing__(self, values: tuple[Any, ...]) -> tuple[Params, bytes | None]:
        found = self.encode(values)
        # Numbers can be equal and yet be sent differently, as 1, 1.0 and True are.
        if all(value is None or isinstance(value, str) for value in values):
            if len(self) >= MOST_LAYOUTS:
                self.clear()
            self[values] = found
        return found

    def encode(self, values: tuple[Any, ...]) -> tuple[Params, bytes | None]:
        params = self._encode(**dict(zip(self.keywords, values, strict=True)))
        return params, layout_of(params)
