"""``client.margin``: the operations, and what is built on them."""

from binance_async.live.rules_cache import WithRules
from binance_async.margin.api import MarginApi
from binance_async.margin.history import WithHistory
from binance_async.margin.live_account import WithLiveAccount
from binance_async.margin.user_stream import WithUserEvents


class Margin(WithUserEvents, WithLiveAccount, WithHistory, WithRules, MarginApi):
    """Cross and isolated margin."""
