"""Spot's binary market streams: their connection, and an encoder for stream schema 1:0."""

import struct
from decimal import Decimal
from typing import Any

from aiohttp import web

from ..accounts import rejected_key
from ..arguments import misuse
from ..wire import Json
from .streams import StreamConnection, StreamHub

#: The key of their hub. The exchange gives them a host of their own and the usual paths, so here
#: the API key in a handshake is what tells them from JSON.
HUB = "sbe"
KEY_HEADER = "X-MBX-APIKEY"

_EXPONENTS = struct.pack("<bb", -8, -8)


class SbeConnection(StreamConnection):
    def __init__(self, request: web.BaseRequest, hub: StreamHub, names: list[str]) -> None:
        _, key = hub.gateway.accounts.find(request.headers[KEY_HEADER])
        if key.kind != "ed25519":
            raise rejected_key()
        super().__init__(request, hub, names, combined=False)

    def send_frame(self, data: str | bytes) -> None:
        if isinstance(data, bytes):
            self.send_binary(data)
        else:
            super().send_frame(data)

    def send_event(self, name: str, payload: Any) -> None:
        if name.partition("@")[2] in _MESSAGES:
            self.send_binary(encode(name, payload, self._gateway.clock.now()))
        else:
            self.send(payload)


def encode(name: str, event: Any, now: int) -> bytes:
    """The frame for an event of the stream ``name``, given as its JSON counterpart."""
    symbol, _, kind = name.partition("@")
    template, write = _MESSAGES[kind]
    try:
        root, groups = write({"E": now, **event})
    except (LookupError, TypeError, ValueError, ArithmeticError, struct.error):
        misuse(f"{name} has an SBE subscriber, and this payload is no such event: send bytes")
    text = symbol.upper().encode()
    header = struct.pack("<4H", len(root), template, 1, 0)
    return header + root + groups + bytes([len(text)]) + text


def _integers(*values: int) -> bytes:
    return struct.pack(f"<{len(values)}q", *values)


def _amounts(*values: Decimal | str) -> bytes:
    return _integers(*(int(Decimal(value).scaleb(8)) for value in values))


def _levels(*sides: Any) -> bytes:
    return b"".join(
        struct.pack("<HH", 16, len(side)) + b"".join(_amounts(*level) for level in side)
        for side in sides
    )


def _trade(event: Json) -> tuple[bytes, bytes]:
    entry = _integers(event["t"]) + _amounts(event["p"], event["q"]) + bytes([event["m"]])
    root = _integers(event["E"] * 1000, event["T"] * 1000) + _EXPONENTS
    return root, struct.pack("<HI", len(entry), 1) + entry


def _best_bid_ask(event: Json) -> tuple[bytes, bytes]:
    top = _amounts(event["b"], event["B"], event["a"], event["A"])
    return _integers(event["E"] * 1000, event["u"]) + _EXPONENTS + top, b""


def _snapshot(event: Json) -> tuple[bytes, bytes]:
    root = _integers(event["E"] * 1000, event["lastUpdateId"]) + _EXPONENTS
    return root, _levels(event["bids"], event["asks"])


def _diff(event: Json) -> tuple[bytes, bytes]:
    root = _integers(event["E"] * 1000, event["U"], event["u"]) + _EXPONENTS
    return root, _levels(event["b"], event["a"])


# By the end of a stream's name: its template, and what makes its root block and groups.
_MESSAGES = {
    "trade": (10000, _trade),
    "bestBidAsk": (10001, _best_bid_ask),
    "depth20": (10002, _snapshot),
    "depth": (10003, _diff),
}
