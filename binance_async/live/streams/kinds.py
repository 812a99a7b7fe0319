"""What the client knows about a kind of stream, and how streams are named."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TYPE_CHECKING, Any

from binance_async.core.errors import ConfigError
from binance_async.core.model import Model
from binance_async.core.stream_events import NamedEvent

if TYPE_CHECKING:
    from binance_async.live.streams.backfill_sources import Archive

_is_name = re.compile(r"[^\s/]{1,200}").fullmatch
_is_symbol = re.compile(r"[^\s/@!,]{1,100}").fullmatch


@dataclass(frozen=True, slots=True)
class Kind:
    """The streams whose whole names match ``pattern``."""

    pattern: str
    model: type[Model]
    #: The keys without which an event is malformed, with spaces between.
    needs: str = ""
    _: KW_ONLY
    #: What ``e`` must be, if the event has one.
    event: str | None = None
    #: The key of an id that grows with each event.
    sequence: str | None = None
    #: ``(key, step)``: nothing was skipped if ``event[key] <= the last id + step``.
    link: tuple[str, int] | None = None
    #: Books are built on it, so an event that ``link`` shows to be next never waits for others.
    urgent: bool = False
    #: Each message is a list of events.
    many: bool = False
    route: str = ""
    #: Given a product's REST methods and a stream's name, says where missed events are found.
    archive: "Callable[[Any, str], Archive] | None" = None
    keys: frozenset[str] = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "keys", frozenset(self.needs.split()))

    def viewer(self, name: str) -> Callable[[Any], Any]:
        """The function that makes a reader's item from a payload."""
        model = self.model
        if issubclass(model, NamedEvent):
            return lambda data: model(data, name)
        if self.many:
            return lambda rows: [model(row) for row in rows]
        return model

    def is_foreign(self, data: Any) -> bool:
        """Whether this is a well-formed event of some other type."""
        if self.many and type(data) is list:
            return any(self.is_foreign(row) for row in data)
        return type(data) is dict and "e" in data and self.event not in (None, data["e"])

    def fits(self, data: Any, inner: bool = False) -> bool:
        """Whether a payload has what its model and the sequence checks rely on."""
        if self.many and not inner:
            return type(data) is list and all(self.fits(row, True) for row in data)
        try:
            if self.sequence is not None:
                int(data[self.sequence])
                if self.link is not None:
                    int(data[self.link[0]])
            if self.event is not None and data.get("e", self.event) != self.event:
                return False
            return not self.keys or data.keys() >= self.keys
        except (LookupError, TypeError, ValueError, AttributeError):
            return False

    def follows(self, last: Any, data: Any) -> bool:
        """Whether the ids prove that no event lies between these two."""
        link = self.link
        if link is None or last is None:
            return False
        return int(data[link[0]]) <= int(last[self.sequence]) + link[1]


def kind_of(name: str, kinds: Iterable[Kind]) -> Kind:
    """A product's last kind matches every name."""
    return next(kind for kind in kinds if re.fullmatch(kind.pattern, name))


def exchange_name(name: str) -> str:
    """Put the symbol in lower case. The rest is case-sensitive: ``1m`` is not ``1M``."""
    if not isinstance(name, str) or not _is_name(name) or not name.isprintable():
        raise ConfigError(f"{name!r:.60} is not a stream name, such as 'btcusdt@trade'")
    symbol, at, rest = name.partition("@")
    return f"{symbol.lower()}@{rest}" if at and not name.startswith("!") else name


def name_for(symbol: str, suffix: str) -> str:
    if not isinstance(symbol, str) or not _is_symbol(symbol) or not symbol.isprintable():
        raise ConfigError(
            f"{symbol!r:.60} is not a symbol: give each as an argument of its own, like 'BTCUSDT'"
        )
    return symbol.lower() + suffix


def choice(option: str, value: object, allowed: Sequence[object]) -> str:
    """The exchange confirms any name, so a wrong option would only give a silent stream."""
    if isinstance(value, bool | float) or value not in allowed:
        listed = ", ".join(map(str, allowed))
        raise ConfigError(f"{option} must be one of {listed}, not {value!r:.60}")
    return str(value)


def speed_suffix(speed_ms: int, default: int, *others: int) -> str:
    """The exchange's default speed has no suffix."""
    speed = choice("speed_ms", speed_ms, sorted((default, *others)))
    return "" if speed_ms == default else f"@{speed}ms"
