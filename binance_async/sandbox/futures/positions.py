"""A futures account: its wallet, its positions and the margin that they need."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from ..accounts import Account, Balances
from ..clock import Clock
from ..engine.book import SIGNS
from ..engine.orders import Blotter, Trader
from ..wire import ZERO, Json, Refusal, Time, round_down
from .contracts import MAINTENANCE, Contract


@dataclass(slots=True)
class Settings:
    leverage: int = 20
    isolated: bool = False


@dataclass(frozen=True, slots=True)
class Income:
    id: int
    kind: str
    asset: str
    amount: Decimal
    time: Time
    symbol: str
    trade_id: int | None


class Position:
    """``amount`` is negative when short. ``side`` is BOTH, or in hedge mode LONG or SHORT."""

    def __init__(self, trader: "FuturesAccount", contract: Contract, side: str) -> None:
        self.trader = trader
        self.contract = contract
        self.symbol = contract.name
        self.asset = contract.margin_asset
        self.side = side
        self.settings = trader.settings[self.symbol]
        self.amount = self.entry_price = self.realized = self.isolated_wallet = ZERO
        self.fees = ZERO  # Paid since it opened.
        self.resting = {"BUY": ZERO, "SELL": ZERO}  # The notional of orders that may add to it.
        self.update_time = Time(0)

    def __repr__(self) -> str:
        return f"<Position {self.symbol} {self.side} {self.amount:f} at {self.entry_price:.8f}>"

    @property
    def notional(self) -> Decimal:
        return self.contract.value(self.amount, self.contract.mark)

    @property
    def unrealized(self) -> Decimal:
        profit = self.contract.profit(self.amount, self.entry_price, self.contract.mark)
        return round_down(profit) + 0  # Adding 0 turns -0 into 0.

    @property
    def break_even(self) -> Decimal:
        return self.contract.break_even(self.amount, self.entry_price, self.fees)

    @property
    def own_margin(self) -> Decimal:
        return abs(self.notional) / self.settings.leverage

    @property
    def order_margin(self) -> Decimal:
        return self.exposure() / self.settings.leverage - self.own_margin

    @property
    def maintenance(self) -> Decimal:
        return abs(self.notional) * MAINTENANCE

    def exposure(self, side: str = "BUY", more: Decimal = ZERO) -> Decimal:
        """Return the largest notional that its orders could leave, with ``more`` on one side."""
        resting = self.resting | {side: self.resting[side] + more}
        return max(abs(self.notional + resting["BUY"]), abs(self.notional - resting["SELL"]))

    def closable(self, side: str) -> Decimal:
        return max(ZERO, -self.amount * SIGNS[side])

    def trade(self, side: str, quantity: Decimal, price: Decimal, fee: Decimal) -> Decimal:
        """Apply a fill, and return the profit that it realises."""
        sign, closed = SIGNS[side], min(quantity, self.closable(side))
        profit = round(self.contract.profit(-closed * sign, self.entry_price, price), 8) + 0
        if closed:
            self.isolated_wallet -= round_down(self.isolated_wallet * closed / abs(self.amount))
            self.amount += closed * sign
            if not self.amount:
                self.entry_price = self.fees = ZERO
        if opened := quantity - closed:
            held, cost = abs(self.amount), self.contract.value(opened, price)
            total = cost + (held and self.contract.value(held, self.entry_price))
            self.entry_price = self.contract.price_for(held + opened, total)
            self.amount += opened * sign
            if self.settings.isolated:
                self.isolated_wallet += round_down(cost / self.settings.leverage)
        if self.amount:
            self.fees += fee
        self.realized += profit
        return profit


class PositionMode:
    """One setting for all of an account's futures products."""

    def __init__(self) -> None:
        self.hedged = False
        self.traders: list[FuturesAccount] = []


class FuturesAccount(Trader):
    """An account on the futures books. An asset's ``free`` is its whole wallet balance."""

    def __init__(
        self,
        account: Account,
        balances: Balances,
        clock: Clock,
        most_orders: int,
        mode: PositionMode,
    ) -> None:
        super().__init__(account, balances)
        self.most_orders = most_orders  # Open at once on one contract.
        self.mode = mode
        mode.traders.append(self)
        self.settings: defaultdict[str, Settings] = defaultdict(Settings)
        self.positions: dict[tuple[str, str], Position] = {}
        self.algos = Blotter()
        self.incomes: list[Income] = []
        self._clock = clock

    @property
    def hedged(self) -> bool:
        return self.mode.hedged

    @property
    def sides(self) -> tuple[str, ...]:
        return ("LONG", "SHORT") if self.hedged else ("BOTH",)

    def position(self, contract: Contract, side: str) -> Position:
        key = contract.name, side
        if key not in self.positions:
            self.positions[key] = Position(self, contract, side)
        return self.positions[key]

    def backed_by(self, asset: str) -> Iterator[Position]:
        return (position for position in self.positions.values() if position.asset == asset)

    def cross_wallet(self, asset: str) -> Decimal:
        return self.balances[asset].free - sum(p.isolated_wallet for p in self.backed_by(asset))

    def available(self, asset: str) -> Decimal:
        total = self.cross_wallet(asset)
        for position in self.backed_by(asset):
            total -= position.order_margin
            if not position.settings.isolated:
                total += position.unrealized - position.own_margin
        return max(ZERO, round_down(total))

    def withdrawable(self, asset: str) -> Decimal:
        return max(ZERO, min(self.available(asset), self.cross_wallet(asset)))

    def earn(
        self, kind: str, asset: str, amount: Decimal, symbol: str = "", trade_id: int | None = None
    ) -> None:
        if amount:
            now = self.balances.update_time = self._clock.now()
            self.balances.change(asset, amount)
            number = len(self.incomes) + 1
            self.incomes.append(Income(number, kind, asset, amount, now, symbol, trade_id))

    def transfer(self, asset: str, delta: Decimal, checked: bool = True) -> None:
        if checked and -delta > self.withdrawable(asset):
            raise Refusal(-5013, "Asset transfer failed: insufficient balance")
        self.earn("TRANSFER", asset, delta)
        self.announce("DEPOSIT" if delta > 0 else "WITHDRAW", asset, (), delta)

    def emit(self, name: str, **body: object) -> None:
        now = self._clock.now()
        self.balances.feed.emit({"e": name, "E": now, "T": now, **body})

    def announce(
        self, reason: str, asset: str, positions: Iterable[Position], change: Decimal = ZERO
    ) -> None:
        if self.balances.feed.listeners:
            wallet, cross = self.balances[asset].free, self.cross_wallet(asset)
            balance = {"a": asset, "wb": wallet, "cw": cross, "bc": change}
            rows = [_event_row(position) for position in positions]
            self.emit("ACCOUNT_UPDATE", a={"m": reason, "B": [balance], "P": rows})


def _event_row(position: Position) -> Json:
    return {
        "s": position.symbol,
        "pa": position.amount,
        "ep": position.entry_price,
        "bep": position.break_even,
        "cr": position.realized,
        "up": position.unrealized,
        "mt": "isolated" if position.settings.isolated else "cross",
        "iw": position.isolated_wallet,
        "ps": position.side,
    }
