"""An unofficial asyncio client for Binance."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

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
from binance_async.core.rules import FilterViolation, SymbolRules
from binance_async.core.venue import Venue
from binance_async.limits.budgets import Usage
from binance_async.live.history.iterator import HistoryIterator
from binance_async.session.prepared import PreparedOrder

if TYPE_CHECKING:
    from binance_async.blocking import BlockingClient
    from binance_async.orders.guards.settings import Guards
    from binance_async.orders.halt import HaltReport
else:
    _ON_FIRST_USE = {
        "BlockingClient": "blocking",
        "Guards": "orders.guards.settings",
        "HaltReport": "orders.halt",
    }

    def __getattr__(name: str) -> type:
        if name not in _ON_FIRST_USE:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_import_module(f"{__name__}.{_ON_FIRST_USE[name]}"), name)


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
