"""Spot's market streams in Simple Binary Encoding: schema 1, of any version.

A frame is a header, a root block, groups and a symbol. A later version may lengthen blocks and
entries, so each step uses the lengths in the frame. Views are given the keys of the JSON events.
"""

from collections.abc import Callable, Sequence
from struct import Struct
from struct import error as StructError
from typing import Any, TypeAlias

import orjson

from binance_async.core.reply_models.packed import LEVEL, PackedLevels, as_text
from binance_async.core.stream_events import (
    BookTickerEvent,
    DepthEvent,
    PartialDepthEvent,
    TradeEvent,
)
from binance_async.transport.events import Event
from binance_async.transport.stream import StreamConnection

_SCHEMA = 1
_HEADER = Struct("<HHHH")  # The root's length, the template, the schema and its version.
_LEVELS_HEADER, _TRADES_HEADER = Struct("<HH"), Struct("<HI")  # An entry's length, and the count.
_TRADE = Struct("<qqqB")
# SBE's "none". JSON gives an empty side's best price and quantity as 0.
_NULL = -(2**63)
# One frame of another schema may be damage. This many in a row mean that Binance has moved on.
_MOST_FOREIGN = 100

#: A stream's name, and its events in this frame.
Decoded: TypeAlias = tuple[str, Sequence[Event]]


class OtherSchema(ValueError):
    """The frame is of a schema that this version cannot read."""


def decode(frame: bytes) -> Decoded | None:
    """``None`` for an unknown type of message. Raises ``ValueError`` for a damaged one."""
    try:
        length, template, schema, _ = _HEADER.unpack_from(frame)
        if schema != _SCHEMA:
            raise OtherSchema(f"schema {schema}")
        if template not in _TEMPLATES:
            return None
        root, read = _TEMPLATES[template]
        if length < root.size:
            raise ValueError("the root block is too short")
        return read(frame, _HEADER.size + length, root.unpack_from(frame, _HEADER.size))
    except (StructError, IndexError):
        raise ValueError("the frame is shorter than it claims") from None


def _group(frame: bytes, at: int, header: Struct, size: int) -> tuple[bytes, int]:
    """The first ``size`` bytes of each entry, joined, and where the group ends."""
    length, count = header.unpack_from(frame, at)
    start = at + header.size
    end = start + length * count
    if end > len(frame) or (count and length < size):
        raise ValueError("a group does not fit")
    if length == size or not count:
        return frame[start:end], end
    return b"".join([frame[each : each + size] for each in range(start, end, length)]), end


def _symbol(frame: bytes, at: int) -> str:
    end = at + 1 + frame[at]
    # Only a later version can have more after it.
    if end != len(frame) and (end > len(frame) or not _HEADER.unpack_from(frame)[3]):
        raise ValueError("the symbol does not fit")
    return frame[at + 1 : end].decode()


def _trades(frame: bytes, at: int, root: Any) -> Decoded:
    sent, time, price_exponent, quantity_exponent = root
    entries, at = _group(frame, at, _TRADES_HEADER, _TRADE.size)
    symbol, events = _symbol(frame, at), []
    for number, price, quantity, buyer_is_maker in _TRADE.iter_unpack(entries):
        raw = {
            "e": "trade",
            "E": sent,
            "s": symbol,
            "t": number,
            "p": as_text(price, price_exponent),
            "q": as_text(quantity, quantity_exponent),
            "T": time,
            "m": buyer_is_maker == 1,
            "M": True,
        }
        events.append((number, number - 1, TradeEvent(raw)))
    return f"{symbol.lower()}@trade", events


def _best_bid_ask(frame: bytes, at: int, root: Any) -> Decoded:
    sent, number, price_exponent, quantity_exponent, *top = root
    bid, bid_quantity, ask, ask_quantity = [0 if each == _NULL else each for each in top]
    symbol = _symbol(frame, at)
    raw = {
        "u": number,
        "E": sent,
        "s": symbol,
        "b": as_text(bid, price_exponent),
        "B": as_text(bid_quantity, quantity_exponent),
        "a": as_text(ask, price_exponent),
        "A": as_text(ask_quantity, quantity_exponent),
    }
    return f"{symbol.lower()}@bestBidAsk", ((number, None, BookTickerEvent(raw)),)


