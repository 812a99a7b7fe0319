"""The way of a call on either transport: faults, bans, limits, signature, then the handler."""

import logging
from collections import Counter, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import orjson

from ..accounts import Accounts
from ..clock import Clock
from ..gateway import Request
from ..meters import Limits
from ..wire import Refusal, Time, dumps, exact, invalid, missing
from .api import Api
from .budgets import Charge, Rule, Window
from .fault_plan import CallFault, FaultPlan
from .operations import Call, Transport

_log = logging.getLogger("binance_async.sandbox")

_LOG_SIZE = 10_000
_SECRETS = frozenset({"apiKey", "signature", "listenKey", "listenToken"})
# Calls that come this soon after a window's first 429 may have left before it arrived.
_IN_FLIGHT_SECONDS = 1.0
_LATE_CALLS_TO_BAN = 3
_REFUSALS_ON_ONE_CONNECTION_TO_BAN = 20


@dataclass(slots=True)
class Reply:
    result: object = None
    refusal: Refusal | None = None
    usage: list[tuple[Window, int]] = field(default_factory=list)
    fault: CallFault = field(default_factory=CallFault)  # How it is delivered.

    @property
    def status(self) -> int:
        source = self.fault.junk or self.refusal
        return source.status if source else 200


class Gateway:
    def __init__(self, limits: Limits, seed: int) -> None:
        self.limits = limits
        self.clock = Clock()
        self.fault_plan = FaultPlan()
        self.accounts = Accounts(self.clock, seed, self.fault_plan.lose_event)
        self.apis: list[Api] = []
        self.requests: deque[Request] = deque(maxlen=_LOG_SIZE)
        self.status_counts: Counter[int] = Counter()
        self.disconnects: Counter[str] = Counter()
        self.banned_until = 0
        self.checks: list[Callable[[Call], None]] = []  # Each may refuse a call before it runs.
        self._connects: dict[str, Window] = {}

    def handle(self, api: Api, call: Call) -> Reply:
        fault = self.fault_plan.take(call.operation) if self.fault_plan.calls else None
        with exact():
            reply = self._serve_faulty(api, call, fault) if fault else self._serve(api, call, None)
        name = call.operation.ws if call.transport == "ws" else call.operation.route
        self.record(call.transport, name or "", call.params.values, reply)
        return reply

    def record(self, transport: Transport, name: str, params: dict[str, str], reply: Reply) -> None:
        status = reply.status if reply.fault.delivery == "send" else None
        if status:
            self.status_counts[status] += 1
        code = reply.refusal.code if reply.refusal and not reply.fault.html else None
        shown = {name: value for name, value in params.items() if name not in _SECRETS}
        self.requests.append(Request(transport, name, shown, status, code, int(self.clock.now())))

    def firewall(self) -> Reply | None:
        """Return the firewall's answer to a REST call or a handshake, while it blocks."""
        if self.clock.elapsed() >= self.fault_plan.firewall_until:
            return None
        refusal = Refusal(-1002, "Request blocked.", status=403)
        return Reply(refusal=refusal, fault=CallFault(html=True))

    def admit_socket(self, kind: str, api: Api | None) -> None:
        """Charge a WebSocket handshake, or refuse it."""
        self._check_ban()
        if self.clock.elapsed() < self.fault_plan.refused_until.get(kind, 0):
            raise Refusal(-1016, "This service is no longer available.", status=503)
        if kind not in self._connects:
            rule = Rule("CONNECTIONS", self.limits.connects, self.limits.connects_window)
            self._connects[kind] = Window(rule)
        charges = [(self._connects[kind], 1)]
        if api:
            charges.append((api.meter.weight_on("ws"), api.connect_weight))
        self._spend(charges, self.clock.now(), None)

    def _serve_faulty(self, api: Api, call: Call, fault: CallFault) -> Reply:
        reply = self._serve(api, call, fault) if fault.executed else Reply()
        if reply.refusal and fault.execute_after is not None:
            return reply  # It never reached the engine that is slow.
        if fault.edit and not reply.refusal:
            reply.result = fault.edit(orjson.loads(dumps(reply.result)))
        reply.refusal = None if fault.junk else fault.refusal or reply.refusal
        reply.fault = fault
        return reply

    def _serve(self, api: Api, call: Call, fault: CallFault | None) -> Reply:
        operation, meter, now = call.operation, api.meter, self.clock.now()
        peer = call.connection if call.transport == "rest" else None
        # A 429 that a fault hides or holds up leads to no ban.
        delivered = fault is None or fault.execute_after is not None
        reply = Reply()
        charges: list[Charge] = []
        orders: list[Charge] = []
        try:
            self._check_ban()
            weight = self._weigh(call)
            charges = meter.ip_charges(operation, weight, call.transport)
            self._spend(charges, now, peer, delivered)
            if operation.security != "NONE":
                self._authenticate(call)
                if extra := meter.account_charges(operation, weight, call.account):
                    charges += extra
                    self._spend(extra, now, peer, delivered)
                orders = meter.order_charges(operation, call.account)
                for window, cost in orders:
                    if cost and window.add(0, now) + cost > window.rule.limit:
                        raise window.refusal()
            if fault is None or fault.execute_after is None:
                reply.result = self._execute(api, call, charges, orders)
            else:
                late = partial(self._execute_late, api, call, orders, fault)
                self.clock.later(fault.execute_after, late)
        except Refusal as refusal:
            reply.refusal = refusal
        # A REST call that also counts on the socket's budget reports only its own.
        hidden = None if call.transport == "ws" else meter.socket_weight
        reply.usage = [(w, w.count) for w, _ in (*orders, *charges) if w.header and w is not hidden]
        return reply

    def _weigh(self, call: Call) -> int:
        changed = self.fault_plan.weight_of(call.operation)
        rule = call.operation.weight if changed is None else changed
        try:
            return rule if isinstance(rule, int) else rule(call.params)
        except Refusal:
            return 1  # The handler meets the same malformed parameter, and refuses it.

    def _execute(self, api: Api, call: Call, charges: list[Charge], orders: list[Charge]) -> object:
        for window, cost in orders:
            window.add(cost, self.clock.now())
        try:
            for check in self.checks:
                check(call)
            result = call.operation.handler(call)
            if api.strict:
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
        if free and self.fault_plan.weight_of(call.operation) is None:
            for window, cost in charges:
                if window.rule.kind == "REQUEST_WEIGHT":
                    window.count = max(window.count - cost, 0)
        return result

    def _execute_late(self, api: Api, call: Call, orders: list[Charge], late: CallFault) -> None:
        try:
            if call.operation.security == "SIGNED" and not late.past_recv_window:
                self._check_timestamp(call)
            self._execute(api, call, [], orders)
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

    def _spend(self, charges: list[Charge], now: int, peer: object, delivered: bool = True) -> None:
        # A refused call costs weight too, so a full window stays shut until it ends.
        full = [window for window, cost in charges if window.add(cost, now) > window.rule.limit]
        if not full:
            return
        window = max(full, key=lambda window: window.end)
        if delivered and self._ignores_429s(window, peer):
            self.banned_until = now + self.limits.ban_seconds * 1000
            self._check_ban()
        raise window.refusal()

    def _ignores_429s(self, window: Window, peer: object) -> bool:
        elapsed = self.clock.elapsed()
        if window.grace_until is None:
            # By the latency of this moment: calls under way are not sped up when it ends.
            delay = self.fault_plan.latency + self.fault_plan.inbound_latency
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
        params, signed = call.params, call.operation.security == "SIGNED"
        if call.transport == "ws" and call.api_key is None:
            if call.caller is None or "signature" in params:
                raise missing("apiKey")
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
