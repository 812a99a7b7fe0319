"""Spot market data. None of it needs a key."""

from collections.abc import Iterable

from binance_async.core.enums import Interval
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.operations.weights import by_limit, per_symbol
from binance_async.core.reply_models import AggTrade, Depth, Kline, ServerTime, Trade
from binance_async.session.api import Api
from binance_async.spot.models import (
    AveragePrice,
    ExchangeInfo,
    ExecutionRules,
    ReferencePrice,
    ReferencePriceCalculation,
)

_depth_weight = by_limit({100: 5, 500: 25, 1000: 50}, above=250, default=100)


class MarketMethods(Api):
    @operation("GET /api/v3/ping", ws="ping")
    async def ping(self) -> None:
        """Check that the exchange answers. Weight 1."""

    @operation("GET /api/v3/time", ws="time")
    async def server_time(self) -> ServerTime:
        """Return the exchange's clock. Weight 1."""

    @operation("GET /api/v3/exchangeInfo", ws="exchangeInfo", weight=20)
    async def exchange_info(
        self,
        *,
        symbol: str | None = None,
        symbols: Iterable[str] | None = None,
        permissions: Iterable[str] | None = None,
        show_permission_sets: bool | None = None,
        symbol_status: str | None = None,
    ) -> ExchangeInfo:
        """Return the rate limits, and the symbols with their filters.

        For every symbol the reply runs to many megabytes, so name those you need. Neither
        ``permissions`` nor ``symbol_status`` (``TRADING``, ``HALT`` or ``BREAK``) can be combined
        with named symbols. Weight 20.
        """

    @operation(
        "GET /api/v3/executionRules", ws="executionRules", weight=per_symbol(2, cap=40, unnamed=40)
    )
    async def execution_rules(
        self,
        *,
        symbol: str | None = None,
        symbols: Iterable[str] | None = None,
        symbol_status: str | None = None,
    ) -> ExecutionRules:
        """Return the price ranges outside which an order expires instead of trading.

        Give one of the arguments at most. Weight 2 for each symbol named, up to the 40 that all
        cost. ``symbol_status`` is ``TRADING``, ``HALT`` or ``BREAK``.
        """

    @operation("GET /api/v3/depth", ws="depth", weight=_depth_weight)
    async def depth(
        self, *, symbol: str, limit: int | None = None, symbol_status: str | None = None
    ) -> Depth:
        """Return a snapshot of the book, with ``limit`` levels a side.

        Weight 5 up to 100 levels (the default), 25 up to 500, 50 up to 1,000, and 250 up to 5,000.
        ``symbol_status`` is ``TRADING``, ``HALT`` or ``BREAK``.
        """

    @operation("GET /api/v3/trades", ws="trades.recent", weight=25)
    async def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade]:
        """Return the latest trades, up to 1,000. Weight 25."""

    @operation("GET /api/v3/historicalTrades", ws="trades.historical", weight=25)
    async def historical_trades(
        self, *, symbol: str, limit: int | None = None, from_id: int | None = None
    ) -> list[Trade]:
        """Return up to 1,000 trades, starting with the id ``from_id``. Weight 25."""

    @operation("GET /api/v3/historicalBlockTrades", ws="blockTrades.historical", weight=25)
    async def historical_block_trades(
        self, *, symbol: str, from_id: int, limit: int | None = None
    ) -> list[Trade]:
        """Return up to 1,000 block trades, starting with the id ``from_id``. Weight 25."""

    @operation("GET /api/v3/aggTrades", ws="trades.aggregate", weight=4)
    async def agg_trades(
        self,
        *,
        symbol: str,
        from_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[AggTrade]:
        """Return up to 1,000 aggregate trades, by id or by time.

        Both ends are inclusive. Weight 4.
        """

    @operation("GET /api/v3/klines", ws="klines", weight=2)
    async def klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        time_zone: str | None = None,
        limit: int | None = None,
    ) -> list[Kline]:
        """Return up to 1,000 candles, oldest first.

        ``time_zone``, such as ``"+08:00"``, moves the edges of the candles but not the times given.
        Weight 2.
        """

    @operation("GET /api/v3/uiKlines", ws="uiKlines", weight=2)
    async def ui_klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        time_zone: str | None = None,
        limit: int | None = None,
    ) -> list[Kline]:
        """Like ``klines``, but adjusted by the exchange for drawing charts. Weight 2."""

    @operation("GET /api/v3/avgPrice", ws="avgPrice", weight=2)
    async def avg_price(self, *, symbol: str) -> AveragePrice:
        """Return the average price over the last few minutes. Weight 2."""

    @operation("GET /api/v3/referencePrice", ws="referencePrice", weight=2)
    async def reference_price(self, *, symbol: str) -> ReferencePrice:
        """Return the price that filters and execution rules measure from.

        A symbol that has never had one is refused with -2043. Weight 2.
        """

    @operation("GET /api/v3/referencePrice/calculation", ws="referencePrice.calculation", weight=2)
    async def reference_price_calculation(
        self, *, symbol: str, symbol_status: str | None = None
    ) -> ReferencePriceCalculation:
        """Return how the symbol's reference price is worked out.

        ``symbol_status`` is ``TRADING``, ``HALT`` or ``BREAK``. Weight 2.
        """
