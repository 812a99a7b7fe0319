"""What halts and guards need to know about options. An order is worth its premium."""

from collections.abc import Collection, Mapping
from math import inf

from binance_async.core.endpoint import Params
from binance_async.core.errors import ApiError, RateLimited
from binance_async.orders.exposure import Exposure, Listing, OpenOrder, is_true

_ENDED = ("ACCEPTED", "FILLED", "CANCELLED", "CANCELED", "EXPIRED", "REJECTED")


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


class BlockExposure(Exposure):
    """Block orders that have been offered, and that the other party can still accept."""

    name = "options.blocks"
    api_name = "options"
    is_noted_apart = True
    has_symbols = False
    listings = (
        Listing("block_orders", "cancel_block_order", None, ("block_trade_settlement_key",), -1),
    )

    @staticmethod
    def shuts_out(error: Exception | None) -> bool:
        # Few accounts may trade blocks, and how the others are refused is not documented.
        return isinstance(error, ApiError) and not isinstance(error, RateLimited)

    async def _list(self, listing: Listing, where: Mapping[str, str]) -> list[OpenOrder]:
        orders, now = await super()._list(listing, where), self.api._session.clock.now()
        return [
            each
            for each in orders  # The list has the ended ones too.
            if each.order.raw.get("status") not in _ENDED
            if float(each.order.raw.get("expireTime", inf)) > now
        ]

    async def cancel(self, order: OpenOrder) -> None:
        key = order.order.block_trade_settlement_key
        await self.api.cancel_block_order(block_order_matching_key=key)


EXPOSURES = (OptionsExposure, BlockExposure)
