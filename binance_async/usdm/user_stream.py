"""The events of a futures account."""

from typing import Unpack

from binance_async.futures.user_stream import key_topic
from binance_async.live.account.links import PRIVATE_ADDRESSES
from binance_async.live.account.topic import Topic
from binance_async.live.account.user_stream import UserStream
from binance_async.live.subscription import StreamOptions
from binance_async.session.api import Api


def topic(api: Api) -> Topic:
    return key_topic(api, PRIVATE_ADDRESSES)


class WithUserEvents(Api):
    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the account's events, for ``async with`` and ``async for``.

        The listen key is kept alive and replaced when need be. It is never deleted, since other
        programs on the account share it. Only events of one type are sure to come in order.
        """
        return UserStream(lambda: self._session, self._options, topic(self), options)
