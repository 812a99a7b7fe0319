"""What REST and the WebSocket API have in common: each signs a request, sends it once, and hands
over the reply."""

from asyncio import Future
from collections.abc import Awaitable, Mapping
from typing import Any, Literal, Protocol

from binance_async.core.endpoint import Endpoint, Params
from binance_async.transport.failures import Lost
from binance_async.transport.template import Templates


class Plan(Protocol):
    """What the requests of one operation share."""

    templates: Templates


class Request(Protocol):
    """One attempt at a call, as a transport sees it."""

    endpoint: Endpoint[Any]
    params: Params
    #: Set on a new order: see ``layout_of``.
    layout: bytes | None
    timestamp: int
    #: By the loop's clock, when the time for the reply ends.
    deadline: float
    #: Whether the reply must give the server's counts.
    needs_counts: bool
    #: What a socket's ``send`` returned.
    reply: Future[Any]

    @property
    def plan(self) -> Plan: ...

    @property
    def timeout(self) -> float: ...

    @property
    def expects_bulk(self) -> bool:
        """Whether an honest reply can run to megabytes."""

    def stamped(self) -> tuple[Params, Params | None]:
        """Copies of the parameters and the body, with the timestamp if it is to be signed."""

    def replied(
        self, status: Any, body: Any, headers: Mapping[str, str] | None, rate_limits: Any
    ) -> Any:
        """Take the reply, in the turn of the event loop that read it.

        REST gives ``headers``, and the WebSocket API ``rate_limits`` if the reply has them.
        """

    def answered(self, status: Any, body: Any, rate_limits: Any) -> bool:
        """``replied`` for a socket. False if nobody waits for ``reply``."""

    def lost(self, error: Lost) -> None:
        """A socket will not have the reply."""


class Transport(Protocol):
    """Whoever opened a transport closes it."""

    @property
    def name(self) -> Literal["rest", "ws"]: ...

    def send(self, request: Request) -> Awaitable[Any]:
        """Sign and send. A socket is written to at once.

        Awaiting gives what ``request.replied`` returned. Raises ``NotSent`` or ``Lost``.
        """
