"""The way of a call on either transport: faults, bans, limits, signature, then the handler."""

import logging
from collections import Counter, deque
from dataclasses import dataclass, field
from typing import Literal

import orjson

from .accounts import Accounts
from .clock import Clock
from .meters import Charge, Limits, Rule, Window
from .mishaps import Delivery, Junk, Mishap, Mishaps
from .operations import Api, Call, Operation
from .wire import Refusal, Time, dumps, exact, invalid, missing

_log = logging.getLogger("binance_async.sandbox")

_LOG_SIZE = 10_000
_SECRETS = frozenset({"apiKey", "signature", "listenKey", "listenToken"})
# Calls that come this soon after a window's first 429 may have left before it arrived.
_IN_FLIGHT_SECONDS = 1.0
_LATE_CALLS_TO_BAN = 3
_REFUSALS_ON_ONE_CONNECTION_TO_BAN = 20


@dataclass(frozen=True, slots=True)
class Request:
    """A call as the sandbox saw it. ``status`` is None if no reply was sent."""

    transport: Literal["rest", "ws"]
    name: str  # "POST /api/v3/order" or "order.place"
    params: dict[str, str]  # As text, without keys or signatures.
    status: int | None
    code: int | None
    time: int


@dataclass(slots=True)
class Reply:
    result: object = None
    refusal: Refusal | None = None
    usage: list[tuple[Window, int]] = field(default_factory=list)
    delivery: Delivery = "send"
    html: bool = False
    delay: float = 0
    junk: Junk | None = None

    @property
    def status(self) -> int:
        if self.junk:
            return self.junk.status
        return self.refusal.status if self.refusal else 200