def _sides(frame: bytes, at: int, root: Any) -> tuple[PackedLevels, PackedLevels, str]:
    """The bids, the asks and the symbol. ``root`` ends with the two exponents."""
    length, count = _LEVELS_HEADER.unpack_from(frame, at)
    middle = at + 4 + length * count
    ask_length, count = _LEVELS_HEADER.unpack_from(frame, middle)
    end = middle + 4 + ask_length * count
    symbol = _symbol(frame, end)
    if length == ask_length == LEVEL.size:  # As in version 0, where this saves two calls.
        bids, asks = frame[at + 4 : middle], frame[middle + 4 : end]
    else:
        bids, _ = _group(frame, at, _LEVELS_HEADER, LEVEL.size)
        asks, _ = _group(frame, middle, _LEVELS_HEADER, LEVEL.size)
    price, quantity = root[-2], root[-1]
    return PackedLevels((bids, price, quantity)), PackedLevels((asks, price, quantity)), symbol


def _partial_depth(frame: bytes, at: int, root: Any) -> Decoded:
    bids, asks, symbol = _sides(frame, at, root)
    name = f"{symbol.lower()}@depth20"
    raw = {"lastUpdateId": root[1], "E": root[0], "bids": bids, "asks": asks}
    return name, ((root[1], None, PartialDepthEvent(raw, name)),)


def _diff(frame: bytes, at: int, root: Any) -> Decoded:
    sent, first, last, _, _ = root
    bids, asks, symbol = _sides(frame, at, root)
    raw = {"e": "depthUpdate", "E": sent, "s": symbol, "U": first, "u": last, "b": bids, "a": asks}
    view = object.__new__(DepthEvent)  # Calling the class would cost twice as much.
    view._raw = raw
    return f"{symbol.lower()}@depth", ((last, first - 1, view),)


_TEMPLATES: dict[int, tuple[Struct, Callable[[bytes, int, Any], Decoded]]] = {
    10000: (Struct("<qqbb"), _trades),
    10001: (Struct("<qqbbqqqq"), _best_bid_ask),
    10002: (Struct("<qqbb"), _partial_depth),
    10003: (Struct("<qqqbb"), _diff),
}


class SbeConnection(StreamConnection):
    """Events come in binary frames. Replies and notices are still JSON."""

    _foreign_in_a_row = 0

    def on_message(self, text: bytes) -> None:
        # A header can start with "{" too, but its schema has a zero byte, which JSON never has.
        if text[:1] == b"{" and text[5:6] != b"\0":
            self._on_json(text)
            return
        try:
            decoded = decode(text)
        except ValueError as error:
            self._unreadable(error)
            return
        self._foreign_in_a_row = 0
        name, events = decoded or ("an SBE connection", ())
        if name in self.names and (receiver := self._receivers.get(name)):
            for event in events:
                if self.divert is None:
                    receiver.deliver(event)
                else:
                    self.divert(name, event)
        elif name not in self._ever_named:
            self._bad_frames.unknown(name)

    def _on_json(self, text: bytes) -> None:
        try:
            frame = orjson.loads(text)
        except orjson.JSONDecodeError:
            frame = {"stream": None}
        if type(name := frame.get("stream")) is str and name in self.names:
            self._refuse_all("this venue sends JSON and has no SBE streams: leave out sbe=True")
        else:
            self._not_an_event(frame)

    def _unreadable(self, error: ValueError) -> None:
        self._bad_frames.malformed("an SBE connection")
        self._foreign_in_a_row = self._foreign_in_a_row + 1 if type(error) is OtherSchema else 0
        if self._foreign_in_a_row == _MOST_FOREIGN:
            self._refuse_all(f"it is in SBE {error}, which is unknown: upgrade, or drop sbe=True")

    def _refuse_all(self, reason: str) -> None:
        for receiver in tuple(self._receivers.values()):
            receiver.refuse(reason)
