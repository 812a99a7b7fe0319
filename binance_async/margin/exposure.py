"""What halts and guards need to know about margin. A position is the base asset, less its debt."""

from collections.abc import Collection
from math import inf
from types import MappingProxyType
from typing import Any

from binance_async.core.endpoint import Params
from binance_async.core.errors import ApiError
from binance_async.orders.exposure import Exposure, Listing, OpenOrder, is_true


class CrossExposure(Exposure):
    name = "margin"
    market_name = "spot"
    no_account = (-3003,)

    @staticmethod
    def owns(params: Params) -> bool:
        return not is_true(params.get("isIsolated"))

    async def holdings(self, symbols: Collection[str]) -> dict[str, tuple[float, float]]:
        bases = {each: (await self.market.rules(each)).raw["baseAsset"] for each in symbols}
        held = {row.asset: float(row.net_asset) for row in (await self.api.account()).user_assets}
        return {symbol: (held[base], -held[base]) for symbol, base in bases.items() if base in held}


class IsolatedExposure(Exposure):
    name = "margin"
    market_name = "spot"
    listings = (Listing(few=inf),)  # The exchange lists one symbol at a time.
    scope = MappingProxyType({"is_isolated": True})
    no_account = (-3003, -11001)

    @staticmethod
    def owns(params: Params) -> bool:
        return is_true(params.get("isIsolated"))

    async def open_orders(self, symbols: Collection[str] | None) -> list[OpenOrder]:
        if symbols is None:
            symbols = [account.symbol for account in await self._accounts()]
        return await super().open_orders(symbols)

    async def holdings(self, symbols: Collection[str]) -> dict[str, tuple[float, float]]:
        held = {each.symbol: float(each.base_asset.net_asset) for each in await self._accounts()}
        return {symbol: (amount, -amount) for symbol, amount in held.items()}

    async def _accounts(self) -> list[Any]:
        try:
            return list((await self.api.isolated_accounts()).assets)
        except ApiError as error:
            if error.code in self.no_account:
                return []
            raise


EXPOSURES = (CrossExposure, IsolatedExposure)
