"""Inverse contracts: each is worth a fixed number of dollars, and is paid for in the coin."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from decimal import Decimal
from typing import ClassVar, Self

from ..arguments import Amount, misuse, to_increment
from ..futures.contracts import Contract
from ..wire import ZERO, Json, Time

_NAME = re.compile(r"([A-Z0-9]+)USD_(PERP|\d\d(0[1-9]|1[0-2])\d\d)")


@dataclass(slots=True)
class InverseContract(Contract):
    value_sign: ClassVar[int] = -1
    stream_type: ClassVar[int] = 2
    times_in_force: ClassVar[tuple[str, ...]] = ("GTC", "IOC", "FOK", "GTX")
    size: int = 10

    @classmethod
    def named(cls, name: str, tick: Amount, size: int) -> Self:
        match = _NAME.fullmatch(name) if isinstance(name, str) else None
        if match is None:
            misuse(f"a COIN-M symbol looks like BTCUSD_PERP or BTCUSD_261225, not {name!r}")
        if type(size) is not int or size <= 0:
            misuse(f"contract_size must be a whole number of dollars above 0, not {size!r}")
        contract = cls(
            name, match[1], "USD", to_increment(tick, "tick"), Decimal(1), ZERO, size=size
        )
        try:
            contract.delivery()
        except ValueError:
            misuse(f"{name} does not end in a date")
        return contract

    @property
    def margin_asset(self) -> str:
        return self.base

    @property
    def contract_type(self) -> str:
        return "CURRENT_QUARTER" if self.delivery() else "PERPETUAL"

    def delivery(self) -> Time | None:
        if self.name.endswith("_PERP"):
            return None
        day = datetime.strptime(self.name[-6:], "%y%m%d").replace(hour=8, tzinfo=UTC)
        return Time(day.timestamp() * 1000)

    def value(self, quantity: Decimal, price: Decimal) -> Decimal:
        return quantity * self.size / price

    def price_for(self, quantity: Decimal, value: Decimal) -> Decimal:
        return value and quantity * self.size / value

    def worth(self, quantity: Decimal, value: Decimal) -> Json:
        return {"baseQty": value, "quoteQty": quantity * self.size}

    def describe(self, open_orders: int) -> Json:
        row = Contract.describe(self, open_orders)
        row["filters"] = [each for each in row["filters"] if each["filterType"] != "MIN_NOTIONAL"]
        row.update(contractStatus=row.pop("status"), contractSize=self.size, equalQtyPrecision=4)
        row.update(contractType=self.contract_type)
        return row | {"deliveryDate": self.delivery() or row["deliveryDate"]}