class Gateway:
    def __init__(self, clock: Clock, accounts: Accounts, limits: Limits, mishaps: Mishaps) -> None:
        self.clock = clock
        self.accounts = accounts
        self.limits = limits
        self.mishaps = mishaps
        self.apis: list[Api] = []
        self.requests: deque[Request] = deque(maxlen=_LOG_SIZE)
        self.status_counts: Counter[int] = Counter()
        self.disconnects: Counter[str] = Counter()
        self.banned_until = 0
        self._connects: dict[str, Window] = {}

    def find(self, name: str) -> list[tuple[Api, Operation]]:
        return [
            (api, operation)
            for api in self.apis
            for operation in (*api.routes.values(), *api.methods.values())
            if operation.answers_to(name)
        ]

    def handle(self, call: Call) -> Reply:
        mishap = self.mishaps.take(call.operation) if self.mishaps.calls else None
        with exact():
            reply = self._suffer(call, mishap) if mishap else self._serve(call)
        name = call.operation.ws if call.ws_session else call.operation.route
        self.record("ws" if call.ws_session else "rest", name or "", call.params.values, reply)
        return reply

    def record(
        self, transport: Literal["rest", "ws"], name: str, params: dict[str, str], reply: Reply
    ) -> None:
        status = reply.status if reply.delivery == "send" else None
        if status:
            self.status_counts[status] += 1
        code = reply.refusal.code if reply.refusal and not reply.html else None
        shown = {name: value for name, value in params.items() if name not in _SECRETS}
        self.requests.append(Request(transport, name, shown, status, code, int(self.clock.now())))

    def firewall(self) -> Reply | None:
        """Return the firewall's answer to a REST call or a handshake, while it blocks."""
        if self.clock.elapsed() >= self.mishaps.firewall_until:
            return None
        return Reply(refusal=Refusal(-1002, "Request blocked.", status=403), html=True)

    def admit_socket(self, kind: str, api: Api | None) -> None:
        """Charge a WebSocket handshake, or refuse it."""
        self._check_ban()
        if self.clock.elapsed() < self.mishaps.refused_until.get(kind, 0):
            raise Refusal(-1016, "This service is no longer available.", status=503)
        if kind not in self._connects:
            rule = Rule("CONNECTIONS", self.limits.connects, self.limits.connects_window)
            self._connects[kind] = Window(rule)
        charges = [(self._connects[kind], 1)]
        if api:
            charges.append((api.meter.weight_on("ws"), api.connect_weight))
        self._spend(charges, self.clock.now(), None)

    def _suffer(self, call: Call, mishap: Mishap) -> Reply:
        if mishap.execute_after is not None:
            reply = self._serve(call, mishap)
            if reply.refusal:
                return reply
        else:
            reply = self._serve(call, heard=False) if mishap.executed else Reply()
        if mishap.edit and not reply.refusal:
            reply.result = mishap.edit(orjson.loads(dumps(reply.result)))
        reply.refusal = None if mishap.junk else mishap.refusal or reply.refusal
        reply.junk = mishap.junk
        reply.delivery, reply.html, reply.delay = mishap.delivery, mishap.html, mishap.delay
        return reply

    def _serve(self, call: Call, late: Mishap | None = None, heard: bool = True) -> Reply:
        """A 429 that a fault hides or holds up is not ``heard``, and leads to no ban."""
        operation, meter, now = call.operation, call.api.meter, self.clock.now()
        reply = Reply()
        charges: list[Charge] = []
        orders: list[Charge] = []
        try:
            self._check_ban()
            weight = self._changed_weight(operation)
            if weight is None:
                weight = _weigh(call)
            charges = meter.ip_charges(operation, weight, "ws" if call.ws_session else "rest")
            self._spend(charges, now, call.peer, heard)
            if operation.security != "NONE":
                self._authenticate(call)
                if extra := meter.account_charges(operation, weight, call.account):
                    charges += extra
                    self._spend(extra, now, call.peer, heard)
                orders = meter.order_charges(operation, call.account)
                for window, cost in orders:
                    if cost and window.add(0, now) + cost > window.rule.limit:
                        raise window.refusal()
            if late is None:
                reply.result = self._execute(call, charges, orders, now)
            else:
                self.clock.later(
                    late.execute_after or 0, lambda: self._execute_late(call, orders, late)
                )
        except Refusal as refusal:
            reply.refusal = refusal
        # A REST call that also counts on the socket's budget reports only its own.
        hidden = None if call.ws_session else meter.socket_weight
        reply.usage = [(w, w.count) for w, _ in (*orders, *charges) if w.header and w is not hidden]
        return reply

    def _changed_weight(self, operation: Operation) -> int | None:
        for name, weight in self.mishaps.weights.items():
            if operation.answers_to(name):
                return weight
        return None

    def _execute(self, call: Call, charges: list[Charge], orders: list[Charge], now: int) -> object:
        for window, cost in orders:
            window.add(cost, now)
        try:
            result = call.operation.handler(call)
            if call.api.strict:
                call.params.finish()
        except Refusal as refusal:
            if refusal.data is None:  # A cancel-replace counts even when it fails.
                for window, cost in orders:
                    window.count = max(window.count - cost, 0)
            raise
        except Exception:
            _log.exception("the sandbox failed on %s", call.operation.route or call.operation.ws)
            raise Refusal(-1000, "The sandbox failed; see its log.", status=500) from None
        free = call.operation.free_on_success or call.free
        if free and self._changed_weight(call.operation) is None:
            for window, cost in charges:
                if window.rule.kind == "REQUEST_WEIGHT":
                    window.count = max(window.count - cost, 0)
        return result

    def _execute_late(self, call: Call, orders: list[Charge], late: Mishap) -> None:
        try:
            if call.operation.security == "SIGNED" and not late.past_recv_window:
                self._check_timestamp(call)
            self._execute(call, [], orders, self.clock.now())
        except Refusal:
            pass  # The caller has had its only reply.

    def _check_ban(self) -> None:
        if self.banned_until and self.clock.now() < self.banned_until:
            raise Refusal(
                -1003,
                f"Way too much request weight used; IP banned until {self.banned_until}. "
                "Please use WebSocket Streams for live updates to avoid bans.",
                status=418,
                retry_at=Time(self.banned_until),
            )

    def _spend(self, charges: list[Charge], now: int, peer: object, heard: bool = True) -> None:
        # A refused call costs weight too, so a full window stays shut until it ends.
        full = [window for window, cost in charges if window.add(cost, now) > window.rule.limit]
        if not full:
            return
        window = max(full, key=lambda window: window.end)
        if heard and self._carries_on(window, peer):
            self.banned_until = now + self.limits.ban_seconds * 1000
            self._check_ban()
        raise window.refusal()

    def _carries_on(self, window: Window, peer: object) -> bool:
        elapsed = self.clock.elapsed()
        if window.grace_until is None:
            # By the latency of this moment: calls under way are not sped up when it ends.
            delay = self.mishaps.latency + self.mishaps.inbound_latency
            window.grace_until = elapsed + _IN_FLIGHT_SECONDS + delay
        if elapsed > window.grace_until:
            window.refusals["late"] += 1
        elif peer is not None:
            window.refusals[peer] += 1
        return (
            window.refusals["late"] >= _LATE_CALLS_TO_BAN
            or window.refusals[peer] >= _REFUSALS_ON_ONE_CONNECTION_TO_BAN
        )

    def _authenticate(self, call: Call) -> None:
        params, session = call.params, call.ws_session
        signed = call.operation.security == "SIGNED"
        if session and call.api_key is None:
            if session.caller is None or "signature" in params:
                raise missing("apiKey")
            call.caller = session.caller
        else:
            call.caller = self.accounts.find(call.api_key)
            if signed and not call.caller[1].verify(call.payload, params.need("signature")):
                raise Refusal(-1022, "Signature for this request is not valid.")
        if signed:
            self._check_timestamp(call)

    def _check_timestamp(self, call: Call) -> None:
        timestamp = call.params.time("timestamp")
        if timestamp is None:
            raise missing("timestamp")
        window = call.params.decimal("recvWindow")
        if window is not None and window > 60_000:
            raise Refusal(
                -1102, "'recvWindow' contains unexpected value. Cannot be greater than 60000."
            )
        if window is not None and window * 1000 % 1:
            raise invalid("recvWindow")
        age = self.clock.now() - timestamp
        if age <= -1000:
            raise Refusal(
                -1021, "Timestamp for this request was 1000ms ahead of the server's time."
            )
        if age > (5000 if window is None else window):
            raise Refusal(-1021, "Timestamp for this request is outside of the recvWindow.")


def _weigh(call: Call) -> int:
    rule = call.operation.weight
    try:
        return rule if isinstance(rule, int) else rule(call.params)
    except Refusal:
        return 1  # The handler meets the same malformed parameter, and refuses it.
