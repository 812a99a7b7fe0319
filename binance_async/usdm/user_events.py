"""The events of a futures account, under the module name that stored pickles have."""

from binance_async.futures.user_events import *  # noqa: F403
