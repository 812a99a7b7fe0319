"""COIN-M's contracts, book, trades and prices."""

from typing import overload

from binance_async.coinm.models import (
    BookTicker,
    Depth,
    ExchangeInfo,
    MarkPrice,
    PriceTicker,
    Ticker,
    Trade,
)
from binance_async.core.endpoint import API_KEY
from binance_async.core.numbers import Time
from binance_async.core.operations import operation, variant
from binance_async.futures import market as futures
from binance_async.futures.market_models import FundingRate


class MarketMethods(futures.MarketMethods):
    klines = variant(
        futures.MarketMethods.klines,
        doc="""Return up to 1,500 candles, oldest first, from a span of 200 days at most.

        A span that holds more gives its newest. ``volume`` counts contracts, and ``quote_volume``
        is in the coin. Weight 1 for a ``limit`` below 100, 2 below 500, 5 up to 1,000 (the default
        is 500), and 10 above.
        """,
    )
    funding_info = variant(
        futures.MarketMethods.funding_info,
        weight=1,
        caps=(),
        doc="Return the symbols whose funding cap, floor or interval is unusual. Weight 1.",
    )
    index_constituents = variant(
        futures.MarketMethods.index_constituents,
        weight=1,
        doc="Return the exchanges' prices that make up the index of a pair. Weight 1.",
    )

    @operation("GET /dapi/v1/exchangeInfo")
    async def exchange_info(self) -> ExchangeInfo:
        """Return the rate limits, and every contract with its size and filters. Weight 1."""

    @operation("GET /dapi/v1/depth", weight=futures.depth_weight)
    async def depth(self, *, symbol: str, limit: int | None = None) -> Depth:
        """Return a snapshot of the book.

        ``limit`` is 5, 10, 20, 50, 100, 500 (the default) or 1000. Weight 2 up to 50 levels, 5 for
        100, 10 for 500 and 20 for 1,000.
        """

    @operation("GET /dapi/v1/trades", weight=5)
    async def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade]:  # type: ignore[override]
        """Return the latest trades, up to 1,000. Weight 5."""

    @operation("GET /dapi/v1/historicalTrades", security=API_KEY, weight=200)
    async def historical_trades(  # type: ignore[override]
        self, *, symbol: str, limit: int | None = None, from_id: int | None = None
    ) -> list[Trade]:
        """Return up to 500 trades of the last month, from ``from_id``.

        Needs an API key. Weight 200.
        """

    @operation("GET /dapi/v1/fundingRate")
    async def funding_rates(
        self,
        *,
        symbol: str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[FundingRate]:
        """Return up to 1,000 past funding rates of a perpetual, oldest first. Weight 1."""

    @overload
    async def ticker_24hr(self, *, symbol: str) -> Ticker: ...

    @overload
    async def ticker_24hr(
        self, *, symbol: None = None, pair: str | None = None
    ) -> list[Ticker]: ...

    @operation("GET /dapi/v1/ticker/24hr", weight=lambda params: 1 if "symbol" in params else 40)
    async def ticker_24hr(
        self, *, symbol: str | None = None, pair: str | None = None
    ) -> Ticker | list[Ticker]:
        """Return statistics of the last 24 hours: one for ``symbol``, otherwise a list.

        Weight 1 with ``symbol``, 40 without.
        """

    @overload
    async def ticker_price(self, *, symbol: str) -> PriceTicker: ...

    @overload
    async def ticker_price(
        self, *, symbol: None = None, pair: str | None = None
    ) -> list[PriceTicker]: ...

    @operation("GET /dapi/v1/ticker/price", weight=lambda params: 1 if "symbol" in params else 2)
    async def ticker_price(
        self, *, symbol: str | None = None, pair: str | None = None
    ) -> PriceTicker | list[PriceTicker]:
        """Return the last price: one for ``symbol``, otherwise a list.

        Weight 1 with ``symbol``, 2 without.
        """

    @overload
    async def book_ticker(self, *, symbol: str) -> BookTicker: ...

    @overload
    async def book_ticker(
        self, *, symbol: None = None, pair: str | None = None
    ) -> list[BookTicker]: ...

    @operation(
        "GET /dapi/v1/ticker/bookTicker", weight=lambda params: 2 if "symbol" in params else 5
    )
    async def book_ticker(
        self, *, symbol: str | None = None, pair: str | None = None
    ) -> BookTicker | list[BookTicker]:
        """Return the best bid and ask: one for ``symbol``, otherwise a list.

        Weight 2 with ``symbol``, 5 without.
        """

    @overload
    async def mark_price(self, *, symbol: str) -> MarkPrice: ...

    @overload
    async def mark_price(
        self, *, symbol: None = None, pair: str | None = None
    ) -> list[MarkPrice]: ...

    @operation("GET /dapi/v1/premiumIndex", weight=10)
    async def mark_price(
        self, *, symbol: str | None = None, pair: str | None = None
    ) -> MarkPrice | list[MarkPrice]:
        """Return the mark price and funding rate: one for ``symbol``, otherwise a list.

        Weight 10.
        """
