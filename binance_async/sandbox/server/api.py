"""A product's API: its operations, the meter that they charge, and how its sockets behave."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from ..engine.exchange import Exchange
from ..wire import Params
from .budgets import Meter
from .operations import Call, Operation, Security, Weight

ExchangeT = TypeVar("ExchangeT", bound=Exchange[Any, Any])
CallHandler = Callable[[Call], object]


class SocketRules(NamedTuple):
    ping_every: float = 20
    pong_within: float = 60
    announces_shutdown: bool = True
    messages_per_second: int | None = None  # The most that a client may send.


def public(exchange: ExchangeT, handler: Callable[[ExchangeT, Params], object]) -> CallHandler:
    return lambda call: handler(exchange, call.params)


def signed(exchange: ExchangeT, handler: Callable[[ExchangeT, Any, Params], object]) -> CallHandler:
    """Give a handler the caller's trader on that exchange."""
    return lambda call: handler(exchange, exchange.trader(call.account), call.params)


@dataclass(eq=False)
class Api:
    meter: Meter
    prefix: str  # Of its REST paths, such as "/fapi/".
    ws_path: str | None = None
    strict: bool = False  # Refuses parameters that the handler did not read.
    connect_weight: int = 2
    socket_rules: SocketRules = field(default_factory=SocketRules)
    routes: dict[str, Operation] = field(default_factory=dict)
    methods: dict[str, Operation] = field(default_factory=dict)

    def add(self, *operations: Operation) -> None:
        for operation in operations:
            if operation.route:
                self.routes[operation.route] = operation
            if operation.ws:
                self.methods[operation.ws] = operation

    def serve(
        self,
        route: str,
        ws: str | None,
        handler: CallHandler,
        security: Security,
        weight: Weight = 1,
        **options: Any,
    ) -> None:
        """Add an operation. Its route leaves out the prefix, as in "GET v1/ping"."""
        route = route.replace(" ", f" {self.prefix}")
        options.setdefault("housekeeping", route.endswith(("/time", "/exchangeInfo")))
        self.add(Operation(route, self.ws_path and ws, handler, security, weight, **options))
