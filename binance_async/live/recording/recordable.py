"""``record``, for the products that have it. The recorder loads on first use."""

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, ClassVar

from binance_async.session.api import Api

if TYPE_CHECKING:
    from binance_async.live.recording.feed import Feed
    from binance_async.live.recording.format import Entry
    from binance_async.live.recording.recorder import Recorder


class WithRecord(Api):
    """For a product that has ``order_book``, ``streams`` and ``exchange_info``."""

    #: The streams beside the book, by the type of their entries.
    _recorded_streams: ClassVar[tuple[tuple[str, str], ...]] = (("trade", "@aggTrade"),)

    def record(self, path: str | os.PathLike[str], *symbols: str) -> "Recorder":
        """Record these markets in a new file. Enter it with ``async with``.

        ``backtest`` replays spot and USD-M. It needs no key, and costs the weight of an
        ``order_book`` for each symbol. A file that exists raises ``ConfigError``.
        """
        from binance_async.live.recording.recorder import Recorder

        return Recorder(self, path, symbols, self._feed)

    def _feed(self, symbols: list[str], on_entry: "Callable[[Entry], None]") -> "Feed":
        from binance_async.live.recording.feed import Feed

        return Feed(self, symbols, dict(self._recorded_streams), on_entry)

    async def _listings(self, symbols: list[str]) -> Any:
        """The rows of ``exchangeInfo`` for these symbols, and perhaps for others."""
        raise NotImplementedError
