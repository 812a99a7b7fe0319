"""The search for a write whose outcome is in doubt."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from binance_async.core.endpoint import CANCEL, Endpoint, Params, plain_json
from binance_async.core.errors import NotFound, OutcomeUnknown, Unavailable
from binance_async.core.operations.registry import by_route
from binance_async.session import verdict
from binance_async.session.options import Options
from binance_async.session.verdict import Failure, Next

if TYPE_CHECKING:
    from binance_async.session.call import Call
    from binance_async.session.session import Session

logger = logging.getLogger("binance_async.session")

_DEFAULT_RECV_WINDOW_MS = 5000
_LOOKUP_SECONDS = 5.0


class Writes:
    """Gives each write its ids, and looks it up when its reply is lost."""

    def __init__(self, sessions: "Callable[[str], Session]") -> None:
        self._sessions = sessions

    def open(self, call: "Call") -> "_Write":
        return _Write(self._sessions(call.product), call)

    async def close(self) -> None:
        pass


class _Write:
    __slots__ = ("_callers_ids", "_endpoint", "_options", "_params", "_send", "_session")
    blocked = False

    def __init__(self, session: "Session", call: "Call") -> None:
        self._session, self._endpoint, self._options = session, call.endpoint, call.options
        self._params = call.params | call.body if call.body else call.params
        recovery = call.endpoint.recovery
        self._callers_ids = recovery is not None and recovery.prepare(call.params)

    async def wait(self) -> None:
        pass

    def sending(self, now: float) -> None:
        self._send = now, self._session.clock.zero, self._session.memory.count

    def replied(self, result: Any) -> bool:
        recovery = self._endpoint.recovery
        return recovery is None or not recovery.note(self._session.memory, self._params, result)

    def refused(self) -> None:
        pass

    async def recover(self, failure: Failure | None, reply: Any) -> Any:
        endpoint = self._endpoint
        cause = Failure(Next.IN_DOUBT, f"{endpoint.name} got a reply that settles nothing")
        found = await recover(
            self._session,
            endpoint,
            self._params,
            self._options,
            failure or cause,
            Send(*self._send),
            self._callers_ids,
            reply,
        )
        return found if failure is None or self.replied(found) else await self.recover(None, found)

    def close(self, error: BaseException | None) -> None:
        pass


class Send(NamedTuple):
    """How things stood when a write left."""

    at: float
    #: Of the clock that stamped it: another call may have resynced it since.
    zero: float
    #: How many orders the session's memory had been given.
    known: int


async def recover(
    session: "Session",
    endpoint: Endpoint[Any],
    params: Params,
    options: Options,
    failure: Failure,
    send: Send,
    callers_ids: bool,
    reply: Any = None,
) -> Any:
    """Find out what became of a write, without ever sending it again."""
    recovery = endpoint.recovery
    session.observer.stats.lost_replies += 1
    client_id = verdict.client_id(params)
    logger.warning("outcome in doubt (client id %s): %s", client_id, failure.text)
    if recovery is None:
        where = f"by its id {client_id!r}" if client_id else "in the account's state or history"
        raise OutcomeUnknown(
            f"{failure.text}. It may have taken effect: look for it {where} before repeating.",
            client_order_id=client_id,
            status=failure.status,
        )
    window = params.get("recvWindow") or options.recv_window
    doubt = _Doubt(
        session,
        endpoint,
        failure,
        send,
        replace(options, recv_window=window),
        callers_ids,
        reply,
    )
    found = await recovery.resolve(doubt, params)
    session.observer.stats.recovered += 1
    return found


@cache
def _as_json(endpoint: Endpoint[Any]) -> Endpoint[Any]:
    return replace(endpoint, returns=plain_json)


class _Doubt:
    def __init__(
        self,
        session: "Session",
        endpoint: Endpoint[Any],
        failure: Failure,
        send: Send,
        options: Options,
        callers_ids: bool,
        reply: Any,
    ) -> None:
        self.cause = failure.text
        self.status = failure.status
        self.reply = reply
        self.callers_ids = callers_ids
        self.sent_at = int(send.at)
        window = float(options.recv_window or _DEFAULT_RECV_WINDOW_MS)
        self.expires_at = send.at + window
        self._endpoint = endpoint
        self.memory = session.memory
        self.known_at_send = send.known
        self._session = session
        self._zero = send.zero
        # A lookup gets its own patience: the write's may be far too short for one.
        self._options = Options(
            timeout=max(_LOOKUP_SECONDS, min(options.timeout, 3 * _LOOKUP_SECONDS)),
            recv_window=options.recv_window if window > _DEFAULT_RECV_WINDOW_MS else None,
            max_wait=_LOOKUP_SECONDS,
        )

    def now(self) -> float:
        # A step forward does not hasten the verdict: the exchange's clock may step back again.
        clock = self._session.clock
        return clock.now() - max(clock.zero - self._zero, 0)

    async def pause(self, seconds: float) -> None:
        await self._session.pause(seconds)

    async def ask(self, endpoint: Any, params: Params) -> Any:
        if isinstance(endpoint, str) and (operation := by_route(endpoint)):
            endpoint = operation.endpoint
        # Over REST: the socket that lost the reply may be the very thing that is broken.
        try:
            return await self._session.call(
                _as_json(endpoint), params, self._options, "rest", priority=CANCEL, internal=True
            )
        except NotFound:
            return None

    def partial_failure(self, halves: Any) -> Exception:
        failure = Failure(Next.RAISE, f"{self.cause}; a lookup shows one half done", data=halves)
        return verdict.partial_failure(self._endpoint, failure) or Unavailable(failure.text)
