"""Stream connections, and the hub that fans events out to them."""

from collections.abc import Callable, Collection
from typing import Any

import orjson
from aiohttp import web

from ..wire import Publish, Refusal, Stop, dumps
from .api import SocketRules
from .gateway import Gateway
from .sockets import Connection

# A listen key may stand in the path, or in the query with or without a list of events.
ADDRESS_FORMS = ("path", "query", "events")

Source = Callable[[str, Publish], Stop | None]


class StreamHub:
    """The streams under one route, such as "" for spot or "/market".

    When a name gets its first subscriber, each of ``sources`` is offered it with a function
    to publish through, until one takes it by returning the function that stops it. A name
    that nobody takes stays silent, as on the exchange, unless something calls ``publish``.
    """

    def __init__(self, gateway: Gateway, rules: SocketRules) -> None:
        self.gateway = gateway
        self.rules = rules
        self.sources: list[Source] = []
        self.subscribers: dict[str, dict[StreamConnection, None]] = {}
        self.listen_keys: set[str] = set()
        self.delivering_forms: Collection[str] = ADDRESS_FORMS
        self._stops: dict[str, Stop] = {}

    def publish(self, name: str, payload: object) -> None:
        """Send an event to a stream's subscribers. Text or bytes go out as the whole frame."""
        connections = self.subscribers.get(name)
        if not connections or self.gateway.fault_plan.lose_event(name):
            return
        for connection in connections:
            if not connection.receives(name, payload):
                continue
            if isinstance(payload, str | bytes):
                connection.send_frame(payload)
            else:
                connection.send_event(name, payload)

    def join(self, name: str, connection: "StreamConnection") -> None:
        first = name not in self.subscribers
        self.subscribers.setdefault(name, {})[connection] = None
        if first:
            for source in self.sources:
                if stop := source(name, lambda payload: self.publish(name, payload)):
                    self._stops[name] = stop
                    break

    def leave(self, name: str, connection: "StreamConnection") -> None:
        del self.subscribers[name][connection]
        if not self.subscribers[name]:
            del self.subscribers[name]
            if stop := self._stops.pop(name, None):
                stop()


class StreamConnection(Connection):
    """A connection to market or listen-key streams. ``streams`` holds its subscriptions."""

    kind = "streams"

    def __init__(
        self, request: web.BaseRequest, hub: StreamHub, names: list[str], combined: bool
    ) -> None:
        super().__init__(hub.gateway, request, hub.rules)
        self.streams: dict[str, None] = {}
        self._hub = hub
        self._muted: set[str] = set()
        self._form, self._event_types = "path", request.query.get("events", "").split("/")
        if key := request.query.get("listenKey"):
            self._form, names = "events" if "events" in request.query else "query", [*names, key]
        self._initial = names
        self._combined = combined
        self._check_room(names)

    def opened(self) -> None:
        self._subscribe(self._initial)

    def ended(self) -> None:
        self._unsubscribe(list(self.streams))

    def mute(self, stream: str | None, muted: bool) -> None:
        names = {name for name in self.streams if stream in (None, self._alias(name))}
        self._muted = self._muted | names if muted else self._muted - names

    def receives(self, name: str, payload: object) -> bool:
        if name in self._muted:
            return False
        if name not in self._hub.listen_keys:
            return True
        if (
            self._form == "events"
            and isinstance(payload, dict)
            and payload.get("e") not in self._event_types
        ):
            return False
        return self._form in self._hub.delivering_forms

    def send_frame(self, data: str | bytes) -> None:
        self.send_text(data.encode() if isinstance(data, str) else data)

    def send_event(self, name: str, payload: object) -> None:
        self.send({"stream": name, "data": payload} if self._combined else payload)

    def announce_shutdown(self, event: object) -> None:
        self.send_event("!serverShutdown", event)

    def received(self, text: str) -> None:
        request_id = None
        try:
            try:
                message = orjson.loads(text)
                request_id, method = message.get("id"), message.get("method")
            except (ValueError, AttributeError):
                raise Refusal(3, "Invalid JSON: expected an object") from None
            result = self._serve(method, message.get("params") or [])
        except Refusal as refusal:
            self.send({**refusal.body(), "id": request_id})
            if refusal.code == 4:
                self.close("too many streams", 1008)
        else:
            self.send_text(dumps({"result": result, "id": request_id}))

    def _serve(self, method: object, params: Any) -> object:
        if not isinstance(params, list):
            raise Refusal(2, "Invalid request: params must be an array")
        if method in ("SUBSCRIBE", "UNSUBSCRIBE"):
            if not all(isinstance(name, str) for name in params):
                raise Refusal(2, "Invalid request: a stream name must be a string")
            (self._subscribe if method == "SUBSCRIBE" else self._unsubscribe)(params)
            return None
        if method == "LIST_SUBSCRIPTIONS":
            return list(self.streams)
        if method not in ("GET_PROPERTY", "SET_PROPERTY"):
            raise Refusal(2, f"Invalid request: unknown variant {method}")
        if params[:1] != ["combined"]:
            raise Refusal(0, "Unknown property")
        if method == "GET_PROPERTY":
            return self._combined
        if len(params) != 2 or not isinstance(params[1], bool):
            raise Refusal(1, "Invalid value type: expected Boolean")
        self._combined = params[1]
        return None

    def _alias(self, name: str) -> str:
        return "user" if name in self._hub.listen_keys else name

    def _check_room(self, names: list[str]) -> None:
        if len({*self.streams, *names}) > self._gateway.limits.streams_per_connection:
            raise Refusal(4, "Too many subscriptions")

    def _subscribe(self, names: list[str]) -> None:
        self._check_room(names)
        for name in names:
            stays_muted = self._alias(name) in self._gateway.fault_plan.muted
            (self._muted.add if stays_muted else self._muted.discard)(name)
            if name not in self.streams:
                self.streams[name] = None
                self._hub.join(name, self)

    def _unsubscribe(self, names: list[str]) -> None:
        for name in names:
            if name in self.streams:
                del self.streams[name]
                self._hub.leave(name, self)
