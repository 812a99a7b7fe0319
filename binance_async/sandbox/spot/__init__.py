"""The spot product: matching, its operations and its streams."""

from ..gateway import Gateway
from ..listen_keys import ListenKeys
from ..meters import Meter, Rule, order_rule, weight_rule
from ..operations import Api
from ..server import Server
from ..streams import StreamHub
from ..ws_api import SESSION_OPERATIONS, USER_DATA_OPERATIONS
from .exchange import Exchange
from .streams import MarketStreams
from .symbols import default_listings
from .table import listen_key_operations, operations


def install(
    gateway: Gateway, server: Server, seed: int, liquidity: bool, listen_keys_only: bool
) -> Exchange:
    limits = gateway.limits
    meter = Meter(
        gateway.clock,
        weight_rule(limits.weight, limits.weight_window),
        [
            order_rule(limits.orders, limits.orders_window),
            order_rule(limits.daily_orders, limits.daily_orders_window),
        ],
        Rule("RAW_REQUESTS", limits.raw_requests, limits.raw_requests_window),
    )
    api = Api(meter, SESSION_OPERATIONS, ws_path="/ws-api/v3", strict=True)
    exchange = Exchange(gateway.clock, api, limits, seed, liquidity)
    for symbol, price in default_listings():
        exchange.add_symbol(symbol, price)
    api.add(operations(exchange))
    gateway.apis.append(api)
    server.hubs[""] = StreamHub(gateway, [MarketStreams(exchange).open])
    if listen_keys_only:
        keys = ListenKeys(server.hubs[""])
        server.user_stream_enders.append(keys.expire_all)
        api.add(listen_key_operations(keys))
    else:
        api.add(USER_DATA_OPERATIONS)
    return exchange
