"""``client.usdm``: the operations, and what is built on them."""

from typing import Any

from binance_async.futures.books import WithBooks
from binance_async.futures.dead_man import WithDeadMan
from binance_async.live.recording.recordable import WithRecord
from binance_async.live.rules_cache import WithRules
from binance_async.session.api import TwoTransports
from binance_async.session.prepared import preparing
from binance_async.usdm.api import UsdmApi
from binance_async.usdm.history import WithHistory
from binance_async.usdm.live_account import WithLiveAccount
from binance_async.usdm.streams import WithStreams
from binance_async.usdm.user_stream import WithUserEvents


class Usdm(
    WithUserEvents,
    WithLiveAccount,
    WithStreams,
    WithBooks,
    WithRecord,
    WithHistory,
    WithRules,
    UsdmApi,
    WithDeadMan,
    TwoTransports,
):
    """USD-M futures. Orders go over the WebSocket API, and reads over REST."""

    prepare_order = preparing(UsdmApi.place_order)
    _recorded_streams = (("trade", "@aggTrade"), ("mark", "@markPrice@1s"))

    async def _listings(self, symbols: list[str]) -> Any:
        return (await self.exchange_info()).raw["symbols"]
