"""Where the typed methods of one view start their calls."""

from asyncio import Future
from collections.abc import Coroutine
from typing import Any, TypeVar

from binance_async.core.endpoint import Endpoint, Params
from binance_async.core.errors import BinanceError
from binance_async.session import verdict
from binance_async.session.call import Call
from binance_async.session.options import Options
from binance_async.session.plan import Parts, Plan
from binance_async.session.router import Via
from binance_async.session.submission import Submission, fail

T = TypeVar("T")


class Plans:
    """Keeps the plan of each operation that has been called."""

    __slots__ = ("_known", "_options", "_parts", "_via")

    def __init__(self, parts: Parts, options: Options, via: Via) -> None:
        self._parts = parts
        self._options = options
        self._via = via
        self._known: dict[Endpoint[Any], Plan] = {}

    def call(
        self, endpoint: Endpoint[T], params: Params, layout: bytes | None
    ) -> Coroutine[Any, Any, T]:
        """Like ``Session.call``."""
        call = Call(self._known.get(endpoint) or self._add(endpoint), params, None, layout)
        return call.run(call.start())

    def submission(self, endpoint: Endpoint[Any], params: Params) -> Submission:
        return Submission(self._known.get(endpoint) or self._add(endpoint), params)

    def refusal(self, endpoint: Endpoint[T], params: Params, error: BinanceError) -> Future[T]:
        """The future of a submission that could not start."""
        self._parts.lifetime.check_owner()  # On another loop, or closed, there can be no future.
        outcome: Future[T] = Future()
        fail(outcome, endpoint.name, verdict.client_id(params), error)
        return outcome

    def _add(self, endpoint: Endpoint[Any]) -> Plan:
        plan = self._known[endpoint] = Plan(self._parts, endpoint, self._options, self._via)
        return plan
