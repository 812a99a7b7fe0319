"""The events of an account that a listen key gives access to."""

from collections.abc import Mapping
from typing import Any

from binance_async.core.account_events import UserEvent
from binance_async.core.operations import endpoint_of
from binance_async.futures.user_events import EVENTS
from binance_async.live.account.links import Dialing, KeyLink, Link
from binance_async.live.account.topic import Topic


def key_topic(
    api: Any,
    addresses: Mapping[str, str],
    models: Mapping[str, type[UserEvent]] = EVENTS,
) -> Topic:
    """``addresses`` are the forms of the key's path on the stream host, the likeliest first.

    ``api`` has ``create_listen_key`` and ``keep_alive_listen_key``.
    """
    create, keep_alive = endpoint_of(api.create_listen_key), endpoint_of(api.keep_alive_listen_key)

    async def connect(dialing: Dialing) -> Link:
        return await KeyLink.open(dialing, api._session, create, keep_alive)

    return Topic(f"{api._product} user data", connect, models, addresses)
