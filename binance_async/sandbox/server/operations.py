"""An operation and a call to it, on REST and the WebSocket API alike."""

from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from ..accounts import Account
from ..keys import Key
from ..wire import Params

Security = Literal["NONE", "API_KEY", "SIGNED"]
Transport = Literal["rest", "ws"]
Weight = int | Callable[[Params], int]


@dataclass(frozen=True, slots=True)
class Operation:
    """One operation. Its handler returns JSON (with ``Decimal`` and ``Time``) or refuses."""

    route: str | None  # "POST /api/v3/order"
    ws: str | None
    handler: Callable[["Call"], object]
    security: Security = "NONE"
    weight: Weight = 1
    _: KW_ONLY
    orders: int | Mapping[int, int] = 0  # For every order window, or by its length in seconds.
    free_on_success: bool = False
    scope: Literal["IP", "UID"] = "IP"  # This and the next apply to per-endpoint meters.
    weight_window: int = 60
    housekeeping: bool = False  # Skipped by one-shot faults that do not name it.

    def answers_to(self, name: str) -> bool:
        return name in (self.ws, self.route, self.route and self.route.partition(" ")[2])


@dataclass(slots=True)
class Call:
    """One request on its way to a handler."""

    operation: Operation
    params: Params
    transport: Transport
    connection: object
    api_key: str | None = None
    payload: bytes = b""  # What the signature must cover.
    caller: tuple[Account, Key] | None = None  # At first, whoever has logged on to the connection.
    free: bool = False  # A handler sets this to have the weight refunded.

    @property
    def account(self) -> Account:
        assert self.caller, "an operation without security has no account"
        return self.caller[0]


def weight_if(name: str, given: int, absent: int) -> Weight:
    return lambda params: given if name in params else absent
