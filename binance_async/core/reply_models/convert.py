"""Conversions at a quoted price."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, Recoverable


class ConvertPair(Model):
    from_asset: str
    to_asset: str
    from_asset_min_amount: Decimal
    from_asset_max_amount: Decimal
    to_asset_min_amount: Decimal
    to_asset_max_amount: Decimal


class ConvertQuote(Model):
    """An offer that stands until ``valid_timestamp``.

    ``quote_id`` is ``None`` if funds are short.
    """

    quote_id: str
    ratio: Decimal
    inverse_ratio: Decimal
    valid_timestamp: datetime
    to_amount: Decimal
    from_amount: Decimal


class ConvertOrder(Recoverable):
    """Accepting a quote gives only the id, status and time. A limit order expires."""

    order_id: int
    create_time: datetime
    order_status: str
    from_asset: str | None
    from_amount: Decimal | None
    to_asset: str | None
    to_amount: Decimal | None
    ratio: Decimal | None
    inverse_ratio: Decimal | None
    quote_id: str | None
    expired_timestamp: datetime | None
