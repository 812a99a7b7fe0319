"""What can be traded and borrowed on margin, and on what terms. All of it needs an API key."""

from binance_async.core.endpoint import API_KEY, SIGNED
from binance_async.core.operations import operation
from binance_async.margin.models import (
    AssetInfo,
    CollateralRatio,
    CrossMarginTerms,
    Delisting,
    IsolatedMarginTerms,
    IsolatedTier,
    LimitPricePairs,
    LiquidationRatio,
    Listing,
    PairInfo,
    PriceIndex,
    RestrictedAssets,
)
from binance_async.session.api import Api


class MarketMethods(Api):
    @operation("GET /sapi/v1/margin/allAssets", security=API_KEY)
    async def assets(self, *, asset: str | None = None) -> list[AssetInfo]:
        """Return the assets of cross margin. Weight 1."""

    @operation("GET /sapi/v1/margin/allPairs", security=API_KEY)
    async def pairs(self, *, symbol: str | None = None) -> list[PairInfo]:
        """Return the symbols of cross margin. Weight 1."""

    @operation("GET /sapi/v1/margin/isolated/allPairs", security=API_KEY, weight=10)
    async def isolated_pairs(self, *, symbol: str | None = None) -> list[PairInfo]:
        """Return the symbols of isolated margin. Weight 10."""

    @operation("GET /sapi/v1/margin/priceIndex", security=API_KEY, weight=10)
    async def price_index(self, *, symbol: str) -> PriceIndex:
        """Return the price by which margin levels are worked out. Weight 10."""

    @operation("GET /sapi/v1/margin/crossMarginCollateralRatio", security=API_KEY, weight=100)
    async def collateral_ratios(self) -> list[CollateralRatio]:
        """Return how much of each asset's value counts as collateral. Weight 100."""

    @operation(
        "GET /sapi/v1/margin/crossMarginData",
        security=SIGNED,
        weight=lambda params: 1 if "coin" in params else 5,
    )
    async def cross_margin_terms(
        self, *, vip_level: int | None = None, coin: str | None = None
    ) -> list[CrossMarginTerms]:
        """Return interest rates and borrowing limits of cross margin.

        Weight 1 with ``coin``, 5 without.
        """

    @operation(
        "GET /sapi/v1/margin/isolatedMarginData",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 10,
    )
    async def isolated_margin_terms(
        self, *, vip_level: int | None = None, symbol: str | None = None
    ) -> list[IsolatedMarginTerms]:
        """Return interest rates and borrowing limits of isolated margin.

        Weight 1 with ``symbol``, 10 without.
        """

    @operation("GET /sapi/v1/margin/isolatedMarginTier", security=SIGNED)
    async def isolated_tiers(self, *, symbol: str, tier: int | None = None) -> list[IsolatedTier]:
        """Return an isolated symbol's leverage and risk ratios by size. Weight 1."""

    @operation("GET /sapi/v1/margin/risk-based-liquidation-ratio", security=API_KEY)
    async def liquidation_ratios(self) -> list[LiquidationRatio]:
        """Return the risk-based liquidation ratio of each asset. Weight 1."""

    @operation("GET /sapi/v1/margin/limit-price-pairs", security=API_KEY)
    async def limit_price_pairs(self) -> LimitPricePairs:
        """Return the symbols whose order prices must stay near the index. Weight 1."""

    @operation("GET /sapi/v1/margin/restricted-asset", security=API_KEY)
    async def restricted_assets(self) -> RestrictedAssets:
        """Return the assets closed to new longs or to more collateral. Weight 1."""

    @operation("GET /sapi/v1/margin/list-schedule", security=API_KEY, weight=100)
    async def list_schedule(self) -> list[Listing]:
        """Return what is about to be listed on margin. Weight 100."""

    @operation("GET /sapi/v1/margin/delist-schedule", security=API_KEY, weight=100)
    async def delist_schedule(self) -> list[Delisting]:
        """Return what is about to be delisted from margin. Weight 100."""
