"""What halts and guards need to know about any futures account."""

from collections.abc import Collection
from decimal import Decimal
from typing import Any, ClassVar

from binance_async.core.endpoint import Params
from binance_async.core.errors import BinanceError
from binance_async.core.numbers import EXACT
from binance_async.orders.exposure import Exposure, Listing, Pricing, is_true

ALGO_LISTING = Listing(
    "open_algo_orders", "cancel_algo_order", "cancel_all_algo_orders", ("algo_id",), few=20
)
# In hedge mode the exchange treats these as reduce-only, and forbids the flag.
_CLOSING = {("SELL", "LONG"), ("BUY", "SHORT")}


class FuturesExposure(Exposure):
    listings: ClassVar[tuple[Listing, ...]] = (Listing(few=20), ALGO_LISTING)

    @staticmethod
    def reduces(params: Params) -> bool:
        if "reduceOnly" in params and is_true(params["reduceOnly"]):
            return True
        if "closePosition" in params and is_true(params["closePosition"]):
            # With a quantity, it would be an ordinary order wherever the flag is ignored.
            return not str(params.get("quantity", "")).strip("0.")
        return (
            "positionSide" in params
            and (str(params.get("side")).upper(), str(params["positionSide"]).upper()) in _CLOSING
        )

    async def open_positions(self) -> list[Any]:
        return [position for position in await self.api.positions() if position.position_amt]

    async def close_position(self, position: Any) -> None:
        hedged = position.position_side != "BOTH"
        left = position.position_amt.copy_abs()
        most = await self._largest_market_order(position.symbol) or left
        while left > 0:
            await self.api.place_order(
                symbol=position.symbol,
                side="SELL" if position.position_amt > 0 else "BUY",
                type="MARKET",
                quantity=min(left, most),
                position_side=position.position_side if hedged else None,
                reduce_only=None if hedged else True,
                new_order_resp_type="RESULT",
            )
            left = EXACT.subtract(left, most)

    async def _largest_market_order(self, symbol: str) -> Decimal | None:
        try:
            limits = (await self.market.rules(symbol)).filters.get("MARKET_LOT_SIZE")
        except BinanceError:
            return None  # Most positions fit in one order, so it is worth trying.
        return Decimal(limits["maxQty"]) if limits else None

    async def holdings(self, symbols: Collection[str]) -> dict[str, tuple[float, float]]:
        held: dict[str, tuple[float, float]] = {}
        for position in await self.open_positions():
            amount, (long, short) = float(position.position_amt), held.get(position.symbol, (0, 0))
            held[position.symbol] = (
                long if position.position_side == "SHORT" else amount,
                short if position.position_side == "LONG" else -amount,
            )
        return held

    async def price(self, symbol: str) -> float:
        return float((await self.market.mark_price(symbol=symbol)).mark_price)

    async def pricing(self, symbol: str) -> Pricing:
        rules = await self.market.rules(symbol)
        if rules.contract_size is None:
            return Pricing(rules.raw["quoteAsset"])
        return Pricing(rules.raw["quoteAsset"], float(rules.contract_size), by_price=False)
