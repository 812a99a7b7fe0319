"""One connection to combined market streams: its requests, and the events that come back."""

import asyncio
import logging
from collections.abc import Callable, Mapping
from itertools import count
from math import inf
from typing import Any, Protocol

import orjson

from binance_async.core.observer import Stats
from binance_async.transport.events import MALFORMED, Decoder, Event, Shape
from binance_async.transport.failures import Lost, scrub
from binance_async.transport.socket import Socket

logger = logging.getLogger("binance_async.streams")

_REPLY_SECONDS = 30.0
_WARN_SECONDS = 60.0


class BadFrames:
    """Counts the frames that cannot be used, and logs each sort at most once a minute."""

    def __init__(self, stats: Stats) -> None:
        self._stats = stats
        self._warn_at: dict[str, float] = {}

    def malformed(self, where: str) -> None:
        self._stats.malformed_frames += 1
        self._warn("a malformed frame", where, self._stats.malformed_frames)

    def unknown(self, where: str) -> None:
        self._stats.unknown_events += 1
        self._warn("an unknown event", where, self._stats.unknown_events)

    def _warn(self, what: str, where: str, total: int) -> None:
        now = asyncio.get_running_loop().time()
        if now >= self._warn_at.get(what, -inf):
            self._warn_at[what] = now + _WARN_SECONDS
            logger.warning("ignored %s on %.80r (%d so far)", what, scrub(where), total)


class Receiver(Protocol):
    """Where the events of one stream go."""

    shape: Shape
    decode: Decoder

    def deliver(self, event: Event) -> None: ...

    def miss(self, event_id: float) -> None: ...

    def refuse(self, reason: str) -> None: ...


class StreamConnection:
    """Decodes each event, and delivers it to the receiver of its stream's name."""

    socket: Socket

    def __init__(
        self,
        bad_frames: BadFrames,
        receivers: Mapping[str, Receiver],
        on_shutdown: Callable[["StreamConnection"], None],
    ) -> None:
        #: Streams whose events are wanted. The first may come ahead of the confirmation.
        self.names: set[str] = set()
        self.confirmed: set[str] = set()
        self.is_shutting_down = False
        #: While set, it is given each event and its stream's name, in place of the receiver.
        self.divert: Callable[[str, Event], None] | None = None
        self._bad_frames = bad_frames
        self._receivers = receivers
        self._on_shutdown = on_shutdown
        self._ever_named: set[str] = set()
        self._ids = count(1)
        self._replies: dict[int, asyncio.Future[str | None]] = {}

    def retire(self) -> None:
        """Stay open: whoever joins its events to the successor's closes it."""

    async def subscribe(self, names: list[str]) -> str | None:
        """Return the exchange's reason if it refuses. Raises ``NotSent`` or ``Lost``."""
        self.names.update(names)
        self._ever_named.update(names)
        refusal = await self.request("SUBSCRIBE", names)
        if refusal is None:
            self.confirmed.update(names)
        else:
            self.names.difference_update(names)
        return refusal

    async def unsubscribe(self, names: list[str]) -> None:
        self.names.difference_update(names)
        self.confirmed.difference_update(names)
        await self.request("UNSUBSCRIBE", names)

    async def request(self, method: str, names: list[str] | None = None) -> str | None:
        request_id = next(self._ids)
        params = {} if names is None else {"params": names}
        self.socket.send(orjson.dumps({"method": method, **params, "id": request_id}))
        reply: asyncio.Future[str | None] = asyncio.get_running_loop().create_future()
        self._replies[request_id] = reply
        ends: list[asyncio.Future[Any]] = [reply, self.socket.closed]
        try:
            await asyncio.wait(ends, timeout=_REPLY_SECONDS, return_when=asyncio.FIRST_COMPLETED)
        finally:
            del self._replies[request_id]
        if reply.done():
            return reply.result()
        self.socket.abort(f"{method} was not answered")
        raise Lost(f"{method} was not answered")

    def on_message(self, text: bytes) -> None:
        frame = None
        try:
            frame = orjson.loads(text)
            name = frame["stream"]
            receiver = self._receivers[name]
            decode = receiver.decode  # Python is slow to call an attribute that is no method.
            event = decode(frame["data"])
        except MALFORMED:
            self._not_an_event(frame)
            return
        if name not in self.names:
            return
        if self.divert is None:
            receiver.deliver(event)
        else:
            self.divert(name, event)

    def _not_an_event(self, frame: Any) -> None:
        if type(frame) is dict and "stream" not in frame:
            self._control(frame)
        elif type(frame) is not dict or type(frame["stream"]) is not str or "data" not in frame:
            self._bad_frames.malformed("a stream connection")
        elif (name := frame["stream"]) == "!serverShutdown":
            self._shutting_down()
        elif name not in self._ever_named:
            self._bad_frames.unknown(name)
        elif name in self.names and (receiver := self._receivers.get(name)):
            if receiver.shape.is_foreign(frame["data"]):
                self._bad_frames.unknown(name)
            else:
                self._bad_frames.malformed(name)
                receiver.miss(receiver.shape.lost_id(frame["data"]))

    def _control(self, frame: dict[str, Any]) -> None:
        if frame.get("e") == "serverShutdown":
            self._shutting_down()
        elif "e" in frame:
            self._bad_frames.unknown("a stream connection")
        elif "result" in frame:
            self._answer(frame.get("id"), None)
        elif type(error := frame.get("error", frame)) is dict and "code" in error:
            # A request that the exchange could not parse is refused without its id.
            request_id = frame.get("id") or next(iter(self._replies), None)
            self._answer(request_id, f"{error.get('msg')!s:.200} (code {error['code']!s:.20})")
        else:
            self._bad_frames.malformed("a stream connection")

    def _answer(self, request_id: object, refusal: str | None) -> None:
        reply = self._replies.get(request_id) if type(request_id) is int else None
        if reply is not None and not reply.done():
            reply.set_result(refusal)

    def _shutting_down(self) -> None:
        self.is_shutting_down = True
        self._on_shutdown(self)
