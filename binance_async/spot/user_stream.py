"""The events of a spot account."""

from contextlib import suppress
from functools import partial

from binance_async.core.account_events import SPOT_EVENTS, ListenKeyExpired
from binance_async.core.endpoint import API_KEY, READ, SIGNED, Endpoint, nothing
from binance_async.core.errors import ApiError, AuthError
from binance_async.core.operations import endpoint_of
from binance_async.core.reply_models import ListenKey
from binance_async.live.account.links import NOT_SERVED, ApiLink, Dialing, KeyLink, Link
from binance_async.live.account.topic import Topic
from binance_async.session.api import Api
from binance_async.spot.api import SpotApi
from binance_async.transport.failures import Refused

# Binance has retired these, but other venues, such as Binance.US, document nothing else.
_KEY_PATH = "/api/v3/userDataStream"
_CREATE_KEY = Endpoint(
    "POST", _KEY_PATH, security=API_KEY, weight=2, effect=READ, returns=ListenKey
)
_KEEP_KEY = Endpoint("PUT", _KEY_PATH, security=API_KEY, weight=2, effect=READ, returns=nothing)


def _is_not_served(error: ApiError | Refused) -> bool:
    return error.status in NOT_SERVED and not isinstance(error, AuthError)


async def _subscribe(api: Api, dialing: Dialing) -> Link:
    session = api._session
    session.identity.require(SIGNED, "the account stream")
    try:
        link = ApiLink(session, dialing)
        # By signature for every kind of key: unlike the other kind, it outlives the logon.
        await link.subscribe(endpoint_of(SpotApi._subscribe_user_data_signed), {})
        return link
    except (ApiError, Refused) as error:
        if _is_not_served(error):
            with suppress(ApiError):  # If there are no listen keys either, the first error counts.
                return await KeyLink.open(dialing, session, _CREATE_KEY, _KEEP_KEY, names_key=True)
        raise


def topic(api: Api) -> Topic:
    models = SPOT_EVENTS | {"listenKeyExpired": ListenKeyExpired}
    return Topic("spot user data", partial(_subscribe, api), models)
