"""COIN-M's contracts, its API and its streams."""

from decimal import Decimal

from ..futures.exchange import FuturesExchange
from ..futures.meter import FuturesMeter
from ..futures.streams import FuturesStreams
from ..product import Platform
from ..server.api import Api, SocketRules
from ..server.ws_api import SESSION_OPERATIONS
from ..wire import Publish, Stop
from .contracts import InverseContract

_LISTINGS = (  # Name, tick, contract size and opening price.
    ("BTCUSD_PERP", "0.1", 100, 50_000),
    ("ETHUSD_PERP", "0.01", 10, 3000),
)


class CoinmExchange(FuturesExchange):
    def __init__(self, platform: Platform) -> None:
        rules = SocketRules(ping_every=180, pong_within=600, announces_shutdown=False)
        meter = platform.part(FuturesMeter)
        api = Api(meter, "/dapi/", "/ws-dapi/v1", connect_weight=5, socket_rules=rules)
        api.add(*SESSION_OPERATIONS)
        # Its streams have no route, so on one origin they share spot's path and spot's rules.
        self.hub = platform.hub("", rules)
        super().__init__(platform, api, self.hub, {"BTC": 100, "ETH": 1000})
        streams = _Streams(self)
        self.hub.sources += [streams.public, streams.market]
        for name, tick, size, price in _LISTINGS:
            self.add_symbol(InverseContract.named(name, tick, size), Decimal(price))


class _Streams(FuturesStreams):
    def market(self, name: str, publish: Publish) -> Stop | None:
        pair, _, kind = name.partition("@")
        listed = self._exchange.listed.values()
        markets = [market for market in listed if market.symbol.pair.lower() == pair]
        if markets and kind in ("markPrice", "markPrice@1s"):
            return self._periodic(name, lambda: publish([*map(self._mark, markets)]))
        if markets and kind in ("indexPrice", "indexPrice@1s"):
            head = {"e": "indexPriceUpdate", "s": pair.upper()}
            contract, clock = markets[0].symbol, self._clock
            return self._periodic(
                name, lambda: publish({**head, "E": clock.now(), "p": contract.mark})
            )
        return None if name.startswith("!markPrice") else super().market(name, publish)
