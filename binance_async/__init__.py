"""An unofficial asyncio client for Binance."""

from typing import TYPE_CHECKING

from binance_async._lazy import on_first_use as _on_first_use
from binance_async.client import Client
from binance_async.core.enums import (
    AlgoOrderType,
    CancelReplaceMode,
    Interval,
    MarginType,
    OrderStatus,
    OrderType,
    PegPriceType,
    PositionSide,
    PriceMatch,
    ResponseType,
    SelfTradePrevention,
    Side,
    SideEffect,
    TimeInForce,
    WorkingType,
)
from binance_async.core.errors import (
    ApiError,
    AuthError,
    Banned,
    BinanceError,
    ConfigError,
    GuardViolation,
    Halted,
    NotFound,
    OrderNotPlaced,
    OrderRejected,
    OutcomeUnknown,
    OutOfSync,
    Overflow,
    PartialFailure,
    RateLimited,
    StreamError,
    Unavailable,
)
from binance_async.core.model import Model
from binance_async.core.numbers import Amount, Time
from binance_async.core.observer import CallEvent, Gap, Hooks, ReconnectEvent, Stats, WaitEvent
from binance_async.core.resolution import Resolution
from binance_async.core.venue import Venue
from binance_async.limits.budgets import Usage
from binance_async.session.prepared import PreparedOrder

if TYPE_CHECKING:
    from binance_async.blocking import BlockingClient
    from binance_async.core.rules import FilterViolation, SymbolRules
    from binance_async.live.history.iterator import HistoryIterator
    from binance_async.orders.guards.settings import Guards
    from binance_async.orders.halt import HaltReport
else:
    __getattr__, __dir__ = _on_first_use(
        globals(),
        {
            "blocking": "BlockingClient",
            "core.rules": "FilterViolation SymbolRules",
            "live.history.iterator": "HistoryIterator",
            "orders.guards.settings": "Guards",
            "orders.halt": "HaltReport",
        },
    )

__version__ = "0.1.0"

__all__ = [
    "AlgoOrderType",
    "Amount",
    "ApiError",
    "AuthError",
    "Banned",
    "BinanceError",
    "BlockingClient",
    "CallEvent",
    "CancelReplaceMode",
    "Client",
    "ConfigError",
    "FilterViolation",
    "Gap",
    "GuardViolation",
    "Guards",
    "HaltReport",
    "Halted",
    "HistoryIterator",
    "Hooks",
    "Interval",
    "MarginType",
    "Model",
    "NotFound",
    "OrderNotPlaced",
    "OrderRejected",
    "OrderStatus",
    "OrderType",
    "OutOfSync",
    "OutcomeUnknown",
    "Overflow",
    "PartialFailure",
    "PegPriceType",
    "PositionSide",
    "PreparedOrder",
    "PriceMatch",
    "RateLimited",
    "ReconnectEvent",
    "Resolution",
    "ResponseType",
    "SelfTradePrevention",
    "Side",
    "SideEffect",
    "Stats",
    "StreamError",
    "SymbolRules",
    "Time",
    "TimeInForce",
    "Unavailable",
    "Usage",
    "Venue",
    "WaitEvent",
    "WorkingType",
]
