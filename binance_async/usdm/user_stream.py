"""The events of a futures account."""

from functools import partial
from typing import Unpack

from binance_async.live.account.feed import Topic
from binance_async.live.account.links import Dialing, KeyLink, Link
from binance_async.live.account.user_stream import UserStream
from binance_async.live.subscription import StreamOptions
from binance_async.session.api import Api
from binance_async.session.wiring import Wiring
from binance_async.usdm.session_methods import CREATE_LISTEN_KEY, KEEP_ALIVE_LISTEN_KEY
from binance_async.usdm.user_events import EVENTS


async def _connect(wiring: Wiring, dialing: Dialing) -> Link:
    session = wiring.session("usdm")

    async def keep_alive() -> str | None:
        return (await dialing.call(session, KEEP_ALIVE_LISTEN_KEY, {})).listen_key

    key = (await dialing.call(session, CREATE_LISTEN_KEY, {})).listen_key
    return await KeyLink(session, dialing, key, keep_alive).connect()


def topic(wiring: Wiring) -> Topic:
    return Topic("usdm user data", partial(_connect, wiring), EVENTS)


class WithUserEvents(Api):
    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the account's events, for ``async with`` and ``async for``.

        The listen key is kept alive and replaced when need be. It is never deleted, since other
        programs on the account share it. Only events of one type are sure to come in order.
        """
        return UserStream(lambda: self._session, self._options, topic(self._wiring), options)
