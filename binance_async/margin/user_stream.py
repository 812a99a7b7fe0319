"""The events of a margin account: by listen token, or by listen key once it has been migrated."""

from functools import partial
from typing import Any

from binance_async.core.encoding import upper_flag
from binance_async.core.endpoint import Endpoint, Params, plain_json
from binance_async.core.errors import ApiError, ConfigError, StreamError
from binance_async.core.numbers import to_millis
from binance_async.core.operations import endpoint_of
from binance_async.live.account.links import (
    PRIVATE_ADDRESSES,
    ApiLink,
    Dialing,
    Json,
    KeyLink,
    Link,
)
from binance_async.live.account.topic import Topic
from binance_async.live.rules_cache import symbol_name
from binance_async.margin.api import MarginApi
from binance_async.margin.user_events import EVENTS, MarginLevelChange
from binance_async.session.api import Api
from binance_async.session.wiring import Wiring

_SUBSCRIBE = Endpoint(
    "", "", ws="userDataStream.subscribe.listenToken", weight=2, returns=plain_json
)
_MIGRATED = -3086
# The rest of a token's life is left for attempts to replace it.
_TOKEN_LIFE_USED = 0.8
_SHORTEST_LIFE_SECONDS = 1.0


async def _subscribe(wiring: Wiring, symbol: str | None, dialing: Dialing) -> Link:
    sapi = wiring.session("sapi")
    params: Params = {} if symbol is None else {"symbol": symbol, "isIsolated": True}
    try:
        token = await dialing.call(sapi, endpoint_of(MarginApi.create_listen_token), params)
    except ApiError as error:
        if error.code != _MIGRATED:
            raise
    else:
        if not token.token:
            raise StreamError("the exchange answered without a listen token")
        link = ApiLink(wiring.session("spot"), dialing)
        if token.expiration_time is not None:
            left = (to_millis(token.expiration_time, "expirationTime") - sapi.clock.now()) / 1000
            link.lifetime = max(left * _TOKEN_LIFE_USED, _SHORTEST_LIFE_SECONDS)
        await link.subscribe(_SUBSCRIBE, {"listenToken": token.token})
        return link

    return await KeyLink.open(
        dialing,
        sapi,
        endpoint_of(MarginApi.create_listen_key),
        endpoint_of(MarginApi.keep_alive_listen_key),
        names_key=True,
        host=wiring.session("usdm"),
    )


def _owns_event(symbol: str | None, event: Json) -> bool:
    """A migrated account's listen key carries every account's events, and ``is`` tells them apart.

    A change of margin level has its status where others have the pair, so each isolated reader
    gets it.
    """
    if event.get("is") not in (True, "true"):
        return symbol is None
    is_level = EVENTS.get(event["e"]) is MarginLevelChange
    return symbol is not None and (is_level or event.get("s") == symbol)


def _owns_order(symbol: str | None, endpoint: Endpoint[Any], params: Params) -> bool:
    is_isolated = str(params.get("isIsolated")).upper() == "TRUE"
    account = params.get("symbol") if is_isolated else None
    return account == symbol and endpoint.path.startswith("/sapi/v1/margin/")


def topic(api: Api, symbol: str | None) -> Topic:
    return Topic(
        "cross margin user data" if symbol is None else f"isolated {symbol} user data",
        partial(_subscribe, api._wiring, symbol),
        EVENTS,
        PRIVATE_ADDRESSES,
        partial(_owns_event, symbol),
        partial(_owns_order, symbol),
    )


def isolated_symbol(symbol: str | None, is_isolated: bool | None) -> str | None:
    if upper_flag(is_isolated) not in (None, upper_flag(symbol is not None)):
        raise ConfigError("an isolated account needs a symbol; the cross account takes none")
    return None if symbol is None else symbol_name(symbol)
