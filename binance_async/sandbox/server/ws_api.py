"""The WebSocket API of any product: requests, logon and user data subscriptions."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import orjson
from aiohttp import web

from ..accounts import Account, Feed, rejected_key
from ..keys import Key
from ..wire import Json, Params, Refusal, missing, not_modelled
from .api import Api
from .gateway import Gateway, Reply
from .operations import Call, Operation
from .sockets import Connection


@dataclass(slots=True)
class _Subscription:
    feed: Feed
    listener: Callable[[Json], object]
    by_logon: bool
    muted: bool


def _text(value: object) -> str:
    return value if isinstance(value, str) else orjson.dumps(value).decode()


def _parse(text: str) -> tuple[Any, Any, dict[str, str]]:
    try:
        message = orjson.loads(text)
        params = message.get("params") or {}
        if float in map(type, params.values()):
            # The signature covers a number as it was written: 1.50 is not 1.5.
            params = json.loads(text, parse_float=str)["params"]
    except (ValueError, AttributeError):
        raise Refusal(-1135, "Invalid JSON Request") from None
    values = {name: _text(value) for name, value in params.items() if value is not None}
    return message.get("id"), message.get("method"), values


class Session(Connection):
    """A connection to a WebSocket API."""

    kind = "api"

    def __init__(self, gateway: Gateway, request: web.BaseRequest, api: Api) -> None:
        super().__init__(gateway, request, api.socket_rules)
        self.caller: tuple[Account, Key] | None = None
        self.subscriptions: dict[int, _Subscription] = {}
        self._api = api
        self._next_subscription = 0
        self._connected_since = self._clock.now()
        self._authorized_since: int | None = None
        self._return_limits = request.query.get("returnRateLimits", "true").lower() != "false"

    def received(self, text: str) -> None:
        if delay := self._gateway.fault_plan.inbound_latency:
            self._clock.later(delay, lambda: self._serve(text))
        else:
            self._serve(text)

    def ended(self) -> None:
        self.unsubscribe()

    def announce_shutdown(self, event: object) -> None:
        self.send({"event": event})

    def mute(self, stream: str | None, muted: bool) -> None:
        for subscription in self.subscriptions.values() if stream in (None, "user") else ():
            subscription.muted = muted

    def subscribe(self, feed: Feed, *, by_logon: bool = False) -> int:
        """Forward a feed's events, and return the subscription's id."""
        if any(subscription.feed is feed for subscription in self.subscriptions.values()):
            raise Refusal(-2035, "User Data Stream subscription already active.")
        number = self._next_subscription
        self._next_subscription += 1

        def forward(event: Json) -> None:
            if not (number in self.subscriptions and self.subscriptions[number].muted):
                self.send({"subscriptionId": number, "event": event})

        if self.is_open:  # A delayed request can outlive its connection.
            muted = "user" in self._gateway.fault_plan.muted
            self.subscriptions[number] = _Subscription(feed, forward, by_logon, muted)
            feed.listeners.append(forward)
        return number

    def unsubscribe(self, number: int | None = None) -> None:
        """End one subscription or all, each with ``eventStreamTerminated``."""
        for each in list(self.subscriptions) if number is None else [number]:
            if subscription := self.subscriptions.pop(each, None):
                subscription.feed.listeners.remove(subscription.listener)
                subscription.listener({"e": "eventStreamTerminated", "E": self._clock.now()})

    def logon(self, call: Call) -> Json:
        if not call.caller or call.caller[1].kind != "ed25519":
            raise Refusal(-2015, "Only Ed25519 API keys may log on.", status=401)
        if self.caller and self.caller[0] is not call.account:
            self.logout()
        self.caller, self._authorized_since = call.caller, self._clock.now()
        return self.status()

    def logout(self) -> Json:
        self.caller = self._authorized_since = None
        for number, subscription in list(self.subscriptions.items()):
            if subscription.by_logon:
                self.unsubscribe(number)
        return self.status()

    def status(self) -> Json:
        return {
            "apiKey": self.caller and self.caller[1].api_key,
            "authorizedSince": self._authorized_since,
            "connectedSince": self._connected_since,
            "returnRateLimits": self._return_limits,
            "serverTime": self._clock.now(),
            "userDataStream": bool(self.subscriptions),
        }

    def _serve(self, text: str) -> None:
        request_id, method = None, ""
        values: dict[str, str] = {}
        try:
            request_id, method, values = _parse(text)
            if self.caller and self.caller[1]._revoked:
                self.logout()
                request_id = None
                raise rejected_key()
            reply = self._gateway.handle(self._api, self._call(method, values))
        except Refusal as refusal:
            reply = Reply(refusal=refusal)
            self._gateway.record("ws", str(method), values, reply)
        if reply.fault.delivery == "cut":
            self.cut()
        elif reply.fault.delivery == "send":
            message = self._envelope(request_id, reply, values.get("returnRateLimits"))
            if reply.fault.delay:
                self._clock.later(reply.fault.delay, lambda: self.send(message))
            else:
                self.send(message)

    def _call(self, method: object, values: dict[str, str]) -> Call:
        if not isinstance(method, str):
            raise missing("method")
        # A method may carry the API's version, as in "v3/order.place".
        version = self.path.rpartition("/")[2]
        operation = self._api.methods.get(method.removeprefix(f"{version}/"))
        if operation is None:
            raise not_modelled(f"the method '{method}'")
        call = Call(operation, Params(values), "ws", self, values.get("apiKey"), caller=self.caller)
        if "signature" in values:
            pairs = [f"{name}={values[name]}" for name in sorted(values) if name != "signature"]
            call.payload = "&".join(pairs).encode()
        return call

    def _envelope(self, request_id: object, reply: Reply, return_limits: str | None) -> Json:
        message: Json = {"id": request_id, "status": reply.status}
        if junk := reply.fault.junk:
            message["result" if junk.status == 200 else "error"] = orjson.Fragment(junk.body)
            return message
        if refusal := reply.refusal:
            message["error"] = error = refusal.body()
            if refusal.retry_at is not None:
                error["data"] = {"serverTime": self._clock.now(), "retryAfter": refusal.retry_at}
        else:
            message["result"] = reply.result
        if reply.usage and (return_limits == "true" if return_limits else self._return_limits):
            message["rateLimits"] = [{**w.description, "count": n} for w, n in reply.usage]
        return message


def session_of(call: Call) -> Session:
    assert isinstance(call.connection, Session), "a REST call has no session"
    return call.connection


def housekeeping(method: str, handler: Callable[[Call], object], signed: bool = False) -> Operation:
    """Declare a method that only concerns the connection."""
    return Operation(None, method, handler, "SIGNED" if signed else "NONE", 2, housekeeping=True)


def _subscribe(call: Call) -> Json:
    if call.caller is None:
        raise Refusal(-1002, "You are not authorized to execute this request.", status=401)
    feed = call.account.balances.feed
    return {"subscriptionId": session_of(call).subscribe(feed, by_logon=True)}


def _subscribe_by_signature(call: Call) -> Json:
    return {"subscriptionId": session_of(call).subscribe(call.account.balances.feed)}


def _unsubscribe(call: Call) -> Json:
    number = call.params.integer("subscriptionId")
    if number is not None and number not in session_of(call).subscriptions:
        raise Refusal(-2036, "User Data Stream subscription not active.")
    session_of(call).unsubscribe(number)
    return {}


def _subscriptions(call: Call) -> list[Json]:
    return [{"subscriptionId": number} for number in session_of(call).subscriptions]


SESSION_OPERATIONS = (
    housekeeping("session.logon", lambda call: session_of(call).logon(call), signed=True),
    housekeeping("session.logout", lambda call: session_of(call).logout()),
    housekeeping("session.status", lambda call: session_of(call).status()),
)

USER_DATA_OPERATIONS = (
    housekeeping("session.subscriptions", _subscriptions),
    housekeeping("userDataStream.subscribe", _subscribe),
    housekeeping("userDataStream.subscribe.signature", _subscribe_by_signature, signed=True),
    housekeeping("userDataStream.unsubscribe", _unsubscribe),
)
