"""An embedded exchange that speaks Binance's protocols on loopback, with faults on demand."""

from .accounts import Account
from .book import Depth
from .faults import Faults
from .gateway import Request
from .keys import Key
from .ledger import AlgoOrder, Connection, Fill, FuturesFill, FuturesOrder, Order, Position
from .meters import Limits
from .replay.backtest import backtest
from .replay.report import Report
from .sandbox import Sandbox

__all__ = [
    "Account",
    "AlgoOrder",
    "Connection",
    "Depth",
    "Faults",
    "Fill",
    "FuturesFill",
    "FuturesOrder",
    "Key",
    "Limits",
    "Order",
    "Position",
    "Report",
    "Request",
    "Sandbox",
    "backtest",
]
