"""What the client knows about a kind of stream, and how streams are named."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from binance_async.core import stream_events as events
from binance_async.core.errors import ConfigError
from binance_async.live.streams.backfill_sources import Archive
from binance_async.transport.events import Shape

_is_name = re.compile(r"[^\s/]{1,200}").fullmatch
_is_symbol = re.compile(r"[^\s/@!,]{1,100}").fullmatch

# The shapes that spot and futures have in common.
AGG_TRADE = Shape(events.AggTradeEvent, "a p q", "aggTrade", id="a", previous=("a", 1))
BOOK_TICKER = Shape(events.BookTickerEvent, "u b a", "bookTicker", id="u")
KLINE = Shape(events.KlineEvent, "k", "kline")
MINI_TICKER = Shape(events.MiniTickerEvent, "s c", "24hrMiniTicker")
MINI_TICKERS = Shape(events.MiniTickerEvent, "s c", "24hrMiniTicker", many=True)
TICKER = Shape(events.TickerEvent, "s c", "24hrTicker")
UNKNOWN = Shape(events.StreamEvent)


@dataclass(frozen=True, slots=True)
class Kind:
    """The streams whose whole names match ``pattern``."""

    pattern: str
    shape: Shape
    _: KW_ONLY
    #: The path of the connections that serve it.
    route: str = ""
    #: It comes by the binary feed. ``shape`` is then that of its JSON counterpart.
    sbe: bool = False
    #: Given a product's REST methods and a stream's name, says where missed events are found.
    archive: Callable[[Any, str], Archive] | None = None
    #: Picks the events that a reader wants, where a stream carries another product's too.
    keep: Callable[[Any], bool] | None = None

    @property
    def feeds_books(self) -> bool:
        return issubclass(self.shape.model, events.DepthEvent)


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
