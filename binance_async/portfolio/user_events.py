"""The events of a portfolio margin account. Those of UM and CM say which in ``business_unit``."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from binance_async.core import account_events as spot
from binance_async.core.account_events import ListenKeyExpired, UserEvent
from binance_async.core.model import Model, key
from binance_async.futures import user_events as futures
from binance_async.margin.user_events import UserLiabilityChange


class _OfFutures(UserEvent):
    business_unit: str = key("fs")


class AccountUpdate(futures.AccountUpdate, _OfFutures):
    """``ACCOUNT_UPDATE``: the UM or CM balances and positions that changed."""


class AccountConfigUpdate(futures.AccountConfigUpdate, _OfFutures):
    """``ACCOUNT_CONFIG_UPDATE``: a symbol's leverage has changed."""


class OrderTradeUpdate(futures.OrderTradeUpdate, _OfFutures):
    """``ORDER_TRADE_UPDATE``: something happened to a UM or CM order.

    The fields of stops are ``None``. An order that a stop placed has ``strategy_type``.
    """

    strategy_type: str | None = key("o.st")


class AlgoUpdate(futures.AlgoUpdate, _OfFutures):
    """``ALGO_UPDATE``: an algo order has changed. ``raw`` has it under ``ao``, and under ``o``."""

    def __init__(self, raw: Any) -> None:
        super().__init__({"o": raw.get("ao")} | raw)


class ConditionalOrderUpdate(_OfFutures):
    """``CONDITIONAL_ORDER_TRADE_UPDATE``: a stop of the older kind has changed."""

    transaction_time: datetime = key("T")
    symbol: str = key("so.s")
    strategy_id: int = key("so.si")
    client_order_id: str = key("so.c")
    order_id: int | None = key("so.i")
    strategy_type: str = key("so.st")
    status: str = key("so.os")
    side: str = key("so.S")
    position_side: str = key("so.ps")
    time_in_force: str = key("so.f")
    quantity: Decimal = key("so.q")
    price: Decimal = key("so.p")
    stop_price: Decimal = key("so.sp")
    activate_price: Decimal | None = key("so.AP")
    callback_rate: Decimal | None = key("so.cr")
    working_type: str = key("so.wt")
    reduce_only: bool = key("so.R")
    close_position: bool = key("so.cp")
    self_trade_prevention_mode: str = key("so.V")
    book_time: datetime = key("so.T")
    update_time: datetime = key("so.ut")
    good_till_date: datetime | None = key("so.gtd")


class AccountPosition(spot.AccountPosition):
    """``outboundAccountPosition``: the margin balances that may have changed."""

    update_id: int | None = key("U")


class BalanceUpdate(spot.BalanceUpdate):
    """``balanceUpdate``: funds have entered or left the margin wallet."""

    update_id: int | None = key("U")


class LiabilityChange(UserLiabilityChange):
    """``liabilityChange``: a loan, a repayment or an interest charge, as ``type`` says."""

    tx_id: int = key("T")
    total_liability: Decimal = key("l")


class OrderLoss(Model):
    asset: str = key("a")
    amount: Decimal = key("o")


class OpenOrderLoss(UserEvent):
    """``openOrderLoss``: the equity that open margin orders would cost if they filled."""

    losses: list[OrderLoss] = key("O")


class _Risk(UserEvent):
    uni_mmr: Decimal = key("u")
    account_equity: Decimal = key("eq")
    actual_equity: Decimal = key("ae")


class RiskLevelChange(_Risk):
    """``riskLevelChange``: the account is near liquidation, and ``status`` says how near."""

    status: str = key("s")
    maint_margin: Decimal = key("m")


class ProAccountUpdate(_Risk):
    """``PM_PRO_ACCOUNT_UPDATE``: a Pro account's equity and margin."""

    initial_margin: Decimal = key("im")
    maint_margin: Decimal = key("mm")
    available_balance: Decimal = key("avb")
    virtual_max_withdraw_amount: Decimal = key("vmw")


# Binance heads the risk event with one name, and shows the other.
_COMMON: dict[str, type[UserEvent]] = {
    "riskLevelChange": RiskLevelChange,
    "RISK_LEVEL_CHANGE": RiskLevelChange,
    "listenKeyExpired": ListenKeyExpired,
}
PRO_EVENTS = _COMMON | {"PM_PRO_ACCOUNT_UPDATE": ProAccountUpdate}
EVENTS = _COMMON | {
    "ACCOUNT_UPDATE": AccountUpdate,
    "ACCOUNT_CONFIG_UPDATE": AccountConfigUpdate,
    "ORDER_TRADE_UPDATE": OrderTradeUpdate,
    "ALGO_UPDATE": AlgoUpdate,
    "CONDITIONAL_ORDER_TRADE_UPDATE": ConditionalOrderUpdate,
    "executionReport": spot.ExecutionReport,
    "listStatus": spot.ListStatus,
    "outboundAccountPosition": AccountPosition,
    "balanceUpdate": BalanceUpdate,
    "liabilityChange": LiabilityChange,
    "openOrderLoss": OpenOrderLoss,
}
