"""Spot symbols and their filters."""

from decimal import Decimal

from ..engine.symbols import MAX_PRICE, STP_MODES, Symbol
from ..meters import Limits
from ..wire import ZERO, Json, Refusal

ORDER_TYPES = (
    *("LIMIT", "LIMIT_MAKER", "MARKET"),
    *("STOP_LOSS", "STOP_LOSS_LIMIT", "TAKE_PROFIT", "TAKE_PROFIT_LIMIT"),
)
MAX_AMENDS = 10
COMMISSION = Decimal("0.001")
TRAILING_DELTAS = range(10, 2001)
DEFAULT_FUNDS = {
    "USDT": 100_000_000,
    "BTC": 1000,
    "ETH": 10_000,
    "BNB": 100_000,
    "币安人生": 10_000_000,
}

_MAX_NOTIONAL = Decimal(9_000_000)
_BAND = Decimal("0.2"), Decimal(5)


def filter_failure(name: str) -> Refusal:
    return Refusal(-1013, f"Filter failure: {name}")


class SpotSymbol(Symbol):
    @property
    def max_quantity(self) -> Decimal:
        return self.step * 900_000_000

    @property
    def max_market_quantity(self) -> Decimal:
        return self.step * 10_000_000

    def check_prices(
        self, side: str, price: Decimal, stop_price: Decimal, reference: Decimal
    ) -> None:
        """Apply the price filters. A price of 0 was not given."""
        for each in (price, stop_price):
            if each > MAX_PRICE or each % self.tick:
                raise filter_failure("PRICE_FILTER")
        if price and not reference * _BAND[0] <= price <= reference * _BAND[1]:
            raise filter_failure("PERCENT_PRICE_BY_SIDE")

    def check_size(self, quantity: Decimal, price: Decimal, reference: Decimal) -> None:
        """Apply the size filters. A market order has a price of 0."""
        if not self.step <= quantity <= self.max_quantity or quantity % self.step:
            raise filter_failure("LOT_SIZE")
        if not price and quantity > self.max_market_quantity:
            raise filter_failure("MARKET_LOT_SIZE")
        if quantity * (price or reference) < self.min_notional or quantity * price > _MAX_NOTIONAL:
            raise filter_failure("NOTIONAL")

    def filters(self, limits: Limits) -> list[Json]:
        least, most = TRAILING_DELTAS[0], TRAILING_DELTAS[-1]
        rules: dict[str, Json] = {
            "PRICE_FILTER": {"minPrice": self.tick, "maxPrice": MAX_PRICE, "tickSize": self.tick},
            "LOT_SIZE": {"minQty": self.step, "maxQty": self.max_quantity, "stepSize": self.step},
            "MARKET_LOT_SIZE": {
                "minQty": ZERO,
                "maxQty": self.max_market_quantity,
                "stepSize": ZERO,
            },
            "TRAILING_DELTA": {
                "minTrailingAboveDelta": least,
                "maxTrailingAboveDelta": most,
                "minTrailingBelowDelta": least,
                "maxTrailingBelowDelta": most,
            },
            "PERCENT_PRICE_BY_SIDE": {
                "bidMultiplierUp": _BAND[1],
                "bidMultiplierDown": _BAND[0],
                "askMultiplierUp": _BAND[1],
                "askMultiplierDown": _BAND[0],
                "avgPriceMins": 5,
            },
            "NOTIONAL": {
                "minNotional": self.min_notional,
                "applyMinToMarket": True,
                "maxNotional": _MAX_NOTIONAL,
                "applyMaxToMarket": False,
                "avgPriceMins": 5,
            },
            "MAX_NUM_ORDERS": {"maxNumOrders": limits.open_orders},
            "MAX_NUM_ORDER_LISTS": {"maxNumOrderLists": limits.open_order_lists},
            "MAX_NUM_ALGO_ORDERS": {"maxNumAlgoOrders": limits.open_stop_orders},
            "MAX_NUM_ORDER_AMENDS": {"maxNumOrderAmends": MAX_AMENDS},
        }
        return [{"filterType": name, **rule} for name, rule in rules.items()]

    def describe(self, limits: Limits, show_permissions: bool) -> Json:
        return {
            "symbol": self.name,
            "status": self.status,
            "baseAsset": self.base,
            "baseAssetPrecision": 8,
            "quoteAsset": self.quote,
            "quotePrecision": 8,
            "quoteAssetPrecision": 8,
            "baseCommissionPrecision": 8,
            "quoteCommissionPrecision": 8,
            "orderTypes": ORDER_TYPES,
            "icebergAllowed": False,
            "ocoAllowed": True,
            "otoAllowed": True,
            "opoAllowed": True,
            "quoteOrderQtyMarketAllowed": True,
            "allowTrailingStop": True,
            "cancelReplaceAllowed": True,
            "amendAllowed": True,
            "pegInstructionsAllowed": False,
            "isSpotTradingAllowed": True,
            "isMarginTradingAllowed": True,
            "filters": self.filters(limits),
            "permissions": [],
            "permissionSets": [["SPOT", "MARGIN"]] if show_permissions else [],
            "defaultSelfTradePreventionMode": "NONE",
            "allowedSelfTradePreventionModes": STP_MODES,
        }


def default_listings() -> list[tuple[SpotSymbol, Decimal]]:
    rows = (
        ("BTCUSDT", "0.01", "0.00001", "5", "50000"),
        ("ETHUSDT", "0.01", "0.0001", "5", "3000"),
        ("BNBUSDT", "0.01", "0.001", "5", "600"),
        ("ETHBTC", "0.00001", "0.0001", "0.0001", "0.06"),
        ("币安人生USDT", "0.0001", "0.1", "5", "0.2"),
    )
    return [
        (SpotSymbol.parse(name, tick, step, least), Decimal(price))
        for name, tick, step, least, price in rows
    ]
