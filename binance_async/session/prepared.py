"""Prepared orders: ``place_order`` with its fixed arguments encoded once."""

import asyncio
import inspect
from collections.abc import Callable, Coroutine
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar, cast

from binance_async.core.endpoint import Params
from binance_async.core.numbers import Amount, plain
from binance_async.core.operations.bound import Operation
from binance_async.session.api import Api
from binance_async.transport.template import Templates

P = ParamSpec("P")
T = TypeVar("T")


class PreparedOrder(Generic[T]):
    """What ``prepare_order`` returns. It can be submitted any number of times."""

    __slots__ = ("_api", "_fixed", "_missing", "_operation", "_templates")

    def __init__(self, api: Api, operation: Operation, arguments: dict[str, Any]) -> None:
        self._api = api
        self._operation = operation
        self._fixed: Params = operation.encode(**arguments)
        self._missing = [each for each in operation.required if each.wire_name not in self._fixed]
        # An id of the caller's may need escaping.
        self._templates: Templates | None = None if "newClientOrderId" in self._fixed else {}

    def submit(
        self, *, price: Amount | None = None, quantity: Amount | None = None, **changes: Any
    ) -> asyncio.Future[T]:
        """Place one order, and return a future of it. It takes any argument of ``place_order``,
        which replaces the prepared one unless it is ``None``.

        On an open socket with room in the limits, the order has left when this returns. Otherwise
        it waits its turn like any order. A bad argument raises here. Every other failure belongs
        to the future, and is logged if nobody is awaiting that.

        Cancelling the future recalls an order that has not left. One that has left is still
        followed to its outcome, and is not cancelled on the exchange.
        """
        api, operation, params = self._api, self._operation, self._fixed.copy()
        if quantity is not None:
            params["quantity"] = plain(quantity, "quantity")
        if price is not None:
            params["price"] = plain(price, "price")
        if changes or self._missing:
            self._change(params, changes)
        fits = not changes and "price" in params and "quantity" in params
        templates = self._templates if fits else None
        return api._session.submit(operation.endpoint, params, api._options, api._via, templates)

    def _change(self, params: Params, changes: dict[str, Any]) -> None:
        params |= self._operation.encode(**changes)
        for each in self._missing:
            if each.wire_name not in params:
                raise TypeError(f"give {each.keyword} to prepare_order() or to submit()")

    def __repr__(self) -> str:
        return f"<PreparedOrder {self._operation.name} {self._fixed}>"


def preparing(
    place_order: Callable[Concatenate[Any, P], Coroutine[Any, Any, T]],
) -> Callable[Concatenate[Any, P], PreparedOrder[T]]:
    """A product's ``prepare_order``, with the keywords of its ``place_order``."""
    operation: Operation = cast(Any, place_order).operation

    def prepare_order(self: Api, /, **arguments: Any) -> PreparedOrder[T]:
        """Encode the arguments that many orders share. Nothing is sent until ``submit``.

        A submitted order takes the same way as one from ``place_order``: limits, guards, the
        journal, recovery and hooks all apply.
        """
        return PreparedOrder(self, operation, arguments)

    declared = inspect.signature(place_order)
    returns = cast(Any, PreparedOrder)[declared.return_annotation]
    prepare_order.__annotations__ = place_order.__annotations__ | {"return": returns}
    vars(prepare_order)["__signature__"] = declared.replace(return_annotation=returns)
    return cast(Any, prepare_order)  # type: ignore[no-any-return]
