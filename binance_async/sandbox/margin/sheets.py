"""Margin accounts: a balance sheet that trades on the spot books and can owe."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal

from ..accounts import Account
from ..engine.orders import Fill, Order, Trader
from ..engine.symbols import Symbol
from ..product import Platform
from ..sapi import Sapi
from ..usdm.exchange import UsdmExchange
from ..wire import ZERO, Json, Refusal, Time, round_down, round_up

HOURLY_RATE = Decimal("0.00001")
BORROWING = ("MARGIN_BUY", "AUTO_BORROW_REPAY")
REPAYING = ("AUTO_REPAY", "AUTO_BORROW_REPAY")

_HOUR = 3_600_000
_LOAN_CAP = Decimal(10_000_000)  # For each asset, in USDT.
_LEVEL_TO_TRANSFER = 2
_FUNDS = {"USDT": 1_000_000, "BTC": 10, "ETH": 100}


@dataclass(slots=True)
class Debt:
    principal: Decimal = ZERO
    interest: Decimal = ZERO

    @property
    def total(self) -> Decimal:
        return self.principal + self.interest


@dataclass(slots=True)
class SideEffect:
    """The side effect of one placement, and what it needed and borrowed."""

    effect: str
    repay_at_cancel: bool
    after_id: int = 0  # Its orders are those with a higher id.
    needs: dict[str, Decimal] = field(default_factory=dict)
    borrowed: dict[str, Decimal] = field(default_factory=dict)


class MarginAccount(Trader):
    """The cross account, or the isolated one of ``pair``."""

    def __init__(self, margin: "Margin", account: Account, pair: Symbol | None) -> None:
        super().__init__(account, margin.sapi.accounts.new_balances())
        self.pair = pair
        self.leverage = 10 if pair else 3
        self.enabled = True
        self.debts: defaultdict[str, Debt] = defaultdict(Debt)
        self.loans: dict[str, list[Json]] = {"BORROW": [], "REPAY": []}
        self.charges: list[Json] = []
        self._sapi = margin.sapi
        self._margin = margin
        self._label = {"isolatedSymbol": pair.name} if pair else {}
        owner = margin.sheet(account) if pair else self
        labels: Json = {"is": True, "s": pair.name} if pair else {"is": False}
        margin.listen_keys.carry(owner.balances.feed, self.balances.feed, labels)
        self._hour = self._sapi.clock.now() // _HOUR
        self._placing: SideEffect | None = None
        self._terms: dict[Order, SideEffect] = {}

    def check_asset(self, asset: str) -> str:
        return self._margin.check_asset(asset, self.pair.name if self.pair else None)

    def accrue(self) -> None:
        """Charge interest for each hour that has begun since the last look."""
        hour = self._sapi.clock.now() // _HOUR
        for asset, debt in self.debts.items():
            for each in range(self._hour + 1, hour + 1) if debt.principal else ():
                self._charge(asset, debt.principal, "PERIODIC", Time(each * _HOUR))
        self._hour = max(hour, self._hour)

    def held(self, asset: str) -> Decimal:
        return self.balances[asset].free + self.balances[asset].locked

    def totals(self) -> tuple[Decimal, Decimal]:
        """Return what it holds and what it owes, in USDT."""
        price = self._sapi.price
        held = sum((self.held(asset) * price(asset) for asset in self.balances), ZERO)
        return held, sum((debt.total * price(asset) for asset, debt in self.debts.items()), ZERO)

    def level(self) -> Decimal:
        held, owed = self.totals()
        return min(held / owed, Decimal(999)) if owed else Decimal(999)

    def borrow_limit(self, asset: str) -> Decimal:
        price = self._sapi.price(asset)
        return price and round_down(_LOAN_CAP / price)

    def borrowable(self, asset: str) -> Decimal:
        (held, owed), price = self.totals(), self._sapi.price(asset)
        room = price and round_down(((held - owed) * (self.leverage - 1) - owed) / price)
        return max(ZERO, min(room, self.borrow_limit(asset) - self.debts[asset].principal))

    def transferable(self, asset: str) -> Decimal:
        (held, owed), price = self.totals(), self._sapi.price(asset)
        free = self.balances[asset].free
        if not (owed and price):
            return free
        return max(ZERO, min(free, round_down((held - owed * _LEVEL_TO_TRANSFER) / price)))

    def transfer(self, asset: str, delta: Decimal) -> None:
        if -delta > self.transferable(asset):
            raise Refusal(-3020, "Transfer out amount exceeds max amount.")
        self.balances.transfer(asset, delta)

    def borrow(self, asset: str, amount: Decimal, how: str = "MANUAL") -> int:
        if amount > self.borrowable(asset):
            raise Refusal(-3006, "Your borrow amount has exceed maximum borrow amount.")
        self.debts[asset].principal += amount
        self._charge(asset, amount, "ON_BORROW", self._sapi.clock.now())
        return self._record("BORROW", how, asset, amount, ZERO)

    def repay(self, asset: str, amount: Decimal, how: str = "MANUAL") -> int:
        """Pay off interest first, then principal."""
        debt = self.debts[asset]
        if amount > debt.total:
            raise Refusal(-3015, "Repay amount exceeds borrow amount.")
        if amount > self.balances[asset].free:
            raise Refusal(-3041, "Balance is not enough")
        interest = min(amount, debt.interest)
        debt.interest -= interest
        debt.principal -= amount - interest
        return self._record("REPAY", how, asset, amount, interest)

    @contextmanager
    def placing(self, symbol: str, terms: SideEffect) -> Iterator[None]:
        """Apply ``terms`` to the orders placed inside, which may trade before that ends."""
        orders = self.blotters[symbol].orders
        before, self._placing = len(orders), terms
        terms.after_id = orders[-1].order_id if orders else 0
        try:
            yield
        finally:
            self._placing = None
        self._terms.update((order, terms) for order in orders[before:] if order.is_open)

    def fund(self, needs: dict[str, Decimal]) -> None:
        terms = self._placing
        if terms and terms.effect in BORROWING:
            short = {a: round_up(n - self.balances[a].free) for a, n in needs.items()}
            short = {asset: amount for asset, amount in short.items() if amount > 0}
            self._check_room(short)
            for asset, amount in short.items():
                self.borrow(asset, amount, "AUTO")
            terms.needs, terms.borrowed = needs, short
        super().fund(needs)

    def filled(self, fill: Fill) -> None:
        terms = self._terms_of(fill.order)
        if terms and terms.effect in REPAYING:
            received = fill.quantity if fill.side == "BUY" else fill.quote_quantity
            self._repay_up_to(fill.commission_asset, received - fill.commission)

    def closed(self, order: Order) -> None:
        terms = self._terms_of(order)
        self._terms.pop(order, None)
        orders = order.order_list.orders if order.order_list else [order]
        if not terms or not terms.repay_at_cancel or order.status == "FILLED":
            return
        if any(each.is_open for each in orders):
            return
        for asset, amount in terms.borrowed.items():
            spent = sum(_spent(each) for each in orders if each.hold and each.hold.asset == asset)
            self._repay_up_to(asset, min(amount, terms.needs[asset] - spent))

    def _check_room(self, loans: dict[str, Decimal]) -> None:
        # A list may need two assets, and must get both or neither.
        price = self._sapi.price
        value = sum(amount * price(asset) for asset, amount in loans.items())
        held, owed = self.totals()
        room = (held - owed) * (self.leverage - 1) - owed
        if len(loans) > 1:
            value *= 1 + HOURLY_RATE * self.leverage  # The first loan's interest narrows the room.
        if loans and (value > room or any(n > self.borrowable(a) for a, n in loans.items())):
            raise Refusal(-3006, "Your borrow amount has exceed maximum borrow amount.")

    def _terms_of(self, order: Order) -> SideEffect | None:
        if self._placing and order.order_id > self._placing.after_id:
            return self._placing
        return self._terms.get(order)

    def _repay_up_to(self, asset: str, most: Decimal) -> None:
        self.accrue()
        amount = min(most, self.debts[asset].total, self.balances[asset].free)
        if amount > 0:
            self.repay(asset, amount, "AUTO")

    def _charge(self, asset: str, principal: Decimal, kind: str, time: Time) -> None:
        interest = round_up(principal * HOURLY_RATE)
        self.debts[asset].interest += interest
        row = {"txId": self._sapi.new_id(), "interestAccuredTime": time, "type": kind}
        amounts = {"principal": principal, "interest": interest, "interestRate": HOURLY_RATE * 24}
        self.charges.append({**row, **amounts, "asset": asset, "rawAsset": asset, **self._label})

    def _record(self, kind: str, how: str, asset: str, amount: Decimal, interest: Decimal) -> int:
        number, now, debt = self._sapi.new_id(), self._sapi.clock.now(), self.debts[asset]
        row = {"txId": number, "timestamp": now, "type": how, "status": "CONFIRMED"}
        amounts = {"amount": amount, "interest": interest, "principal": amount - interest}
        self.loans[kind].append({**row, **amounts, "asset": asset, **self._label})
        # Not flushed: in the midst of matching, the market announces balances when it settles.
        self.balances.change(asset, amount if kind == "BORROW" else -amount)
        owed = [{"a": asset, "p": debt.principal, "i": debt.interest}]
        event = {"e": "liabilityChange", "E": now, "t": kind, "L": owed}
        self._margin.listen_keys.send(self.balances.feed, event)
        return number


def _spent(order: Order) -> Decimal:
    return order.executed_quote_quantity if order.side == "BUY" else order.executed_quantity


class Margin:
    """Every margin account, each made on first use."""

    def __init__(self, platform: Platform) -> None:
        self.sapi = platform.part(Sapi)
        self.listen_keys = platform.add_listen_keys(platform.part(UsdmExchange).hubs["/private"])
        self.migrated: set[Account] = set()
        self.transfers: defaultdict[tuple[Account, str | None], list[Json]] = defaultdict(list)
        self._sheets: defaultdict[Account, dict[str | None, MarginAccount]] = defaultdict(dict)

    def sheet(
        self, account: Account, symbol: str | None = None, *, create: bool = False
    ) -> MarginAccount:
        """Return the cross account or an isolated one, with its interest up to date."""
        sheets = self._sheets[account]
        if symbol is None and None not in sheets:
            sheets[None] = MarginAccount(self, account, None)
            for asset, amount in _FUNDS.items():
                sheets[None].balances.transfer(asset, Decimal(amount))
        elif symbol is not None:
            pair = self.pair(symbol)
            if create and symbol not in sheets:
                sheets[symbol] = MarginAccount(self, account, pair)
            if symbol not in sheets or not (sheets[symbol].enabled or create):
                raise Refusal(-11001, "Isolated margin account does not exist.")
            sheets[symbol].enabled = True
        sheets[symbol].accrue()
        return sheets[symbol]

    def isolated(self, account: Account) -> list[MarginAccount]:
        sheets = [sheet for symbol, sheet in self._sheets[account].items() if symbol]
        for sheet in sheets:
            sheet.accrue()
        return sheets

    def check_asset(self, asset: str, symbol: str | None) -> str:
        pair = self.pair(symbol) if symbol else None
        if asset not in ((pair.base, pair.quote) if pair else self.sapi.assets()):
            raise Refusal(-3027, "Not a valid margin asset.")
        return asset

    def pair(self, symbol: str) -> Symbol:
        if symbol not in self.sapi.spot.listed:
            raise Refusal(-1121, "Invalid symbol.")
        return self.sapi.spot.listed[symbol].symbol
