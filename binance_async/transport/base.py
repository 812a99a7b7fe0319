"""What REST and the WebSocket API have in common: each signs a request, sends it once, and hands
over the reply."""

from asyncio import Future
from collections.abc import Awaitable, Mapping
from typing import Any, Literal, Protocol

from binance_async.core.endpoint import Endpoint, Params
from binance_async.transport.failures import Lost
from binance_async.transport.template import Templates


class Request(Protocol):
    """One attempt at a call, as a transport sees it."""

    endpoint: Endpoint[Any]
    #: Seconds for the reply, and when they end by the loop's clock.
    timeout: float
    deadline: float
    needs_counts: bool
    #: Set on a prepared order that a ``Template`` can lay out.
    templates: Templates | None

    @property
    def expects_bulk(self) -> bool:
        """Whether an honest reply can run to megabytes."""

    def replied(
        self, status: Any, body: Any, headers: Mapping[str, str] | None, rate_limits: Any
    ) -> Any:
        """Take the reply, in the turn of the event loop that read it.

        REST gives ``headers``, and the WebSocket API ``rate_limits`` if the reply has them.
        """

    def answered(self, reply: Future[Any], status: Any, body: Any, rate_limits: Any) -> bool:
        """``replied`` for a socket, whose ``send`` returned ``reply``. False if nobody waits."""

    def lost(self, reply: Future[Any], error: Lost) -> None:
        """A socket will not have the reply."""


class Transport(Protocol):
    """Whoever opened a transport closes it."""

    @property
    def name(self) -> Literal["rest", "ws"]: ...

    def send(self, request: Request, params: Params, body: Params | None) -> Awaitable[Any]:
        """Sign and send, adding to ``params`` as needed. A socket is written to at once.

        Awaiting gives what ``request.replied`` returned. Raises ``NotSent`` or ``Lost``.
        """
