"""Faults on demand."""

from collections.abc import Callable, Mapping
from typing import Any, Literal

from .arguments import check_count, check_payload, check_seconds, misuse
from .product import Platform
from .server.api import Api
from .server.fault_plan import CallFault, Junk
from .server.operations import Operation
from .server.sockets import Connection, SocketKind
from .server.ws_api import Session
from .wire import ARCHIVED, Refusal, Time, dumps

_MESSAGES = {
    -1000: "An unknown error occurred while processing the request.",
    -1001: "Internal error; unable to process your request. Please try again.",
    -1002: "You are not authorized to execute this request.",
    -1003: "Too many requests queued.",
    -1006: "An unexpected response was received from the message bus. Execution status unknown.",
    -1007: (
        "Timeout waiting for response from backend server. "
        "Send status unknown; execution status unknown."
    ),
    -1008: "Server is currently overloaded with other requests. Please try again in a few minutes.",
    -1015: "Too many new orders.",
    -1021: "Timestamp for this request is outside of the recvWindow.",
    -2026: ARCHIVED,
}


def _check_kind(kind: SocketKind | None) -> None:
    if kind not in (None, "api", "streams"):
        misuse(f"kind must be 'api', 'streams' or None, not {kind!r}")


class Faults:
    """Things that go wrong, as ``sandbox.faults``.

    Faults for the next calls queue up, and each call suffers the first that matches it.
    ``on`` names an operation by its WebSocket method ("order.place"), its route
    ("POST /api/v3/order") or its path, and matches it on either transport. Without ``on``,
    a fault passes over housekeeping: time, exchangeInfo, session.*, userDataStream.* and
    listen keys. ``executed`` says whether the call takes effect all the same.
    """

    def __init__(self, platform: Platform) -> None:
        self._gateway = platform.gateway
        self._server = platform.server
        self._listen_keys = platform.listen_keys
        self._clock = platform.clock
        self._plan = platform.gateway.fault_plan
        self._skew = 0.0

    def drop_next_reply(
        self, count: int = 1, *, executed: bool = True, on: str | None = None
    ) -> None:
        """Answer with silence. The connection stays up."""
        self._queue(CallFault(count, on, executed, "drop"))

    def cut_next(self, count: int = 1, *, executed: bool = True, on: str | None = None) -> None:
        """Cut the connection instead of answering."""
        self._queue(CallFault(count, on, executed, "cut"))

    def fail_next(
        self,
        status: int = 503,
        code: int | None = None,
        message: str | None = None,
        *,
        executed: bool = False,
        count: int = 1,
        on: str | None = None,
        retry_after: float | None = None,
    ) -> None:
        """Answer with an error. Without a ``code``, REST gets an HTML page."""
        if not isinstance(status, int) or not 300 <= status <= 599:
            misuse(f"status must be from 300 to 599, not {status!r}")
        usual = -1000 if status >= 500 else -1003 if status in (418, 429) else -1002
        number = usual if code is None else code
        refusal = Refusal(number, message or _MESSAGES.get(number, "Refused."), status=status)
        if retry_after is not None:
            refusal.retry_at = Time(self._clock.now() + check_seconds(retry_after) * 1000)
        self._queue(CallFault(count, on, executed, refusal=refusal, html=code is None))

    def junk_next(
        self,
        status: int = 200,
        body: object = "",
        headers: Mapping[str, str] | None = None,
        *,
        executed: bool = False,
        count: int = 1,
        on: str | None = None,
    ) -> None:
        """Answer as a broken gateway might. ``body`` is JSON data, or text or bytes sent as is.

        On the WebSocket API the body is the reply's ``result`` if the status is 200, and
        otherwise its ``error``; there are no headers.
        """
        if not isinstance(status, int) or not 200 <= status <= 599:
            misuse(f"status must be from 200 to 599, not {status!r}")
        if not isinstance(headers, Mapping | None):
            misuse(f"headers must map names to text, not be a {type(headers).__name__}")
        given = {str(name).title(): str(value) for name, value in (headers or {}).items()}
        if isinstance(body, str):
            body = body.encode()
        if not isinstance(body, bytes):
            body = dumps(check_payload(body))
            given.setdefault("Content-Type", "application/json")
        self._queue(CallFault(count, on, executed, junk=Junk(status, given, body)))

    def edit_next_reply(
        self, change: Callable[[Any], object], *, count: int = 1, on: str | None = None
    ) -> None:
        """Execute, and answer with what ``change`` makes of the result, given as JSON data."""
        if not callable(change):
            misuse(f"change must be a function, not {change!r}")
        self._queue(CallFault(count, on, edit=change))

    def execute_late(
        self, seconds: float, *, on: str | None = None, past_recv_window: bool = False
    ) -> None:
        """Answer -1007 at once, and execute later if ``recvWindow`` still allows it.

        With ``past_recv_window`` the call has passed that check already, and executes anyway.
        """
        refusal = Refusal(-1007, _MESSAGES[-1007], status=504)
        after = check_seconds(seconds)
        self._queue(
            CallFault(
                1, on, refusal=refusal, execute_after=after, past_recv_window=past_recv_window
            )
        )

    def delay_next_reply(self, seconds: float, *, count: int = 1, on: str | None = None) -> None:
        """Execute at once and answer late. Later replies and events overtake it."""
        self._queue(CallFault(count, on, delay=check_seconds(seconds)))

    def latency(self, seconds: float, *, inbound: float = 0) -> None:
        """Delay every reply and event from now on, and every request by ``inbound``."""
        self._plan.latency = check_seconds(seconds)
        self._plan.inbound_latency = self._plan.least_inbound_latency + check_seconds(inbound)

    def skew_clock(self, seconds: float) -> None:
        """Set the exchange's clock so far ahead of the machine's, or behind if negative."""
        self._clock.jump(check_seconds(seconds, signed=True) - self._skew)
        self._skew = seconds

    def cut_sockets(self, kind: SocketKind | None = None) -> None:
        """Drop the open WebSockets with no close frame."""
        for connection in self._sockets(kind):
            connection.cut()

    def silence_sockets(self, kind: SocketKind | None = None) -> None:
        """Leave the open WebSockets half-open: they send nothing and ignore all, even pings."""
        for connection in self._sockets(kind):
            connection.silence()

    def throttle_sockets(
        self,
        bytes_per_second: float | None,
        kind: SocketKind | None = None,
        *,
        new_too: bool = False,
    ) -> None:
        """Slow down what the open WebSockets send. Replies and pongs queue behind the events.

        New connections are healthy, unless ``new_too``. None lifts the limit.
        """
        rate = bytes_per_second
        if rate is not None and not (isinstance(rate, int | float) and rate > 0):
            misuse(f"bytes_per_second must be a number above 0 or None, not {rate!r}")
        for connection in self._sockets(kind):
            connection.throttle(rate)
        for each in [kind] if kind else ["api", "streams"]:
            self._plan.throttles[each] = rate if new_too else None

    def mute(self, stream: str, *, sticky: bool = False) -> None:
        """Stop a stream, or user data ("user"), on its present subscriptions. Pings still work.

        Subscribing again brings it back, unless ``sticky``.
        """
        if not isinstance(stream, str):
            misuse(f"stream must be a stream's name or 'user', not {stream!r}")
        for connection in self._server.connections:
            connection.mute(stream, True)
        if sticky:
            self._plan.muted.add(stream)

    def unmute(self) -> None:
        """Let every muted subscription deliver again. What it has missed is lost."""
        self._plan.muted.clear()
        for connection in self._server.connections:
            connection.mute(None, False)

    def firewall(self, seconds: float) -> None:
        """Answer every REST call and handshake with a 403 page for a while."""
        self._plan.firewall_until = self._clock.elapsed() + check_seconds(seconds)

    def refuse_connections(self, seconds: float, kind: SocketKind | None = None) -> None:
        """Refuse new connections for a while. Open WebSockets live on.

        With a ``kind``, those handshakes get a 503 and REST works. Without one the port is
        closed, and so are idle HTTP connections: REST is down too.
        """
        _check_kind(kind)
        if self._clock.loop is None:
            misuse("only a running sandbox can refuse connections")
        if kind:
            self._plan.refused_until[kind] = self._clock.elapsed() + check_seconds(seconds)
        else:
            self._server.refuse(check_seconds(seconds))

    def server_shutdown(self, after: float = 5, kind: SocketKind | None = None) -> None:
        """Send ``serverShutdown`` on the open WebSockets, and close them ``after`` seconds."""
        now, closing = self._clock.now(), self._sockets(kind)
        event = {"e": "serverShutdown", "E": now, "T": Time(now + check_seconds(after) * 1000)}
        for connection in closing:
            if connection.rules.announces_shutdown:
                connection.announce_shutdown(event)

        def close() -> None:
            for connection in closing:
                connection.close("server shutdown")

        self._clock.later(after, close)

    def drop_events(self, count: int = 1, stream: str | None = None) -> None:
        """Lose the next events of one stream, of user data ("user"), or of any."""
        lost = self._plan.lost_events
        lost[stream] = lost.get(stream, 0) + check_count(count)

    def terminate_user_streams(self) -> None:
        """End every user data subscription with ``eventStreamTerminated``.

        Every listen key ends too, with ``listenKeyExpired``.
        """
        for keys in self._listen_keys:
            keys.expire_all()
        for connection in self._server.connections:
            if isinstance(connection, Session):
                connection.unsubscribe()

    def set_weight(self, weight: int, *, on: str) -> None:
        """Make an operation cost this much from now on, even one that is free on success."""
        self._find(on)
        self._plan.weights[on] = check_count(weight)

    def use_weight(
        self, weight: int, *, on: str | None = None, transport: Literal["rest", "ws"] = "rest"
    ) -> None:
        """Spend weight as a neighbour would: spot's, or the budget that ``on`` draws from.

        ``transport`` matters where REST and the WebSocket API are counted apart.
        """
        if transport not in ("rest", "ws"):
            misuse(f"transport must be 'rest' or 'ws', not {transport!r}")
        api, operation = self._find("/api/v3/ping" if on is None else on)
        api.meter.use(check_count(weight), operation, self._gateway.accounts.all[0], transport)

    def ban(self, seconds: float) -> None:
        """Answer every call and handshake with 418 for a while."""
        self._gateway.banned_until = int(self._clock.now() + check_seconds(seconds) * 1000)

    def clear(self) -> None:
        """Call off queued faults, latency, throttles, mutes, changed weights, refusals and a ban.

        What has happened stays: the clock's skew, spent weight and silenced sockets.
        """
        self._plan.calls.clear()
        self._plan.lost_events.clear()
        self._plan.refused_until.clear()
        self._plan.weights.clear()
        self.latency(0)
        self.throttle_sockets(None)
        self.unmute()
        self.firewall(0)
        self._gateway.banned_until = 0
        self._server.accept()

    def _queue(self, fault: CallFault) -> None:
        if fault.on is not None:
            self._find(fault.on)
        if check_count(fault.count):
            self._plan.calls.append(fault)

    def _find(self, on: str) -> tuple[Api, Operation]:
        for api in self._gateway.apis:
            for operation in (*api.routes.values(), *api.methods.values()):
                if operation.answers_to(on):
                    return api, operation
        misuse(
            f"on={on!r} names no operation of the sandbox; give a WebSocket method "
            "('order.place'), a route ('POST /api/v3/order') or a path"
        )

    def _sockets(self, kind: SocketKind | None) -> list[Connection]:
        _check_kind(kind)
        return [each for each in self._server.connections if kind in (None, each.kind)]
