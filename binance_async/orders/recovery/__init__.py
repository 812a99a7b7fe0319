"""The kinds of write, each with its rule from evidence to verdict. Nothing here does any I/O."""

from binance_async.orders.recovery.base import Recovery
from binance_async.orders.recovery.batches import Batch
from binance_async.orders.recovery.changes import (
    Amendment,
    CancelAll,
    Cancellation,
    ListCancellation,
    Modification,
    Replacement,
)
from binance_async.orders.recovery.lookup import Lookup
from binance_async.orders.recovery.placements import (
    ListPlacement,
    Placement,
    UnnamedPlacement,
    WithdrawalLabel,
)

__all__ = [
    "Amendment",
    "Batch",
    "CancelAll",
    "Cancellation",
    "ListCancellation",
    "ListPlacement",
    "Lookup",
    "Modification",
    "Placement",
    "Recovery",
    "Replacement",
    "UnnamedPlacement",
    "WithdrawalLabel",
]
