"""What halts and guards need to know about spot."""

from collections.abc import Collection

from binance_async.core.endpoint import Params
from binance_async.orders.exposure import Exposure
from binance_async.orders.recovery import Amendment, Recovery


class SpotExposure(Exposure):
    """A position is the balance of the base asset, as in the exchange's own position filter."""

    name = "spot"
    can_be_short = False

    @classmethod
    def only_reduces(cls, kind: Recovery, params: Params) -> bool:
        return isinstance(kind, Amendment)  # It can only lower the quantity.

    async def holdings(self, symbols: Collection[str]) -> dict[str, tuple[float, float]]:
        bases = {each: (await self.market.rules(each)).raw["baseAsset"] for each in symbols}
        balances = (await self.api.account(omit_zero_balances=True)).balances
        held = {row.asset: float(row.free) + float(row.locked) for row in balances}
        return {symbol: (held[base], -held[base]) for symbol, base in bases.items() if base in held}


EXPOSURES = (SpotExposure,)
