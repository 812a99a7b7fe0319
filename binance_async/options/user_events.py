"""Events of an options account. Its order events are those of futures."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.account_events import ListenKeyExpired, UserEvent
from binance_async.core.model import Model, key
from binance_async.futures.user_events import OrderTradeUpdate
from binance_async.options.account import Greeks


class LiveBalance(Model):
    """The part of a balance that events keep current. It leaves out the positions' worth."""

    asset: str = key("a", "asset")
    wallet_balance: Decimal = key("b", "marginBalance")


class LivePosition(Model):
    """The part of a position that does not move with the price. A short one is negative."""

    symbol: str = key("s", "symbol")
    position_amt: Decimal = key("c", "quantity")
    entry_price: Decimal = key("a", "entryPrice")


class BalanceChange(LiveBalance):
    """``balance_change`` leaves out premiums and commission."""

    balance_change: Decimal = key("bc")


class PositionChange(LivePosition):
    position_value: Decimal = key("p")


class _Transaction(UserEvent):
    transaction_time: datetime = key("T")


class AccountUpdate(_Transaction):
    """``ACCOUNT_UPDATE``: the account's totals. Unlike on futures, it lists no positions."""

    equity: Decimal = key("eq")
    adjusted_equity: Decimal = key("aeq")
    wallet_balance: Decimal = key("b")
    position_value: Decimal = key("m")
    unrealized_profit: Decimal = key("u")
    initial_margin: Decimal = key("i")
    maint_margin: Decimal = key("M")


class BalancePositionUpdate(_Transaction):
    """``BALANCE_POSITION_UPDATE``: the balances and positions that changed."""

    reason: str = key("m")
    balances: list[BalanceChange] = key("B")
    positions: list[PositionChange] = key("P")


class GreekUpdate(_Transaction):
    """``GREEK_UPDATE``: the account's greeks on each underlying."""

    greeks: list[Greeks] = key("G")


class RiskLevelChange(UserEvent):
    """``RISK_LEVEL_CHANGE``: ``status`` has become ``NORMAL`` or ``REDUCE_ONLY``."""

    status: str = key("s")
    margin_balance: Decimal = key("mb")
    maint_margin: Decimal = key("mm")


EVENTS: dict[str, type[UserEvent]] = {
    "ORDER_TRADE_UPDATE": OrderTradeUpdate,
    "BALANCE_POSITION_UPDATE": BalancePositionUpdate,
    "ACCOUNT_UPDATE": AccountUpdate,
    "GREEK_UPDATE": GreekUpdate,
    "RISK_LEVEL_CHANGE": RiskLevelChange,
    "listenKeyExpired": ListenKeyExpired,
}
