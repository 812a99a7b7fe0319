"""Movements of funds and positions between the accounts of one master."""

from datetime import datetime
from decimal import Decimal
from typing import TypedDict

from binance_async.core.model import Model, Recoverable, key
from binance_async.core.numbers import Amount
from binance_async.core.reply_models.account import Page


class TransferReceipt(Model):
    tran_id: int = key("txnId")
    success: bool | None


class Transfer(Recoverable):
    """A transfer between accounts. The reply to ``transfer`` has only the two ids.

    One that is ``recovered`` has a ``status`` too, which may still be ``PROCESS``.
    """

    tran_id: int
    from_email: str | None = key("fromEmail", "from")
    to_email: str | None = key("toEmail", "to")
    asset: str | None
    amount: Decimal | None = key("amount", "qty")
    time: datetime | None = key("createTimeStamp", "time")
    from_account_type: str | None
    to_account_type: str | None
    status: str | None
    client_tran_id: str | None


class TransferPage(Page):
    rows: list[Transfer] = key("result")
    total: int = key("totalCount")


class OwnTransfer(Model):
    """A transfer as a sub-account sees it.

    ``type`` is 1 for in and 2 for out, and ``email`` is the other side's.
    """

    counter_party: str
    email: str
    type: int
    asset: str
    amount: Decimal = key("qty")
    from_account_type: str
    to_account_type: str
    status: str
    tran_id: int
    time: datetime


class PositionToMove(TypedDict):
    """``position_side`` is ``BOTH``, ``LONG`` or ``SHORT``."""

    symbol: str
    quantity: Amount
    position_side: str


class PositionMove(Model):
    from_user_email: str
    to_user_email: str
    product_type: str
    symbol: str
    price_type: str | None
    price: Decimal
    quantity: Decimal
    position_side: str
    side: str
    success: bool | None
    time: datetime | None = key("timeStamp")


class PositionMovePage(Page):
    rows: list[PositionMove] = key("futureMovePositionOrderVoList")
