"""Keeps each account's score while a market plays, in memory that does not grow with it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal

from ..accounts import Account
from ..engine.book import SIGNS
from ..engine.orders import Fill, Ledger
from ..wire import ZERO
from .liquidity import Recorded
from .report import Point, Report, ReportedFill, SymbolReport

_SAMPLE_MS = 1000
_MOST_POINTS = 2000


@dataclass(slots=True)
class _Holding:
    """What trading one symbol has added to an account. Money is in the quote asset."""

    position: Decimal = ZERO
    cash: Decimal = ZERO
    fees: Decimal = ZERO
    funding: Decimal = ZERO
    turnover: Decimal = ZERO
    made: Decimal = ZERO


@dataclass(slots=True)
class _Score:
    holdings: defaultdict[str, _Holding] = field(default_factory=lambda: defaultdict(_Holding))
    fills: list[ReportedFill] = field(default_factory=list)
    profit: Decimal = ZERO
    peak: Decimal = ZERO
    drawdown: Decimal = ZERO


def _date(time: int) -> datetime:
    return datetime.fromtimestamp(time / 1000, UTC)


def _rounded(number: Decimal) -> Decimal:
    return Decimal(f"{round(number, 8).normalize() + 0:f}")


class Tally:
    """Values positions once a second and at each fill. ``price`` says at what."""

    def __init__(
        self, ledger: Ledger, sources: dict[str, Recorded], price: Callable[[Recorded], Decimal]
    ) -> None:
        self._fills = ledger.fills
        self._sources = sources
        self._price = price
        self._counted = 0
        self._scores: defaultdict[Account, _Score] = defaultdict(_Score)
        # A time, the prices, and each account's profit. Thinned to half whenever it is full.
        self._curve: list[tuple[int, dict[str, Decimal], dict[Account, Decimal]]] = []
        self._spacing = _SAMPLE_MS
        self._due = 0

    def update(self, time: int) -> None:
        if time < self._due and self._counted == len(self._fills):
            return
        if not self._curve and any(source.missing for source in self._sources.values()):
            return
        self._due = time + (_SAMPLE_MS if self._fills else self._spacing)
        prices = self._value()
        if not self._curve or time >= self._curve[-1][0] + self._spacing:
            profits = {account: score.profit for account, score in self._scores.items()}
            self._curve.append((time, prices, profits))
            if len(self._curve) > _MOST_POINTS:
                del self._curve[1::2]
                self._spacing *= 2

    def add_funding(self, account: Account, symbol: str, amount: Decimal) -> None:
        holding = self._scores[account].holdings[symbol]
        holding.cash += amount
        holding.funding += amount

    def report(self, account: Account, time: int, gaps: int) -> Report:
        prices, score = self._value(), self._scores[account]
        curve = [*self._curve, (time, prices, {account: score.profit})]
        asset = self._asset(score)
        rates = self._rates(asset, prices)
        symbols, totals = {}, [ZERO] * 4
        for name, source in self._sources.items():
            held, quote = score.holdings.get(name, _Holding()), source.symbol.quote
            sums = held.fees, held.funding, held.turnover, held.made
            totals = [
                sum_ + each * rates.get(quote, 0) for sum_, each in zip(totals, sums, strict=True)
            ]
            profit = held.cash + held.position * prices[name]
            figures = map(_rounded, (profit, *sums[:3], held.position, prices[name]))
            symbols[name] = SymbolReport(quote, *figures)
        fees, funding, turnover, made = totals
        return Report(
            start=_date(curve[0][0]),
            end=_date(time),
            asset=asset,
            profit=_rounded(score.profit),
            fees=_rounded(fees),
            funding=_rounded(funding),
            drawdown=_rounded(score.drawdown),
            turnover=_rounded(turnover),
            maker_share=float(made / turnover) if turnover else 0.0,
            gaps=gaps,
            symbols=symbols,
            unpriced=tuple(name for name in score.holdings if symbols[name].asset not in rates),
            fills=tuple(score.fills),
            curve=tuple(
                Point(_date(t), at, _rounded(of.get(account, ZERO))) for t, at, of in curve
            ),
        )

    def _value(self) -> dict[str, Decimal]:
        for fill in self._fills[self._counted :]:
            self._add_fill(fill)
        self._counted = len(self._fills)
        prices = {name: self._price(source) for name, source in self._sources.items()}
        for score in self._scores.values():
            rates, score.profit = self._rates(self._asset(score), prices), ZERO
            for name, held in score.holdings.items():
                rate = rates.get(self._sources[name].symbol.quote, 0)
                score.profit += (held.cash + held.position * prices[name]) * rate
            score.peak = max(score.peak, score.profit)
            score.drawdown = max(score.drawdown, score.peak - score.profit)
        return prices

    def _add_fill(self, fill: Fill) -> None:
        score, sign = self._scores[fill.account], SIGNS[fill.side]
        held = score.holdings[fill.symbol]
        held.position += fill.quantity * sign
        held.cash -= fill.quote_quantity * sign
        if fill.commission_asset == self._sources[fill.symbol].symbol.base:
            held.position -= fill.commission
            held.fees += fill.commission * fill.price
        else:
            held.cash -= fill.commission
            held.fees += fill.commission
        held.turnover += fill.quote_quantity
        held.made += fill.quote_quantity * fill.is_maker
        price, quantity, fee, position = map(
            _rounded, (fill.price, fill.quantity, fill.commission, held.position)
        )
        score.fills.append(
            ReportedFill(
                *(_date(fill.time), fill.symbol, fill.side, price, quantity),
                *(fee, fill.commission_asset, fill.is_maker, position),
                *(fill.order_id, fill.order.client_order_id),
            )
        )

    def _asset(self, score: _Score) -> str:
        """The quote asset of the first symbol that was traded."""
        return self._sources[next(iter(score.holdings or self._sources))].symbol.quote

    def _rates(self, asset: str, prices: dict[str, Decimal]) -> dict[str, Decimal]:
        """What other assets are worth in one, where a symbol joins the two."""
        rates = {asset: Decimal(1)}
        for name, source in self._sources.items():
            if source.symbol.quote == asset:
                rates.setdefault(source.symbol.base, prices[name])
            elif source.symbol.base == asset:
                rates.setdefault(source.symbol.quote, 1 / prices[name])
        return rates
