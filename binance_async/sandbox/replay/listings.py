"""Symbols that show and apply the rules that were recorded for them."""

from decimal import Decimal
from typing import Any

from ..futures.contracts import Contract
from ..meters import Limits
from ..spot.symbols import SpotSymbol, filter_failure
from ..wire import ZERO, Json


class _Filters:
    def __init__(self, row: Json) -> None:
        self._filters = {each["filterType"]: each for each in row["filters"]}
        self.tick = self.get("PRICE_FILTER", "tickSize") or Decimal("1E-8")
        self.step = self.get("LOT_SIZE", "stepSize") or Decimal("1E-8")

    def get(self, name: str, key: str) -> Decimal:
        """A bound of 0 is none, as on the exchange."""
        return Decimal(str(self._filters.get(name, {}).get(key, 0)))

    def span(
        self, name: str, low: str, high: str, least: Decimal = ZERO
    ) -> tuple[Decimal, Decimal]:
        return self.get(name, low) or least, self.get(name, high) or Decimal("Infinity")

    def check(self, value: Decimal, name: str, low: str, high: str) -> None:
        least, most = self.span(name, low, high)
        if not least <= value <= most:
            raise filter_failure(name)


def _fields(row: Json, filters: _Filters, least: Decimal) -> tuple[Any, ...]:
    names = row["symbol"], row["baseAsset"], row["quoteAsset"]
    return *names, filters.tick, filters.step, least, row["status"]


class RecordedSymbol(SpotSymbol):
    def __init__(self, row: Json) -> None:
        self._row, self._filters = row, _Filters(row)
        least = max(self._filters.get(name, "minNotional") for name in ("NOTIONAL", "MIN_NOTIONAL"))
        super().__init__(*_fields(row, self._filters, least))

    def describe(self, limits: Limits, show_permissions: bool) -> Json:
        return self._row

    def check_prices(
        self, side: str, price: Decimal, stop_price: Decimal, reference: Decimal
    ) -> None:
        check = self._filters.check
        for each in filter(None, (price, stop_price)):
            if each % self.tick:
                raise filter_failure("PRICE_FILTER")
            check(each, "PRICE_FILTER", "minPrice", "maxPrice")
        if price:
            key = "bidMultiplier" if side == "BUY" else "askMultiplier"
            check(price / reference, "PERCENT_PRICE", "multiplierDown", "multiplierUp")
            check(price / reference, "PERCENT_PRICE_BY_SIDE", f"{key}Down", f"{key}Up")

    def check_size(self, quantity: Decimal, price: Decimal, reference: Decimal) -> None:
        check = self._filters.check
        if not quantity or quantity % self.step:
            raise filter_failure("LOT_SIZE")
        check(quantity, "LOT_SIZE", "minQty", "maxQty")
        if not price:
            check(quantity, "MARKET_LOT_SIZE", "minQty", "maxQty")
        for name in ("NOTIONAL", "MIN_NOTIONAL"):
            check(
                quantity * (price or reference), name, "minNotional", "maxNotional" if price else ""
            )


class RecordedContract(Contract):
    def __init__(self, row: Json) -> None:
        self._row, self._filters = row, _Filters(row)
        least = self._filters.get("MIN_NOTIONAL", "notional")
        super().__init__(*_fields(row, self._filters, least))

    def describe(self, open_orders: int) -> Json:
        return self._row

    def prices(self) -> tuple[Decimal, Decimal]:
        return self._filters.span("PRICE_FILTER", "minPrice", "maxPrice", self.tick)

    def band(self) -> tuple[Decimal, Decimal]:
        return self._filters.span("PERCENT_PRICE", "multiplierDown", "multiplierUp")

    def quantities(self, at_market: bool) -> tuple[Decimal, Decimal]:
        name = "MARKET_LOT_SIZE" if at_market else "LOT_SIZE"
        return self._filters.span(name, "minQty", "maxQty", self.step)
