"""Contracts: their arithmetic, and their filters, each with an error code of its own."""

from dataclasses import dataclass
from decimal import Decimal
from typing import ClassVar

from ..engine.symbols import MAX_PRICE, Symbol
from ..wire import ZERO, Json, Refusal, Time

PLAIN_TYPES = ("LIMIT", "MARKET")
ALGO_TYPES = ("STOP", "STOP_MARKET", "TAKE_PROFIT", "TAKE_PROFIT_MARKET", "TRAILING_STOP_MARKET")
MAX_LEVERAGE = 125
MAX_POSITION = Decimal(1_000_000_000)  # One bracket serves every size.
MAINTENANCE = Decimal("0.004")

_UP, _DOWN = Decimal("1.15"), Decimal("0.85")
_MOST_STEPS, _MOST_MARKET_STEPS = 10_000_000, 1_000_000


def _places(size: Decimal) -> int:
    return len(f"{size:f}".partition(".")[2].rstrip("0"))


@dataclass(slots=True)
class Contract(Symbol):
    """A linear contract: its quantity is in the base asset, and its money in the quote asset.

    All arithmetic follows from ``value``, ``price_for`` and ``value_sign``, so a contract of
    another kind overrides those and ``margin_asset``. An ``amount`` is negative when short.
    """

    value_sign: ClassVar[int] = 1  # -1 if a position's value falls as the price rises.
    stream_type: ClassVar[int] = 1  # The ``st`` of its market events.
    times_in_force: ClassVar[tuple[str, ...]] = ("GTC", "IOC", "FOK", "GTX", "GTD")
    mark: Decimal = ZERO

    @property
    def margin_asset(self) -> str:
        return self.quote

    @property
    def pair(self) -> str:
        return self.name.partition("_")[0]

    def worth(self, quantity: Decimal, value: Decimal) -> Json:
        """Return the two amounts of a fill, in the base asset and in the quote asset."""
        return {"baseQty": quantity, "quoteQty": value}

    def profit(self, amount: Decimal, entry: Decimal, price: Decimal) -> Decimal:
        return amount and (self.value(amount, price) - self.value(amount, entry)) * self.value_sign

    def break_even(self, amount: Decimal, entry: Decimal, fees: Decimal) -> Decimal:
        return amount and self.price_for(amount, self.value(amount, entry) + fees * self.value_sign)

    def liquidation_price(self, amount: Decimal, entry: Decimal, backing: Decimal) -> Decimal:
        """Return where ``backing`` plus the profit falls to the maintenance margin, or 0."""
        value = self.value(amount, entry) * self.value_sign - backing
        value /= self.value_sign - MAINTENANCE.copy_sign(amount)
        return self.price_for(amount, value) if value * amount > 0 else ZERO

    def prices(self) -> tuple[Decimal, Decimal]:
        """Return the least and the most that a price may be."""
        return self.tick, MAX_PRICE

    def band(self) -> tuple[Decimal, Decimal]:
        """Return the same as multiples of the mark price."""
        return _DOWN, _UP

    def quantities(self, at_market: bool) -> tuple[Decimal, Decimal]:
        return self.step, self.step * (_MOST_MARKET_STEPS if at_market else _MOST_STEPS)

    def check_price(self, price: Decimal) -> None:
        least, most = self.prices()
        if price < least:
            raise Refusal(-4013, "Price less than min price.")
        if price > most:
            raise Refusal(-4002, "Price greater than max price.")
        if price % self.tick:
            raise Refusal(-4014, "Price not increased by tick size.")

    def check_band(self, side: str, price: Decimal) -> None:
        down, up = self.band()
        if side == "BUY" and price > self.mark * up:
            raise Refusal(-4016, f"Limit price can't be higher than {self.mark * up:f}.")
        if side == "SELL" and price < self.mark * down:
            raise Refusal(-4024, f"Limit price can't be lower than {self.mark * down:f}.")

    def check_quantity(self, quantity: Decimal, at_market: bool) -> None:
        if not quantity:
            raise Refusal(-4003, "Quantity less than or equal to zero.")
        if _places(quantity) > _places(self.step):
            raise Refusal(-1111, "Precision is over the maximum defined for this asset.")
        least, most = self.quantities(at_market)
        if quantity < least:
            raise Refusal(-4004, "Quantity less than min quantity.")
        if quantity > most:
            raise Refusal(-4005, "Quantity greater than max quantity.")
        if quantity % self.step:
            raise Refusal(-4023, "Quantity not increased by step size.")

    def check_notional(self, notional: Decimal) -> None:
        if notional < self.min_notional:
            raise Refusal(
                -4164,
                f"Order's notional must be no smaller than {self.min_notional:f} "
                "(unless you choose reduce only).",
            )

    def describe(self, open_orders: int) -> Json:
        step = self.step
        rules: dict[str, Json] = {
            "PRICE_FILTER": {"minPrice": self.tick, "maxPrice": MAX_PRICE, "tickSize": self.tick},
            "LOT_SIZE": {"minQty": step, "maxQty": step * _MOST_STEPS, "stepSize": step},
            "MARKET_LOT_SIZE": {
                "minQty": step,
                "maxQty": step * _MOST_MARKET_STEPS,
                "stepSize": step,
            },
            "MAX_NUM_ORDERS": {"limit": open_orders},
            "MIN_NOTIONAL": {"notional": self.min_notional},
            "PERCENT_PRICE": {
                "multiplierUp": _UP,
                "multiplierDown": _DOWN,
                "multiplierDecimal": "4",
            },
        }
        return {
            "symbol": self.name,
            "pair": self.pair,
            "contractType": "PERPETUAL",
            "deliveryDate": Time(4133404800000),
            "onboardDate": Time(1569398400000),
            "status": self.status,
            "maintMarginPercent": "2.5000",
            "requiredMarginPercent": "5.0000",
            "baseAsset": self.base,
            "quoteAsset": self.quote,
            "marginAsset": self.margin_asset,
            "pricePrecision": _places(self.tick),
            "quantityPrecision": _places(step),
            "baseAssetPrecision": 8,
            "quotePrecision": 8,
            "underlyingType": "COIN",
            "underlyingSubType": [],
            "settlePlan": 0,
            "triggerProtect": "0.0500",
            "liquidationFee": "0.012500",
            "marketTakeBound": "0.05",
            "filters": [{"filterType": name, **rule} for name, rule in rules.items()],
            "orderTypes": PLAIN_TYPES + ALGO_TYPES,
            "timeInForce": self.times_in_force,
        }
