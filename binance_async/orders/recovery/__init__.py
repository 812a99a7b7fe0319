"""What became of a write whose reply was lost. Nothing here ever sends the write again."""

from binance_async.orders.recovery.batches import Batch
from binance_async.orders.recovery.changes import (
    Amendment,
    CancelAll,
    Cancellation,
    ListCancellation,
    Modification,
    Replacement,
)
from binance_async.orders.recovery.placements import ListPlacement, Placement, WithdrawalLabel
from binance_async.orders.recovery.search import Lookup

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
    "Replacement",
    "WithdrawalLabel",
]
