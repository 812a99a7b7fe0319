"""``client.spot``: the operations, and what is built on them."""

from typing import Any

from binance_async.live.recording.recorder import WithRecord
from binance_async.live.rules_cache import WithRules
from binance_async.session.api import TwoTransports
from binance_async.session.prepared import preparing
from binance_async.spot.api import SpotApi
from binance_async.spot.books import WithBooks
from binance_async.spot.history import WithHistory
from binance_async.spot.live_account import WithLiveAccount
from binance_async.spot.streams import WithStreams
from binance_async.spot.user_stream import WithUserEvents


class Spot(
    WithUserEvents,
    WithLiveAccount,
    WithStreams,
    WithBooks,
    WithRecord,
    WithHistory,
    WithRules,
    SpotApi,
    TwoTransports,
):
    """Spot trading. Orders go over the WebSocket API, and reads over REST."""

    prepare_order = preparing(SpotApi.place_order)

    async def _listings(self, symbols: list[str]) -> Any:
        return (await self.exchange_info(symbols=symbols)).raw["symbols"]
