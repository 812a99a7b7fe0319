"""USD-M's contracts, its API and its stream routes."""

from decimal import Decimal
from functools import partial
from typing import Any

from ..futures.contracts import Contract
from ..futures.exchange import FuturesExchange
from ..futures.meter import FuturesMeter
from ..futures.streams import FuturesStreams
from ..product import Platform
from ..server.api import Api, SocketRules
from ..server.streams import Source
from ..server.ws_api import SESSION_OPERATIONS
from ..wire import Json, Publish, Stop

_LISTINGS = (  # Name, tick, step and opening price.
    ("BTCUSDT", "0.1", "0.001", "50000"),
    ("ETHUSDT", "0.01", "0.001", "3000"),
    ("BNBUSDT", "0.01", "0.01", "600"),
    ("币安人生USDT", "0.0001", "1", "0.2"),
)


class UsdmExchange(FuturesExchange):
    def __init__(self, platform: Platform) -> None:
        rules = SocketRules(ping_every=180, pong_within=600, announces_shutdown=False)
        meter = platform.part(FuturesMeter)
        api = Api(meter, "/fapi/", "/ws-fapi/v1", connect_weight=5, socket_rules=rules)
        api.add(*SESSION_OPERATIONS)
        rules = rules._replace(messages_per_second=platform.limits.usdm_messages_per_second)
        self.hubs = {each: platform.hub(each, rules) for each in ("/public", "/market", "/private")}
        super().__init__(platform, api, self.hubs["/private"], {"USDT": 1_000_000})
        self.coinm_rows = False
        streams = FuturesStreams(self)
        self.hubs["/public"].sources.append(partial(self._with_coinm, streams.public))
        self.hubs["/market"].sources.append(partial(self._with_coinm, streams.market))
        for name, tick, step, price in _LISTINGS:
            self.add_symbol(Contract.parse(name, tick, step, 5), Decimal(price))

    def _with_coinm(self, source: Source, name: str, publish: Publish) -> Stop | None:
        def send(payload: Any) -> None:
            rows = payload if isinstance(payload, list) else [payload]
            extra = [_as_coinm(row) for row in rows if self.coinm_rows and row["s"] == "BTCUSDT"]
            for each in [rows + extra] if rows is payload else rows + extra:
                publish(each)

        return source(name, send if name.startswith("!") else publish)


def _as_coinm(row: Json) -> Json:
    """Restate a BTCUSDT row as COIN-M's, whose volume counts contracts of 100 USD."""
    restated = {**row, "s": "BTCUSD_PERP", "st": 2}
    if "ps" in row:
        restated["ps"] = "BTCUSD"
    if "v" in row:
        restated.update(v=row["q"] // 100, q=row["v"])
    return restated
