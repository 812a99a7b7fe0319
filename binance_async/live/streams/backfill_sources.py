"""Where REST keeps what a stream missed, and how its rows become that stream's events.

Every event has a position, and names the position of the one that should follow it: ids for
trades, and opening times for candles.
"""

from collections.abc import Awaitable, Callable
from typing import Any, Protocol, TypeAlias

from binance_async.core.model import Recovered
from binance_async.core.numbers import to_millis
from binance_async.transport.events import Event

PAGE = 1000
# The newest candle may take a last trade just after its end.
_SETTLE_MS = 1000

#: Whether the exchange's clock was past a time when the page was asked for.
WasPast: TypeAlias = Callable[[int], Awaitable[bool]]


class Archive(Protocol):
    #: Whether a position that REST skips is an event lost. A halted market has no candles.
    is_unbroken: bool

    def span(self, event: Event) -> tuple[int, int]:
        """The position of this event, and of the next."""

    async def position_at(self, time: int) -> int | None:
        """The position of the first event since ``time``, if there has been one."""

    async def page(self, position: int, was_past: WasPast) -> list[Recovered]:
        """The JSON of up to ``PAGE`` events from ``position`` on."""


class AggTrades:
    is_unbroken = True
    _first_id = "a"

    def __init__(self, api: Any, name: str) -> None:
        self._api = api
        self._symbol = name.partition("@")[0].upper()

    def span(self, event: Event) -> tuple[int, int]:
        return event[0], event[0] + 1

    async def position_at(self, time: int) -> int | None:
        rows = await self._api.agg_trades(symbol=self._symbol, start_time=time, limit=1)
        return int(rows[0].raw[self._first_id]) if rows else None

    async def page(self, position: int, was_past: WasPast) -> list[Recovered]:
        rows = await self._api.agg_trades(symbol=self._symbol, from_id=position, limit=PAGE)
        return [Recovered(row.raw, e="aggTrade", E=row.raw["T"], s=self._symbol) for row in rows]


class Trades(AggTrades):
    """Trades cannot be asked for by time, but an aggregate names its first."""

    _first_id = "f"

    async def page(self, position: int, was_past: WasPast) -> list[Recovered]:
        rows = await self._api.historical_trades(symbol=self._symbol, from_id=position, limit=PAGE)
        return [self._event(row.raw) for row in rows]

    def _event(self, row: Any) -> Recovered:
        head = Recovered(e="trade", E=row["time"], s=self._symbol, t=row["id"])
        head.update(p=row["price"], q=row["qty"], T=row["time"], m=row["isBuyerMaker"])
        return head


class Klines:
    """``method`` is called with ``params``, and ``head`` is what each event starts with."""

    is_unbroken = False

    def __init__(
        self,
        method: Callable[..., Awaitable[Any]],
        params: dict[str, Any],
        head: dict[str, str],
    ) -> None:
        self._method = method
        self._params = params
        self._head = head

    def span(self, event: Event) -> tuple[int, int]:
        candle = event[2].raw["k"]
        return int(candle["t"]), int(candle["T"]) + 1 if candle["x"] else int(candle["t"])

    async def position_at(self, time: int) -> int | None:
        rows = await self._method(**self._params, end_time=time, limit=1)
        return int(rows[0].raw[0]) if rows else None

    async def page(self, position: int, was_past: WasPast) -> list[Recovered]:
        found = await self._method(**self._params, start_time=position, limit=PAGE)
        rows = [row.raw for row in found]
        if rows and not await was_past(to_millis(int(rows[-1][6]), "a close time") + _SETTLE_MS):
            rows.pop()
        return [Recovered(self._head, E=row[6], k=self._candle(row)) for row in rows]

    def _candle(self, row: list[Any]) -> dict[str, Any]:
        return dict(zip("tohlcvTqnVQ", row, strict=False), i=self._params["interval"], x=True)


def klines(api: Any, name: str) -> Klines:
    """For ``<symbol>@kline_<interval>``, with or without a time zone."""
    symbol, kind, *zone = name.split("@")
    params = {"symbol": symbol.upper(), "interval": kind.partition("_")[2]}
    if zone:
        params["time_zone"] = zone[0].removeprefix("+")
    return Klines(api.klines, params, {"e": "kline", "s": symbol.upper()})
