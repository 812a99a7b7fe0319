"""The market events that only USD-M futures have."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key
from binance_async.core.stream_events import MarketEvent
from binance_async.futures.stream_events import (
    ContinuousKlineEvent,
    ContractBracket,
    ContractEvent,
    ContractInfoEvent,
    LiquidationEvent,
    MarkPriceEvent,
)

# Old pickles look for the shared ones here.
__all__ = [
    "AssetIndexEvent",
    "CompositeComponent",
    "CompositeIndexEvent",
    "ContinuousKlineEvent",
    "ContractBracket",
    "ContractInfoEvent",
    "LiquidationEvent",
    "MarkPriceEvent",
    "TradingSessionEvent",
]


class CompositeComponent(Model):
    base_asset: str = key("b")
    quote_asset: str = key("q")
    weight_in_quantity: Decimal = key("w")
    weight_in_percentage: Decimal = key("W")
    index_price: Decimal = key("i")


class CompositeIndexEvent(MarketEvent):
    price: Decimal = key("p")
    component: str = key("C")
    components: list[CompositeComponent] = key("c")


class AssetIndexEvent(ContractEvent):
    """The rates at which an asset counts as margin in multi-assets mode."""

    index: Decimal = key("i")
    bid_buffer: Decimal = key("b")
    ask_buffer: Decimal = key("a")
    bid_rate: Decimal = key("B")
    ask_rate: Decimal = key("A")
    auto_exchange_bid_buffer: Decimal = key("q")
    auto_exchange_ask_buffer: Decimal = key("g")
    auto_exchange_bid_rate: Decimal = key("Q")
    auto_exchange_ask_rate: Decimal = key("G")


class TradingSessionEvent(Model):
    """The session that an underlying market is in. ``event_type`` names the market."""

    event_type: str = key("e")
    event_time: datetime = key("E")
    start_time: datetime = key("t")
    end_time: datetime = key("T")
    session: str = key("S")
