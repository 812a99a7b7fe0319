"""The market events that only spot has."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key
from binance_async.core.stream_events import MarketEvent
from binance_async.core.stream_events import TradeEvent as TradeEvent  # Old pickles look here.


class AveragePriceEvent(MarketEvent):
    """The volume-weighted price over ``interval``. ``close_time`` is that of the last trade."""

    interval: str = key("i")
    price: Decimal = key("w")
    close_time: datetime = key("T")


class ReferencePriceEvent(Model):
    symbol: str = key("s")
    reference_price: Decimal | None = key("r")
    timestamp: datetime = key("t")
