"""The events of a spot account."""

from functools import partial
from typing import Unpack

from binance_async.core.account_events import SPOT_EVENTS
from binance_async.core.endpoint import SIGNED
from binance_async.live.account.feed import Topic
from binance_async.live.account.links import ApiLink, Dialing, Link
from binance_async.live.account.user_stream import UserStream
from binance_async.live.subscription import StreamOptions
from binance_async.session.api import Api
from binance_async.session.wiring import Wiring
from binance_async.spot.session_methods import SUBSCRIBE_USER_DATA_SIGNED


async def _subscribe(wiring: Wiring, dialing: Dialing) -> Link:
    wiring.identity.require(SIGNED, "the account stream")
    link = ApiLink(wiring.session("spot"), dialing)
    # By signature for every kind of key: unlike the other kind, it outlives the logon.
    await link.subscribe(SUBSCRIBE_USER_DATA_SIGNED, {})
    return link


def topic(wiring: Wiring) -> Topic:
    return Topic("spot user data", partial(_subscribe, wiring), SPOT_EVENTS)


class WithUserEvents(Api):
    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the account's order and balance events, for ``async with`` and ``async for``.

        Entering waits for the exchange's confirmation. All readers share one connection. Events
        missed in a gap are not made up for: ``live_account()`` does that.
        """
        return UserStream(lambda: self._session, self._options, topic(self._wiring), options)
