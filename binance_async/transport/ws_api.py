"""One connection to the WebSocket API: many calls in flight, matched to replies by id."""

import asyncio
import logging
from collections.abc import Callable
from typing import Any, Final

import orjson

from binance_async.core.auth.signing import Signer
from binance_async.core.encoding import sorted_payload
from binance_async.core.endpoint import PUBLIC, SIGNED
from binance_async.core.observer import Observer
from binance_async.core.operations.layouts import MOST_LAYOUTS, VARYING
from binance_async.transport import replies
from binance_async.transport.base import Request
from binance_async.transport.deadlines import Deadlines
from binance_async.transport.failures import TOO_BIG, Lost
from binance_async.transport.replies import TINY_REPLY
from binance_async.transport.socket import Socket
from binance_async.transport.template import Template

logger = logging.getLogger("binance_async.transport")

Frame = dict[str, Any]

_ORPHAN_SECONDS = 0.2
# These carry their own key and signature even on a connection that is logged on.
_ALWAYS_SIGNED = frozenset({"session.logon", "userDataStream.subscribe.signature"})
_LOGGED_ON_AFTER = {"session.logon": True, "session.logout": False}


class ApiConnection:
    """``on_event`` gets every event, and an empty one for a frame that cannot be read.

    ``on_shutdown`` hears the server's notice. ``on_unclaimed`` gets a failure that no caller is
    waiting for. With ``text_flags``, booleans are sent as ``"true"`` and ``"false"``.
    """

    socket: Socket

    def __init__(
        self,
        api_key: str | None,
        signer: Signer | None,
        text_flags: bool,
        observer: Observer,
        on_shutdown: Callable[["ApiConnection"], None],
        on_unclaimed: Callable[[Frame], None],
        on_event: Callable[[Frame], None] | None = None,
    ) -> None:
        self.name: Final = "ws"  # Quicker to read here than on the class.
        #: Whether calls may leave out the key and the signature.
        self.logged_on = False
        self._api_key = api_key
        self._signer: Any = signer
        self._sign_after_key: Any = signer and signer.after(f"apiKey={api_key}&".encode())
        self._text_flags = text_flags
        self._observer = observer
        self._on_shutdown = on_shutdown
        self._on_unclaimed = on_unclaimed
        self._on_event = on_event
        self._loop = asyncio.get_running_loop()
        self._last_id = 0
        self._deadlines: Deadlines[int, Request] = Deadlines(self._expire)
        self._pending = self._deadlines.due
        self._retired = False

    def attach(self, socket: Socket) -> None:
        self.socket = socket
        socket.closed.add_done_callback(self._ended)

    def send(self, request: Request) -> asyncio.Future[Any]:
        self._last_id = number = self._last_id + 1
        key = request.layout, self.logged_on, request.needs_counts
        template = request.plan.templates.get(key)
        frame = template and template.fill(number, request.params, request.timestamp)
        self.socket.send(frame or self._frame(number, request), self._pending)
        # Finding the running loop would cost a system call on Python 3.11.
        request.reply = asyncio.Future(loop=self._loop)
        self._deadlines.add(number, request)
        if template is None and request.layout is not None:
            self._note_layout(key, request)
        return request.reply

    def _frame(self, number: int, request: Request) -> bytes:
        endpoint, (params, _) = request.endpoint, request.stamped()
        if self._text_flags:
            params = {name: str(v).lower() if type(v) is bool else v for name, v in params.items()}
        if not request.needs_counts:
            params["returnRateLimits"] = False
        if endpoint.security is SIGNED:
            if not self.logged_on or endpoint.ws in _ALWAYS_SIGNED:
                payload = sorted_payload(params)
                params["apiKey"] = self._api_key
                # The key is a third of the text, and nearly always sorts first.
                if payload > b"b":
                    params["signature"] = self._sign_after_key(payload)
                else:
                    params["signature"] = self._signer.sign(sorted_payload(params))
        elif endpoint.security is not PUBLIC:
            params["apiKey"] = self._api_key
        frame = {"id": number, "method": endpoint.ws, "params": params}
        if not params:
            del frame["params"]
        return orjson.dumps(frame)

    def _note_layout(self, key: tuple[bytes | None, bool, bool], request: Request) -> None:
        """Make a template of a layout that has come twice. Many come only once."""
        templates = request.plan.templates
        if key not in templates:
            if len(templates) >= MOST_LAYOUTS:
                templates.clear()
            templates[key] = None
        elif all(name in request.params for name in VARYING):
            sent = orjson.loads(self._frame(0, request))["params"]
            signer = self._signer if sent.pop("signature", None) else None
            templates[key] = Template(request.endpoint.ws, sent, signer)

    def retire(self) -> None:
        self._retired = True
        if not self._pending:
            self.socket.close("it was replaced")

    def on_message(self, data: bytes) -> None:
        try:
            frame = orjson.loads(data) if len(data) <= TINY_REPLY else self._decode(data)
            request = self._pending.pop(frame.get("id"), None)
        except (orjson.JSONDecodeError, AttributeError, TypeError):
            self._unreadable(len(data))
            return
        if request is None:
            self._unmatched(frame)
        else:
            status = frame.get("status")
            body = frame.get("result" if status == 200 else "error")
            if request.endpoint.ws in _LOGGED_ON_AFTER and status == 200 and body is not None:
                self.logged_on = _LOGGED_ON_AFTER[request.endpoint.ws]
            if not request.answered(status, body, frame.get("rateLimits")):
                self._unmatched(frame)
        if self._retired:
            self.retire()

    def _decode(self, data: bytes) -> Any:
        # Which call a frame answers is known only once it has been parsed.
        bulk = any(request.expects_bulk for request in self._pending.values())
        try:
            return replies.decode(data, bulk)
        except Lost:  # Its call times out. Ending the connection would put all others in doubt.
            return None

    def _unreadable(self, size: int) -> None:
        if self._on_event is not None:
            self._on_event({})
        else:
            self._observer.stats.malformed_frames += 1
            logger.warning("ignored a malformed frame of %d bytes on the WebSocket API", size)

    def _unmatched(self, frame: Frame) -> None:
        event = frame.get("event")
        if isinstance(event, dict):
            if event.get("e") == "serverShutdown":
                self._on_shutdown(self)
            elif self._on_event is not None:
                self._on_event(event)
        elif frame.get("status") in (418, 429) or (frame.get("id") and "error" in frame):
            self._on_unclaimed(frame)
        elif frame.get("id") is None and "error" in frame:
            if frame.get("status") == 401:
                self.logged_on = False
                logger.warning("the exchange ended this logon: the API key is no longer valid")
            # It answers the last request, unless that gets a reply of its own. An earlier call
            # that is still waiting may have been carried out, and is left to time out.
            self._loop.call_later(_ORPHAN_SECONDS, self._adopt, frame, self._last_id)

    def _adopt(self, orphan: Frame, number: int) -> None:
        if list(self._pending) == [number] and replies.is_shallow(orphan):
            self.on_message(orjson.dumps(orphan | {"id": number}))

    def _expire(self, _: int, request: Request) -> None:
        request.lost(Lost(f"no reply within {request.timeout:g} s"))
        if self._retired:
            self.retire()

    def _ended(self, closed: asyncio.Future[str]) -> None:
        self._deadlines.stop()
        reason = closed.result()
        final = reason == TOO_BIG and len(self._pending) == 1
        waiting = [*self._pending.values()]
        self._pending.clear()
        for request in waiting:
            request.lost(Lost(f"no reply before the socket ended: {reason}", final=final))
