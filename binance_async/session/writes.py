"""How the order layer, which lies above this one, takes part in each write."""

from asyncio import Future
from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

from binance_async.core.endpoint import Endpoint
from binance_async.session.verdict import Failure


class Write(Protocol):
    """One call that changes something, from before its first attempt until its end."""

    #: Whether the caller chose its client ids. Otherwise no other write can have them.
    callers_ids: bool

    def is_blocked(self) -> bool:
        """Whether it may not leave yet. Looked at before each attempt, and after each wait."""

    async def wait(self) -> Any:
        """Wait until it is no longer blocked, or raise. If it only repeats an earlier write
        that turns out to be done, return JSON to stand in for its reply, and it is not sent."""

    def sending(self, now: float) -> None:
        """An attempt, stamped ``now``, is about to leave. Raise to keep it from leaving."""

    def refused(self) -> None:
        """That attempt certainly had no effect. Another may follow."""

    def replied(self, result: Any) -> bool:
        """That attempt succeeded. Return false if ``result`` leaves the outcome in doubt."""

    async def recover(self, failure: Failure | None, reply: Any) -> Any:
        """Find out what became of the write after a ``failure``, or a ``reply`` that settled
        nothing. Return JSON to stand in for the reply, or raise what is known."""

    def follow(self, outcome: Future[Any]) -> None:
        """Its caller may stop waiting by cancelling ``outcome``, which does not end the call."""

    def unheard(self) -> None:
        """It succeeded, but its caller has stopped waiting. ``close`` follows."""

    def close(self, error: BaseException | None) -> None:
        """The call has ended, in whatever way. Called once."""


#: Makes the write of a call. It may add ids to the parameters, or raise, and does nothing else.
Maker: TypeAlias = Callable[[Any], Write]


class Writes(Protocol):
    """The order layer: client ids, guards, the journal and recovery."""

    def maker(self, product: str, endpoint: Endpoint[Any]) -> Maker | None:
        """``None`` leaves that operation's calls alone."""

    def open(self, write: Any) -> bool:
        """Take charge of a write whose call is starting, or raise to refuse it. Return whether
        it is blocked."""

    async def close(self) -> None:
        """Called once every session has closed."""
