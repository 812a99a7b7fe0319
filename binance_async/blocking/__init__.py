"""The client without ``await``. Its signatures are in ``__init__.pyi``, which is generated."""

from binance_async.blocking.client import BlockingClient

__all__ = ["BlockingClient"]
