"""The events of a margin account: by listen token, or by listen key once it has been migrated."""

import logging
from functools import partial
from typing import Unpack

from binance_async.core.encoding import upper_flag
from binance_async.core.endpoint import Endpoint, Params, plain_json
from binance_async.core.errors import ApiError, ConfigError, StreamError
from binance_async.core.numbers import to_millis
from binance_async.live.account.feed import Topic
from binance_async.live.account.links import ApiLink, Dialing, KeyLink, Link
from binance_async.live.account.user_stream import UserStream
from binance_async.live.rules_cache import symbol_name
from binance_async.live.subscription import StreamOptions
from binance_async.margin.keys import CREATE_LISTEN_KEY, CREATE_LISTEN_TOKEN, KEEP_ALIVE_LISTEN_KEY
from binance_async.margin.user_events import EVENTS
from binance_async.session.api import Api
from binance_async.session.wiring import Wiring

logger = logging.getLogger("binance_async.account")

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
        token = await dialing.call(sapi, CREATE_LISTEN_TOKEN, params)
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

    if symbol is not None:
        logger.warning(
            "this account has one listen key for all of margin: the stream for %s carries other "
            "events too, and the exchange does not say that it covers isolated accounts",
            symbol,
        )
    key = (await dialing.call(sapi, CREATE_LISTEN_KEY, {})).listen_key

    async def keep_alive() -> None:
        await dialing.call(sapi, KEEP_ALIVE_LISTEN_KEY, {"listenKey": key})

    return await KeyLink(wiring.session("usdm"), dialing, key, keep_alive).connect()


class WithUserEvents(Api):
    def user_events(
        self,
        *,
        symbol: str | None = None,
        is_isolated: bool | None = None,
        **options: Unpack[StreamOptions],
    ) -> UserStream:
        """Return the events of the cross account, or of the isolated account of ``symbol``.

        Use it with ``async with`` and ``async for``. The listen token or key renews itself.
        """
        symbol = None if symbol is None else symbol_name(symbol)
        if upper_flag(is_isolated) not in (None, upper_flag(symbol is not None)):
            raise ConfigError("an isolated account needs a symbol; the cross account takes none")
        name = "cross margin user data" if symbol is None else f"isolated {symbol} user data"
        topic = Topic(name, partial(_subscribe, self._wiring, symbol), EVENTS)
        return UserStream(lambda: self._session, self._options, topic, options)
