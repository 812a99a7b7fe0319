"""Replies of the UM and CM parts that USD-M and COIN-M do not give."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, Recoverable, key
from binance_async.futures.account_models import Position


class FuturesAsset(Model):
    asset: str
    cross_wallet_balance: Decimal
    cross_un_pnl: Decimal
    maint_margin: Decimal
    initial_margin: Decimal
    position_initial_margin: Decimal
    open_order_initial_margin: Decimal
    update_time: datetime | None


class FuturesWallet(Model):
    """One part's assets and positions. The margin level is in ``portfolio.account()``."""

    assets: list[FuturesAsset]
    positions: list[Position]


class AlgoCancel(Recoverable):
    """Confirms a cancel. The exchange says only ``complete``; a lookup gives the ids instead."""

    complete: bool | None
    algo_id: int | None
    client_order_id: str | None = key("clientAlgoId")


class ConditionalOrder(Recoverable):
    """A CM stop of the older kind. Once it triggers, ``order_id`` is the order that it placed."""

    strategy_id: int
    client_order_id: str = key("newClientStrategyId")
    strategy_status: str
    strategy_type: str
    symbol: str
    side: str
    position_side: str
    orig_qty: Decimal
    price: Decimal
    stop_price: Decimal
    reduce_only: bool
    time_in_force: str
    book_time: datetime
    update_time: datetime | None
    pair: str | None
    activate_price: Decimal | None
    price_rate: Decimal | None
    working_type: str | None
    price_protect: bool | None
    price_match: str | None
    order_id: int | None
    status: str | None
    type: str | None
    trigger_time: datetime | None
