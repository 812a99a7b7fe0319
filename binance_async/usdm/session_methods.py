"""Former names, for readers that have yet to move."""

from binance_async.core.operations.registry import former_constants

__getattr__ = former_constants(__name__)
