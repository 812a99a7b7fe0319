"""What a backtest, or a spell of paper trading, came to."""

import os
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import NamedTuple

from .plot import draw


class ReportedFill(NamedTuple):
    time: datetime
    symbol: str
    side: str
    price: Decimal
    quantity: Decimal
    commission: Decimal
    commission_asset: str
    is_maker: bool
    #: The symbol's inventory after this fill.
    inventory: Decimal
    order_id: int
    client_order_id: str


class SymbolReport(NamedTuple):
    """One symbol's figures, in its quote ``asset``. The inventory is valued at ``price``."""

    asset: str
    profit: Decimal
    fees: Decimal
    funding: Decimal
    turnover: Decimal
    inventory: Decimal
    price: Decimal


class Point(NamedTuple):
    time: datetime
    prices: dict[str, Decimal]
    profit: Decimal


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Report:
    """The result of trading. It prints as a table, and its money is in ``asset``."""

    start: datetime
    end: datetime
    #: The quote asset of the first symbol that was traded.
    asset: str
    #: After fees and funding, against leaving the opening balances alone. It includes the
    #: inventory, at the middle of the book or at the mark price.
    profit: Decimal
    fees: Decimal
    #: What was received, less what was paid.
    funding: Decimal
    #: The deepest fall of the profit from an earlier peak.
    drawdown: Decimal
    turnover: Decimal
    #: The part of the turnover that was traded as maker, from 0 to 1.
    maker_share: float
    #: How many times a symbol's data broke off.
    gaps: int
    symbols: dict[str, SymbolReport]
    #: Traded symbols that the totals leave out, as no symbol prices their quote in ``asset``.
    unpriced: tuple[str, ...]
    fills: tuple[ReportedFill, ...]
    #: Prices and profit over time, at up to 2,000 even steps.
    curve: tuple[Point, ...]

    @property
    def inventory(self) -> dict[str, Decimal]:
        """By symbol: what was bought less what was sold, in the base asset."""
        return {name: row.inventory for name, row in self.symbols.items()}

    def plot(self, path: str | os.PathLike[str], symbol: str | None = None) -> None:
        """Draw price with fills, position and equity, in the format that ``path`` ends in.

        ``symbol`` is by default the first that was traded. It needs the ``plot`` extra.
        """
        draw(self, path, symbol)

    def __repr__(self) -> str:
        span = timedelta(seconds=round((self.end - self.start).total_seconds()))
        money = {"Profit": self.profit, "Fees": self.fees, "Funding": self.funding}
        money |= {"Drawdown": self.drawdown, "Turnover": self.turnover}
        # Two decimals would hide amounts in an asset such as BTC.
        places = 2 if max(self.fees, self.drawdown) >= 1 or not self.fills else 8
        rows = [(name, f"{value:,.{places}f}", self.asset) for name, value in money.items()]
        rows.append(("Fills", f"{len(self.fills):,}", ""))
        rows.append(("Maker share", f"{self.maker_share:.0%}", ""))
        rows += [("Inventory", f"{held:f}", name) for name, held in self.inventory.items()]
        for name in self.unpriced:
            row = self.symbols[name]
            rows.append(("Other profit", f"{row.profit:f}", f"{row.asset} on {name}"))
        rows.append(("Gaps", f"{self.gaps:,}", ""))
        width = max(len(value) for _, value, _ in rows)
        lines = (f"{name:13}{value:>{width}} {unit}".rstrip() for name, value, unit in rows)
        return "\n".join((f"{self.start:%Y-%m-%d %H:%M:%S} UTC, for {span}", *lines))
