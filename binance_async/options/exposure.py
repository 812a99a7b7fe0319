"""What halts and guards need to know about options. An order is worth its premium."""

from collections.abc import Collection

from binance_async.core.endpoint import Params
from binance_async.orders.exposure import Exposure, Listing, is_true


class OptionsExposure(Exposure):
    """``flatten`` leaves positions alone: there are no market orders, and books are thin."""

    name = "options"
    listings = (Listing(few=39),)

    @staticmethod
    def reduces(params: Params) -> bool:
        # A block order has no symbol of its own, and no such flag.
        return "symbol" in params and is_true(params.get("reduceOnly"))

    async def holdings(self, symbols: Collection[str]) -> dict[str, tuple[float, float]]:
        held = {each.symbol: float(each.position_amt) for each in await self.api.positions()}
        return {symbol: (amount, -amount) for symbol, amount in held.items()}

    async def price(self, symbol: str) -> float:
        return float((await self.market.mark_price(symbol=symbol)).mark_price)


EXPOSURES = (OptionsExposure,)
