"""The record that describes one operation, on every transport that has it."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from enum import Enum, IntEnum
from typing import Any, Generic, Literal, TypeAlias, TypeVar, get_origin

from binance_async.core.errors import ConfigError
from binance_async.core.model import converter

T = TypeVar("T")

#: Parameters under Binance's names, as they go on the wire; absent ones are left out.
Params: TypeAlias = dict[str, Any]
Scope: TypeAlias = Literal["ip", "account"]


class Security(Enum):
    PUBLIC = "NONE"
    API_KEY = "API_KEY"
    SIGNED = "SIGNED"


class Effect(IntEnum):
    """What a call does. At a limit, lower values go first."""

    CANCEL = 0
    #: Places or changes an order, so ``max_order_wait`` applies.
    ORDER = 1
    #: Any other change that must not be repeated blindly.
    WRITE = 2
    #: Safe to repeat.
    READ = 3


PUBLIC, API_KEY, SIGNED = Security
CANCEL, ORDER, WRITE, READ = Effect
_UNSTATED: Any = None


@dataclass(frozen=True, slots=True)
class Cap:
    """A cap on requests, beside the weight. Operations that name one ``bucket`` share it."""

    requests: int
    seconds: int
    scope: Scope = "ip"
    bucket: str | None = None
    #: Each value of this parameter is counted apart.
    per_param: str | None = None


@dataclass(frozen=True, slots=True, eq=False)
class Endpoint(Generic[T]):
    """One operation. ``method`` and ``path`` are empty when only the WebSocket API has it."""

    method: str
    path: str
    _: KW_ONLY
    #: A model, ``list[Model]``, ``dict[str, Model]``, a scalar type, or a function of the JSON.
    returns: Callable[[Any], T] | type[T]
    ws: str | None = None
    security: Security = PUBLIC
    weight: int | Callable[[Params], int] = 1
    #: Only a GET, or a method of the WebSocket API alone, may leave it out and be a read.
    effect: Effect = _UNSTATED
    #: Added to every order window, or given by the window's length in seconds.
    orders: int | Mapping[int, int] = 0
    free_on_success: bool = False
    #: Whose budget a ``/sapi`` call draws on, and the length of its window.
    scope: Scope = "ip"
    window_seconds: int = 60
    caps: tuple[Cap, ...] = ()
    trust_used_weight: bool = True
    #: How a lost reply is made up for: a kind of write from ``orders.recovery``.
    recovery: Any = None
    #: The typed method that it belongs to, such as ``"spot.place_order"``, if any.
    operation: str = ""
    #: It comes from ``client.request`` or ``client.ws_request``, and gives plain JSON.
    raw: bool = False
    #: Its route, or else its method on the WebSocket API.
    name: str = field(init=False, repr=False)
    parse: Callable[[Any], T] = field(init=False, repr=False)
    #: Placing, changing and cancelling take the WebSocket API unless told otherwise.
    prefers_ws: bool = field(init=False, repr=False)

    def __post_init__(self) -> None:
        name = f"{self.method} {self.path}" if self.path else str(self.ws)
        object.__setattr__(self, "name", name)
        if self.effect is _UNSTATED:
            if self.method not in ("GET", ""):
                raise TypeError(f"{self.name} is not a GET, so it must state its effect")
            object.__setattr__(self, "effect", READ)
        try:
            parse: Any = converter(self.returns)
        except TypeError:
            if get_origin(self.returns):
                raise
            parse = self.returns
        object.__setattr__(self, "parse", parse)
        object.__setattr__(self, "prefers_ws", bool(self.ws) and self.effect <= ORDER)

    def weigh(self, params: Params) -> int:
        if isinstance(self.weight, int):
            return self.weight
        try:
            return self.weight(params)
        except TypeError:
            pass
        raise ConfigError(f"{self.name} was given text for a number, or a number for a list")


def nothing(_: Any) -> None:
    """The ``returns`` of an operation whose reply says no more than that it worked."""


def plain_json(reply: Any) -> Any:
    """The ``returns`` of an operation whose reply is handed over as it came."""
    return reply


class Inside:
    """The ``returns`` of an operation whose reply has the ``kind`` under one ``key``."""

    def __init__(self, key: str, kind: Any) -> None:
        self.key = key
        self._convert = converter(kind)
        self._is_list = get_origin(kind) is list

    def __call__(self, reply: Any) -> Any:
        # The exchange may leave out an empty list. Without its count, that proves nothing.
        if self._is_list and not reply.get(self.key) and reply.get("total") in (0, "0"):
            return []
        if (value := reply[self.key]) is None:
            raise ValueError(f"{self.key} is null")
        return self._convert(value)
