"""Prepared orders: ``place_order`` with its fixed arguments encoded once."""

import asyncio
import inspect
from collections.abc import Callable, Coroutine
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Concatenate, Generic, ParamSpec, TypeVar, cast

from binance_async.core.endpoint import Params
from binance_async.core.errors import BinanceError
from binance_async.core.numbers import Amount, plain
from binance_async.core.operations.bound import Operation
from binance_async.core.operations.layouts import layout_of
from binance_async.session.api import Api

if TYPE_CHECKING:
    from binance_async.session.submission import Submission

P = ParamSpec("P")
T = TypeVar("T")


class PreparedOrder(Generic[T]):
    """What ``prepare_order`` returns. It can be submitted any number of times."""

    __slots__ = ("_api", "_fixed", "_layout", "_missing", "_next", "_operation", "_quantity")

    def __init__(self, api: Api, operation: Operation, arguments: dict[str, Any]) -> None:
        self._api = api
        self._operation = operation
        self._fixed: Params = operation.encode(**arguments)
        self._missing = [each for each in operation.required if each.wire_name not in self._fixed]
        self._layout = layout_of(self._fixed)
        #: The next order, made once the last has left so that it has less to do before it leaves.
        #: A list, because two threads cannot both ``pop`` it.
        self._next: list[Submission] = []
        #: The last quantity that was given, and its text. It is often the same object each time.
        self._quantity: tuple[object, str] = None, ""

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
        call = self._next.pop() if self._next and not changes else None
        params = self._fixed.copy() if call is None else call.params
        if quantity is not None:
            last, text = self._quantity
            if quantity is not last:
                text = plain(quantity, "quantity")
                if type(quantity) in (str, Decimal):  # Others may change in place.
                    self._quantity = quantity, text
            params["quantity"] = text
        if price is not None:
            params["price"] = plain(price, "price")
        if changes or self._missing:
            self._change(params, changes)
        api = self._api
        try:
            call = call or api._plans.submission(self._operation.endpoint, params)
            call.layout = layout_of(params) if changes else self._layout
            outcome = call.submit()
        except BinanceError as error:
            return api._plans.refusal(self._operation.endpoint, params, error)
        if not changes and not self._next:
            self._next.append(api._plans.submission(call.endpoint, self._fixed.copy()))
        return outcome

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
