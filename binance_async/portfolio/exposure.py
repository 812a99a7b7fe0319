"""What halts and guards need to know about the three parts of portfolio margin."""

from collections.abc import Collection, Mapping

from binance_async.core.errors import ApiError
from binance_async.futures.exposure import FuturesExposure
from binance_async.orders.exposure import Exposure, Listing, OpenOrder
from binance_async.portfolio.account import PortfolioApi

_CONDITIONAL = Listing(
    "open_conditional_orders",
    "cancel_conditional_order",
    "cancel_all_conditional_orders",
    ("symbol", "strategy_id"),
    few=20,
)
_MOVED_TO_ALGO = -4120


class UmExposure(FuturesExposure):
    name = "portfolio.um"
    market_name = "usdm"


class CmExposure(FuturesExposure):
    name = "portfolio.cm"
    market_name = "coinm"
    listings = (*FuturesExposure.listings, _CONDITIONAL)

    async def _list(self, listing: Listing, where: Mapping[str, str]) -> list[OpenOrder]:
        """Which of its two kinds of stop the exchange serves is unconfirmed, so both are asked."""
        try:
            return await super()._list(listing, where)
        except ApiError as error:
            is_absent = error.status == 404 or error.code == _MOVED_TO_ALGO
            if is_absent and listing is not self.listings[0]:
                return []
            raise


class MarginExposure(Exposure):
    """A position is the margin wallet's base asset, less its debt."""

    name = "portfolio.margin"
    market_name = "spot"
    listings = (Listing(few=100),)  # A list of all is charged for every symbol that trades.

    async def holdings(self, symbols: Collection[str]) -> dict[str, tuple[float, float]]:
        bases = {each: (await self.market.rules(each)).raw["baseAsset"] for each in symbols}
        held = {
            row.asset: float(
                row.cross_margin_asset - row.cross_margin_borrowed - row.cross_margin_interest
            )
            for row in await self.api._view(PortfolioApi, "portfolio").balances()
        }
        return {symbol: (held[base], -held[base]) for symbol, base in bases.items() if base in held}


EXPOSURES = (UmExposure, CmExposure, MarginExposure)
