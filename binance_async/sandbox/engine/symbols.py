"""What every listing has. Each product adds its own filters."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from ..arguments import Amount, check_name, misuse, to_amount, to_increment
from ..wire import Params
from .book import OPPOSITE

STP_MODES = ("NONE", "EXPIRE_TAKER", "EXPIRE_MAKER", "EXPIRE_BOTH")
STATUSES = ("TRADING", "HALT", "BREAK")
MAX_PRICE = Decimal(1_000_000)
_USUAL_QUOTES = ("USDT", "USDC", "FDUSD", "BTC", "ETH", "BNB", "EUR")


@dataclass(slots=True)
class Symbol:
    name: str
    base: str
    quote: str
    tick: Decimal
    step: Decimal
    min_notional: Decimal
    status: str = "TRADING"

    @classmethod
    def parse(
        cls,
        name: str,
        tick: Amount,
        step: Amount,
        min_notional: Amount,
        base: str | None = None,
        quote: str | None = None,
        status: str = "TRADING",
    ) -> Self:
        """Make one from what a test gave. Assets left out are read from the name."""
        for each in (name, base or name, quote or name):
            check_name(each, "a symbol or an asset")
        usual = next((asset for asset in _USUAL_QUOTES if name.endswith(asset)), None)
        quote = quote or (name.removeprefix(base) if base else usual)
        base = base or name.removesuffix(quote or name)
        if not base or not quote or name in (base, quote) or base == quote:
            misuse(f"cannot tell the two assets of {name!r}; give base= and quote=")
        if status not in STATUSES:
            misuse(f"status must be one of {STATUSES}, not {status!r}")
        sizes = to_increment(tick, "tick"), to_increment(step, "step")
        return cls(name, base, quote, *sizes, to_amount(min_notional, "min_notional"), status)

    def on_tick(self, price: Decimal) -> Decimal:
        if not 0 < price <= MAX_PRICE or price % self.tick:
            misuse(
                f"a price of {self.name} must be a multiple of {self.tick} "
                f"above 0 and up to {MAX_PRICE}, not {price}"
            )
        return price

    def value(self, quantity: Decimal, price: Decimal) -> Decimal:
        """Return what a quantity is worth, in the asset that pays for it."""
        return quantity * price

    def price_for(self, quantity: Decimal, value: Decimal) -> Decimal:
        """Return the price at which a quantity has that value."""
        return value / quantity


def read_side(params: Params, name: str = "side") -> str:
    return params.need_choice(name, OPPOSITE, (-1117, "Invalid side."))
