"""Events of a futures account. Fields that the exchange nests one level down are read directly."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.account_events import ListenKeyExpired, UserEvent, id_or_none
from binance_async.core.model import Model, key


class LiveBalance(Model):
    """The part of a balance that events keep current. It leaves out unrealized profit."""

    asset: str = key("a", "asset")
    wallet_balance: Decimal = key("wb", "balance")
    cross_wallet_balance: Decimal = key("cw", "crossWalletBalance")

    @property
    def balance(self) -> Decimal:
        """``wallet_balance``, under the name that ``balances()`` gives it."""
        return self.wallet_balance


class LivePosition(Model):
    """The part of a position that does not move with the price. A short one is negative."""

    symbol: str = key("s", "symbol")
    position_side: str = key("ps", "positionSide")
    position_amt: Decimal = key("pa", "positionAmt")
    entry_price: Decimal = key("ep", "entryPrice")
    break_even_price: Decimal = key("bep", "breakEvenPrice")
    isolated_wallet: Decimal = key("iw", "isolatedWallet")


class BalanceChange(LiveBalance):
    """``balance_change`` leaves out profit and commission."""

    balance_change: Decimal = key("bc")


class PositionChange(LivePosition):
    """``accumulated_realized`` is before fees."""

    accumulated_realized: Decimal = key("cr")
    unrealized_profit: Decimal = key("up")
    margin_type: str = key("mt")


class _Transaction(UserEvent):
    transaction_time: datetime = key("T")


class _Aliased(UserEvent):
    """Only COIN-M names the account."""

    account_alias: str | None = key("i")


class AccountUpdate(_Transaction, _Aliased):
    """``ACCOUNT_UPDATE``: the balances and positions that changed. Funding names its ``symbol``."""

    reason: str = key("a.m")
    symbol: str | None = key("a.S")
    balances: list[BalanceChange] = key("a.B")
    positions: list[PositionChange] = key("a.P")


class OrderTradeUpdate(_Transaction, _Aliased):
    """``ORDER_TRADE_UPDATE``: something happened to an order, and ``execution_type`` says what.

    The ``last_`` fields, the commission and ``realized_pnl`` describe this one fill.
    """

    symbol: str = key("o.s")
    order_id: int = key("o.i")
    client_order_id: str = key("o.c")
    side: str = key("o.S")
    position_side: str = key("o.ps")
    type: str = key("o.o")
    orig_type: str = key("o.ot")
    time_in_force: str = key("o.f")
    quantity: Decimal = key("o.q")
    price: Decimal = key("o.p")
    average_price: Decimal = key("o.ap")
    stop_price: Decimal = key("o.sp")
    execution_type: str = key("o.x")
    status: str = key("o.X")
    expiry_reason: str | None = key("o.er")
    executed_quantity: Decimal = key("o.z")
    trade_id: int = key("o.t")
    trade_time: datetime = key("o.T")
    last_quantity: Decimal = key("o.l")
    last_price: Decimal = key("o.L")
    commission: Decimal | None = key("o.n")
    commission_asset: str | None = key("o.N")
    margin_asset: str | None = key("o.ma")
    realized_pnl: Decimal = key("o.rp")
    is_maker: bool = key("o.m")
    bid_notional: Decimal = key("o.b")
    ask_notional: Decimal = key("o.a")
    reduce_only: bool = key("o.R")
    close_position: bool = key("o.cp")
    working_type: str = key("o.wt")
    activate_price: Decimal | None = key("o.AP")
    callback_rate: Decimal | None = key("o.cr")
    price_protect: bool = key("o.pP")
    price_match: str = key("o.pm")
    self_trade_prevention_mode: str = key("o.V")
    good_till_date: datetime | None = key("o.gtd")
    modify_id: int | None = key("o.M")
    strategy_id: int | None = key("o.si")
    strategy_status: int | None = key("o.ss")


class TradeLite(_Transaction):
    """``TRADE_LITE``: an early notice of a fill, which ``ORDER_TRADE_UPDATE`` reports as well."""

    symbol: str = key("s")
    order_id: int = key("i")
    client_order_id: str = key("c")
    side: str = key("S")
    quantity: Decimal = key("q")
    price: Decimal = key("p")
    trade_id: int = key("t")
    last_quantity: Decimal = key("l")
    last_price: Decimal = key("L")
    is_maker: bool = key("m")


class AlgoUpdate(_Transaction):
    """``ALGO_UPDATE``: a conditional order has changed. ``order_id`` comes once it triggers."""

    symbol: str = key("o.s")
    algo_id: int = key("o.aid")
    client_algo_id: str = key("o.caid")
    algo_type: str = key("o.at")
    type: str = key("o.o")
    side: str = key("o.S")
    position_side: str = key("o.ps")
    time_in_force: str = key("o.f")
    quantity: Decimal = key("o.q")
    price: Decimal = key("o.p")
    trigger_price: Decimal = key("o.tp")
    trigger_time: datetime | None = key("o.tt")
    status: str = key("o.X")
    reject_reason: str | None = key("o.rm")
    order_id: int | None = key("o.ai", convert=id_or_none)
    average_price: Decimal | None = key("o.ap")
    executed_quantity: Decimal | None = key("o.aq")
    actual_type: str | None = key("o.act")
    is_activated: bool | None = key("o.ia")
    self_trade_prevention_mode: str = key("o.V")
    working_type: str = key("o.wt")
    price_match: str = key("o.pm")
    close_position: bool = key("o.cp")
    price_protect: bool = key("o.pP")
    reduce_only: bool = key("o.R")
    good_till_date: datetime | None = key("o.gtd")


class TriggerRejected(_Transaction):
    """``CONDITIONAL_ORDER_TRIGGER_REJECT``: a stop triggered, and its order was refused."""

    symbol: str = key("or.s")
    order_id: int = key("or.i")
    reject_reason: str = key("or.r")


class AccountConfigUpdate(_Transaction):
    """``ACCOUNT_CONFIG_UPDATE``: either a symbol's leverage or the asset mode has changed."""

    symbol: str | None = key("ac.s")
    leverage: int | None = key("ac.l")
    multi_assets_mode: bool | None = key("ai.j")


