"""Declaring operations by their signatures, and finding them again."""

from binance_async.core.operations.declaration import borrowed, operation, variant
from binance_async.core.operations.encoder import BY_ID, ISOLATED, LIST_ID, NEW_ID
from binance_async.core.operations.registry import endpoint_of

__all__ = [
    "BY_ID",
    "ISOLATED",
    "LIST_ID",
    "NEW_ID",
    "borrowed",
    "endpoint_of",
    "operation",
    "variant",
]
