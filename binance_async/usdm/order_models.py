"""Version 0.1.0 defined these models here, and stored values name this module."""

from binance_async.futures.order_models import *  # noqa: F403
