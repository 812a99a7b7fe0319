"""TWAP and VP orders, and the orders that they send to the book."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, Recoverable, key
from binance_async.core.reply_models.account import Page


class AlgoOrder(Model):
    """``algo_status`` is ``WORKING``, ``FINISHED`` or ``CANCELLED``.

    ``executed_amt`` is in the quote asset.
    """

    algo_id: int
    symbol: str
    side: str
    position_side: str | None
    total_qty: Decimal
    executed_qty: Decimal
    executed_amt: Decimal
    avg_price: Decimal
    client_order_id: str = key("clientAlgoId")
    book_time: datetime
    end_time: datetime | None
    algo_status: str
    algo_type: str
    urgency: str | None


class AlgoOrderPage(Page):
    rows: list[AlgoOrder] = key("orders")


class AlgoReceipt(Recoverable):
    """A placement is answered with ``client_order_id`` alone, and a cancel with ``algo_id``.

    One that is ``recovered`` has both ids, and none of the other fields.
    """

    client_order_id: str | None = key("clientAlgoId")
    success: bool | None
    code: int | None
    msg: str | None
    algo_id: int | None


class SubOrder(Model):
    algo_id: int
    order_id: int
    order_status: str
    executed_qty: Decimal
    executed_amt: Decimal
    fee_amt: Decimal
    fee_asset: str
    book_time: datetime
    avg_price: Decimal
    side: str
    symbol: str
    sub_id: int
    time_in_force: str
    orig_qty: Decimal


class SubOrderPage(Page):
    rows: list[SubOrder] = key("subOrders")
    executed_qty: Decimal
    executed_amt: Decimal