class PositionAtRisk(Model):
    symbol: str = key("s")
    position_side: str = key("ps")
    position_amt: Decimal = key("pa")
    margin_type: str = key("mt")
    isolated_wallet: Decimal = key("iw")
    mark_price: Decimal = key("mp")
    unrealized_profit: Decimal = key("up")
    maint_margin: Decimal = key("mm")


class MarginCall(_Aliased):
    """``MARGIN_CALL``: these positions are near liquidation."""

    cross_wallet_balance: Decimal | None = key("cw")
    positions: list[PositionAtRisk] = key("p")


class StrategyUpdate(_Transaction):
    """``STRATEGY_UPDATE``: one of the exchange's own bots was started, changed or stopped."""

    symbol: str = key("su.s")
    strategy_id: int = key("su.si")
    strategy_type: str = key("su.st")
    strategy_status: str = key("su.ss")
    op_code: int = key("su.c")
    update_time: datetime = key("su.ut")


class GridUpdate(_Transaction):
    """``GRID_UPDATE``: an order of one of the exchange's grid bots has traded."""

    symbol: str = key("gu.s")
    strategy_id: int = key("gu.si")
    strategy_type: str = key("gu.st")
    strategy_status: str = key("gu.ss")
    realized_pnl: Decimal = key("gu.r")
    matched_pnl: Decimal = key("gu.mp")
    unmatched_average_price: Decimal = key("gu.up")
    unmatched_quantity: Decimal = key("gu.uq")
    unmatched_fee: Decimal = key("gu.uf")
    update_time: datetime = key("gu.ut")


EVENTS: dict[str, type[UserEvent]] = {
    "ACCOUNT_UPDATE": AccountUpdate,
    "ORDER_TRADE_UPDATE": OrderTradeUpdate,
    "TRADE_LITE": TradeLite,
    "ALGO_UPDATE": AlgoUpdate,
    "CONDITIONAL_ORDER_TRIGGER_REJECT": TriggerRejected,
    "ACCOUNT_CONFIG_UPDATE": AccountConfigUpdate,
    "MARGIN_CALL": MarginCall,
    "STRATEGY_UPDATE": StrategyUpdate,
    "GRID_UPDATE": GridUpdate,
    "listenKeyExpired": ListenKeyExpired,
}
