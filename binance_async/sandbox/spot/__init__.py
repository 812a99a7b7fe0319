"""The spot product: its orders and lists, its operations and its streams."""

from ..product import Platform
from ..server import sbe
from ..server.api import SocketRules
from ..server.ws_api import SESSION_OPERATIONS, USER_DATA_OPERATIONS
from . import table
from .exchange import SpotExchange
from .streams import SpotStreams


def install(platform: Platform, listen_keys_only: bool) -> SpotExchange:
    exchange = platform.part(SpotExchange)
    table.install(exchange)
    hub = platform.hub("", SocketRules(messages_per_second=platform.limits.messages_per_second))
    hub.sources.append(SpotStreams(exchange).open)
    platform.hub(sbe.HUB, hub.rules).sources.append(SpotStreams(exchange).open_sbe)
    exchange.api.add(*SESSION_OPERATIONS)
    if listen_keys_only:
        keys = platform.add_listen_keys(hub)
        keys.serve(exchange.api, "userDataStream", lambda user: user.balances.feed, named=True)
    else:
        exchange.api.add(*USER_DATA_OPERATIONS)
    return exchange
