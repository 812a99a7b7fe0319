"""What a stream's decoder hands upwards, and the decoder for JSON."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cache
from math import inf
from typing import Any, TypeAlias

from binance_async.core.model import Model
from binance_async.core.stream_events import NamedEvent

#: ``(id, previous id, view)``. The id is 0 where events have none, and the previous id is ``None``
#: where they do not say. Nothing was skipped if it is at most the id of the last event seen.
#: A plain tuple, because one is made for every message.
Event: TypeAlias = tuple[int, int | None, Any]
Decoder: TypeAlias = Callable[[Any], Event]
Rows: TypeAlias = Sequence[Sequence[str]]

#: What a payload of the wrong shape raises.
MALFORMED = (LookupError, TypeError, ValueError, AttributeError)


@dataclass(frozen=True, slots=True)
class Shape:
    """How the events of one kind of stream look in JSON."""

    model: type[Model]
    #: The keys without which an event is malformed, with spaces between.
    needs: str = ""
    #: What ``e`` must be, if the event has one.
    event: str | None = None
    _: KW_ONLY
    #: The key of an id that grows with each event.
    id: str | None = None
    #: ``(key, step)``: the previous event's id is ``event[key] - step``.
    previous: tuple[str, int] | None = None
    #: Each message is a list of events.
    many: bool = False

    @property
    def is_chained(self) -> bool:
        """Whether ids are not consecutive, and each event names the one before it instead."""
        return self.previous is not None and self.previous[1] == 0

    def decoder(self, name: str) -> Decoder:
        """The function that reads the payloads of the stream ``name``, or raises ``MALFORMED``."""
        decode = _decoders(self)(name)
        if not self.many:
            return decode

        def decode_list(rows: Any) -> Event:
            if type(rows) is not list:
                raise TypeError("not a list")
            return 0, None, [decode(row)[2] for row in rows]

        return decode_list

    def is_foreign(self, data: Any) -> bool:
        """Whether this is a well-formed event of some other type."""
        if self.many and type(data) is list:
            return any(self.is_foreign(row) for row in data)
        return type(data) is dict and "e" in data and self.event not in (None, data["e"])

    def lost_id(self, data: Any) -> float:
        """The id of a malformed event: ``inf`` if that is unreadable too, and 0 for mere junk."""
        if type(data) is not dict or data.keys().isdisjoint(self.needs.split()):
            return 0
        try:
            return int(data[self.id])
        except MALFORMED:
            return inf


@cache
def _decoders(shape: Shape) -> Callable[[str], Decoder]:
    """From a stream's name to its decoder. It is compiled, as ``dataclasses`` compiles
    ``__init__``, so that no message pays for a check that its shape does not have."""
    previous, step = shape.previous or (None, 0)
    lines = [f"data[{key!r}]" for key in shape.needs.split() if key not in (shape.id, previous)]
    if shape.event is not None:
        lines += [f"if data.get('e', {shape.event!r}) != {shape.event!r}: raise ValueError"]
    # Calling the class would cost twice as much, and so would an ``int`` that is not needed.
    lines += ["view = new(model)", "view._raw = data"]
    if issubclass(shape.model, NamedEvent):
        lines += ["view._stream = name"]
    read = "{0} = data[{1!r}]\n  if type({0}) is not int: {0} = int({0})".format
    lines += ["number = 0" if shape.id is None else read("number", shape.id)]
    if previous is None:
        lines += ["return number, None, view"]
    elif previous == shape.id:
        lines += [f"return number, number - {step}, view"]
    else:
        lines += [read("previous", previous), f"return number, previous - {step}, view"]
    source = "def named(name):\n def decode(data):\n  {}\n return decode".format("\n  ".join(lines))
    namespace: dict[str, Any] = {"new": object.__new__, "model": shape.model}
    exec(compile(source, "<binance_async decoder>", "exec"), namespace)
    named: Callable[[str], Decoder] = namespace["named"]
    return named


def follows(last: Event | None, event: Event) -> bool:
    """Whether the ids prove that no event lies between these two."""
    return last is not None and event[1] is not None and event[1] <= last[0]


def time_of(event: Event | None) -> int | None:
    """The exchange's time of an event, or of the first in a list, in the stream's own unit."""
    view = event and event[2]
    raw = getattr(view[0] if type(view) is list and view else view, "raw", None)
    time = raw.get("E", raw.get("t")) if type(raw) is dict else None
    return time if type(time) is int else None


def read_snapshot(raw: Any) -> tuple[int, Rows, Rows]:
    """The id, bids and asks of a book's snapshot."""
    return int(raw["lastUpdateId"]), raw["bids"], raw["asks"]
