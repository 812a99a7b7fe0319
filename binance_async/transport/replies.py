"""From a reply's bytes to its JSON, within bounds: a gateway can answer with anything."""

import zlib
from dataclasses import dataclass
from typing import Any

import orjson

from binance_async.transport.failures import MAX_REPLY, TOO_BIG, Lost

#: For every reply but a read's result. A market order with 20,000 fills stays under it.
SMALL_REPLY = 4 * 1024 * 1024
#: Text this short cannot nest deeply enough to harm ``repr``.
TINY_REPLY = 1400
# Parsed, each value costs up to 100 bytes. The largest honest reply has under two million.
_MAX_VALUES = 5_000_000
_ANY_HEADER = zlib.MAX_WBITS | 32


@dataclass(frozen=True, slots=True)
class Unreadable:
    """Stands in for a body that is not JSON."""

    start: str


def check_size(size: int, bulk: bool) -> None:
    if size > (MAX_REPLY if bulk else SMALL_REPLY):
        text = TOO_BIG if bulk else "the reply is larger than the 4 MiB that such a reply can be"
        raise Lost(text, final=bulk)


def inflate(content: bytes, bulk: bool) -> bytes:
    """Undo gzip or deflate, stopping as soon as the result is too big."""
    try:
        return zlib.decompressobj(_ANY_HEADER).decompress(
            content, (MAX_REPLY if bulk else SMALL_REPLY) + 1
        )
    except zlib.error:
        return content


def decode(content: bytes, bulk: bool) -> Any:
    """The JSON, or ``Unreadable``. Raises ``Lost`` for a reply that is too big to parse."""
    size = len(content)
    if size > SMALL_REPLY:
        check_size(size, bulk)
        if sum(map(content.count, b",[{")) > _MAX_VALUES:
            raise Lost("the reply holds more values than this client accepts", final=True)
    try:
        reply = orjson.loads(content)
        if size <= TINY_REPLY or bulk or is_shallow(reply):
            return reply
    except orjson.JSONDecodeError:
        pass
    return Unreadable(" ".join(content[:600].decode("utf-8", "replace").split()))


def parse(content: bytes) -> Any:
    """Like ``decode``, for an event: one that is too big is ``Unreadable`` too."""
    try:
        return decode(content, bulk=True)
    except Lost as too_big:
        return Unreadable(str(too_big))


def is_shallow(reply: Any) -> bool:
    """Whether ``repr`` and ``pickle`` can walk it. orjson reads 1,024 levels, and writes 254."""
    try:
        orjson.dumps(reply)
    except orjson.JSONEncodeError:
        return False
    return True
