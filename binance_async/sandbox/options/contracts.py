"""An option's listing."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from typing import Self

from ..arguments import Amount, misuse, to_increment
from ..engine.symbols import MAX_PRICE, Symbol
from ..wire import ZERO, Json, Refusal

ASSET = "USDT"
SHORT_MARGIN = Decimal("0.1")  # Of the strike, for each contract written.
GREEKS = ("delta", "gamma", "theta", "vega")
_MAX_QUANTITY = Decimal(10_000)
_NAME = re.compile(r"([A-Z0-9]+)-([0-9]{6})-([0-9]+(?:\.[0-9]+)?)-([CP])")


@dataclass(slots=True, kw_only=True)
class Option(Symbol):
    """``greeks`` are of one contract. They are whatever a test sets, and come from no model."""

    strike: Decimal
    expiry: int
    side: str
    greeks: dict[str, Decimal]

    @classmethod
    def named(cls, name: str, tick: Amount, step: Amount) -> Self:
        wrong = f"an option is named like 'BTC-351228-50000-C', not {name!r}"
        match = _NAME.fullmatch(name) if isinstance(name, str) else None
        base, day, strike, letter = match.groups() if match else misuse(wrong)
        try:
            expiry = datetime.strptime(f"20{day}08", "%Y%m%d%H").replace(tzinfo=UTC)
        except ValueError:
            misuse(wrong)
        sizes = to_increment(tick, "tick"), to_increment(step, "step")
        side, delta = ("CALL", "0.5") if letter == "C" else ("PUT", "-0.5")
        return cls(
            *(name, base, ASSET, *sizes, ZERO),
            strike=Decimal(strike),
            expiry=int(expiry.timestamp()) * 1000,
            side=side,
            greeks=dict.fromkeys(GREEKS, ZERO) | {"delta": Decimal(delta)},
        )

    @property
    def underlying(self) -> str:
        return self.base + self.quote

    def check(self, price: Decimal, quantity: Decimal) -> None:
        if not price or price > MAX_PRICE or price % self.tick:
            raise Refusal(-4014, "Price not increased by tick size.")
        if not quantity or quantity > _MAX_QUANTITY or quantity % self.step:
            raise Refusal(-4023, "Qty not increased by step size.")

    def labels(self) -> Json:
        """What orders, trades and positions all say of their contract."""
        return {
            "symbol": self.name,
            "optionSide": self.side,
            "quoteAsset": self.quote,
            "priceScale": _places(self.tick),
            "quantityScale": _places(self.step),
        }

    def describe(self) -> Json:
        prices = {"minPrice": self.tick, "maxPrice": MAX_PRICE, "tickSize": self.tick}
        sizes = {"minQty": self.step, "maxQty": _MAX_QUANTITY}
        margins = "initialMargin maintenanceMargin minInitialMargin minMaintenanceMargin"
        entry = self.labels()
        return {
            "side": entry.pop("optionSide"),
            **entry,
            **sizes,
            **dict.fromkeys(margins.split(), SHORT_MARGIN),
            "status": self.status,
            "underlying": self.underlying,
            "strikePrice": self.strike,
            "expiryDate": self.expiry,
            "unit": 1,
            "liquidationFeeRate": ZERO,
            "contractType": "CRYPTO_OPTIONS",
            "underlyingType": "CRYPTO",
            "nakedSell": True,
            "filters": [
                {"filterType": "PRICE_FILTER", **prices},
                {"filterType": "LOT_SIZE", **sizes, "stepSize": self.step},
            ],
        }


def _places(increment: Decimal) -> int:
    return len(f"{increment.normalize():f}".partition(".")[2])
