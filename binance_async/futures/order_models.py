"""Futures orders and trades."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, Recoverable, key


class Order(Recoverable):
    """A futures order.

    The default ``ACK`` reply shows it as ``NEW`` even if it has filled: pass
    ``new_order_resp_type="RESULT"`` to wait for the match. Portfolio margin leaves out the fields
    of stops.
    """

    client_order_id: str
    executed_qty: Decimal
    order_id: int
    orig_qty: Decimal
    price: Decimal
    reduce_only: bool
    side: str
    position_side: str
    status: str
    stop_price: Decimal | None
    close_position: bool | None
    symbol: str
    time_in_force: str
    type: str
    orig_type: str | None
    update_time: datetime | None
    working_type: str | None
    cum_qty: Decimal | None
    price_protect: bool | None
    price_match: str | None
    self_trade_prevention_mode: str | None
    good_till_date: datetime | None
    cum_quote: Decimal | None
    avg_price: Decimal | None
    activate_price: Decimal | None
    price_rate: Decimal | None
    pair: str | None
    modify_id: int | None
    time: datetime | None
    cum_base: Decimal | None


class AlgoOrder(Recoverable):
    """A conditional order.

    Once it triggers, ``actual_order_id`` is the plain order that it placed.
    """

    algo_id: int
    client_order_id: str = key("clientAlgoId")
    algo_type: str
    order_type: str
    symbol: str
    side: str
    position_side: str
    time_in_force: str
    quantity: Decimal
    algo_status: str
    trigger_price: Decimal
    price: Decimal
    self_trade_prevention_mode: str
    working_type: str
    price_match: str
    close_position: bool | None
    price_protect: bool
    reduce_only: bool
    create_time: datetime
    update_time: datetime | None
    iceberg_quantity: Decimal | None
    activate_price: Decimal | None
    callback_rate: Decimal | None
    trigger_time: datetime | None
    good_till_date: datetime | None
    actual_order_id: int | None
    actual_price: Decimal | None
    actual_type: str | None
    actual_qty: Decimal | None
    tp_order_type: str | None
    tp_trigger_price: Decimal | None
    tp_price: Decimal | None
    sl_trigger_price: Decimal | None
    sl_price: Decimal | None

    @property
    def client_algo_id(self) -> str:
        """The exchange's name for ``client_order_id``."""
        return self.client_order_id


class AlgoCancel(Recoverable):
    """Confirms that an algo order was cancelled."""

    algo_id: int
    client_order_id: str = key("clientAlgoId")
    code: int | None
    msg: str | None

    @property
    def client_algo_id(self) -> str:
        """The exchange's name for ``client_order_id``."""
        return self.client_order_id


class Countdown(Model):
    """``countdown_time`` is in milliseconds."""

    symbol: str
    countdown_time: int


class Change(Model):
    before: Decimal
    after: Decimal


class AmendmentDetail(Model):
    """``count`` is how often the order had been modified by then."""

    price: Change
    orig_qty: Change
    count: int
    modify_id: int | None


class Amendment(Model):
    """One past modification of an order."""

    amendment_id: int
    symbol: str
    pair: str
    order_id: int
    client_order_id: str
    time: datetime
    amendment: AmendmentDetail
    price_match: str | None


class MyTrade(Model):
    """A trade of this account."""

    is_buyer: bool = key("buyer")
    commission: Decimal
    commission_asset: str
    id: int
    is_maker: bool = key("maker")
    order_id: int
    price: Decimal
    qty: Decimal
    quote_qty: Decimal | None
    margin_asset: str | None
    realized_pnl: Decimal
    side: str
    position_side: str
    symbol: str
    time: datetime
    base_qty: Decimal | None
    pair: str | None

    @property
    def buyer(self) -> bool:
        """The exchange's name for ``is_buyer``."""
        return self.is_buyer

    @property
    def maker(self) -> bool:
        """The exchange's name for ``is_maker``."""
        return self.is_maker
