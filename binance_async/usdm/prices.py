"""USD-M tickers, mark prices, funding and indexes."""

from typing import overload

from binance_async.core.endpoint import Cap
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.reply_models import BookTicker, PriceTicker, Ticker
from binance_async.futures.market_models import (
    FundingRate,
    MarkPrice,
)
from binance_async.session.api import Api
from binance_async.usdm.market_models import AssetIndex, CompositeIndex, DeliveryPrice


class PriceMethods(Api):
    @overload
    async def ticker_24hr(self, *, symbol: str) -> Ticker: ...

    @overload
    async def ticker_24hr(self, *, symbol: None = None) -> list[Ticker]: ...

    @operation("GET /fapi/v1/ticker/24hr", weight=lambda params: 1 if "symbol" in params else 40)
    async def ticker_24hr(self, *, symbol: str | None = None) -> Ticker | list[Ticker]:
        """Return statistics of the last 24 hours: one ticker for ``symbol``, otherwise a list.

        Weight 1 with ``symbol``, 40 without.
        """

    @overload
    async def ticker_price(self, *, symbol: str) -> PriceTicker: ...

    @overload
    async def ticker_price(self, *, symbol: None = None) -> list[PriceTicker]: ...

    @operation(
        "GET /fapi/v2/ticker/price",
        ws="ticker.price",
        weight=lambda params: 1 if "symbol" in params else 2,
        trust_used_weight=False,
    )
    async def ticker_price(self, *, symbol: str | None = None) -> PriceTicker | list[PriceTicker]:
        """Return the last price: one for ``symbol``, otherwise a list.

        Weight 1 with ``symbol``, 2 without.
        """

    @overload
    async def ticker_price_v1(self, *, symbol: str) -> PriceTicker: ...

    @overload
    async def ticker_price_v1(self, *, symbol: None = None) -> list[PriceTicker]: ...

    @operation("GET /fapi/v1/ticker/price", weight=lambda params: 1 if "symbol" in params else 2)
    async def ticker_price_v1(
        self, *, symbol: str | None = None
    ) -> PriceTicker | list[PriceTicker]:
        """Return the last price.

        Deprecated by the exchange: use ``ticker_price``. Weight 1 with ``symbol``, 2 without.
        """

    @overload
    async def book_ticker(self, *, symbol: str) -> BookTicker: ...

    @overload
    async def book_ticker(self, *, symbol: None = None) -> list[BookTicker]: ...

    @operation(
        "GET /fapi/v1/ticker/bookTicker",
        ws="ticker.book",
        weight=lambda params: 2 if "symbol" in params else 5,
        trust_used_weight=False,
    )
    async def book_ticker(self, *, symbol: str | None = None) -> BookTicker | list[BookTicker]:
        """Return the best bid and ask: one for ``symbol``, otherwise a list.

        Weight 2 with ``symbol``, 5 without.
        """

    @overload
    async def mark_price(self, *, symbol: str) -> MarkPrice: ...

    @overload
    async def mark_price(self, *, symbol: None = None) -> list[MarkPrice]: ...

    @operation("GET /fapi/v1/premiumIndex", weight=lambda params: 1 if "symbol" in params else 10)
    async def mark_price(self, *, symbol: str | None = None) -> MarkPrice | list[MarkPrice]:
        """Return the mark price and funding rate: one for ``symbol``, otherwise a list.

        Weight 1 with ``symbol``, 10 without.
        """

    @operation("GET /fapi/v1/fundingRate", weight=0, caps=(Cap(500, 300, bucket="funding"),))
    async def funding_rates(
        self,
        *,
        symbol: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[FundingRate]:
        """Return up to 1,000 past funding rates, oldest first.

        Shares 500 requests in five minutes with ``funding_info``. It costs no weight.
        """

    @overload
    async def asset_index(self, *, symbol: str) -> AssetIndex: ...

    @overload
    async def asset_index(self, *, symbol: None = None) -> list[AssetIndex]: ...

    @operation("GET /fapi/v1/assetIndex", weight=lambda params: 1 if "symbol" in params else 10)
    async def asset_index(self, *, symbol: str | None = None) -> AssetIndex | list[AssetIndex]:
        """Return margin rates of assets: one for a ``symbol`` such as ``ADAUSD``, otherwise a list.

        Weight 1 with ``symbol``, 10 without.
        """

    @operation("GET /fapi/v1/indexInfo")
    async def composite_indexes(self, *, symbol: str | None = None) -> list[CompositeIndex]:
        """Return the assets in composite index symbols. Weight 1."""

    @operation("GET /futures/data/delivery-price", weight=0)
    async def delivery_prices(self, *, pair: str) -> list[DeliveryPrice]:
        """Return the prices at which a pair's quarterly contracts settled. It costs no weight."""
