"""Operations on the WebSocket API connection itself. REST has none of them."""

from binance_async.core.endpoint import READ, SIGNED, WRITE
from binance_async.core.operations import operation
from binance_async.core.reply_models import SessionStatus
from binance_async.session.api import Api
from binance_async.spot.models import Subscription


class SessionMethods(Api):
    @operation(ws="session.logon", security=SIGNED, weight=2, effect=READ)
    async def session_logon(self) -> SessionStatus:
        """Log the connection on, which only an Ed25519 key can do.

        The client does this by itself on every new connection. Weight 2.
        """

    @operation(ws="session.logout", weight=2, effect=READ)
    async def session_logout(self) -> SessionStatus:
        """Log the connection off. Account events that relied on the logon stop. Weight 2."""

    @operation(ws="session.status", weight=2, effect=READ)
    async def session_status(self) -> SessionStatus:
        """Return since when the connection is open, and whose key it is logged on with.

        Weight 2.
        """

    @operation(ws="session.subscriptions", weight=2, effect=READ)
    async def session_subscriptions(self) -> list[Subscription]:
        """Return the connection's subscriptions to account events. Weight 2."""

    # These are behind user_events(): a subscription without a reader would be of no use.

    @operation(ws="userDataStream.subscribe", weight=2, effect=WRITE)
    async def _subscribe_user_data(self) -> Subscription: ...

    @operation(ws="userDataStream.subscribe.signature", security=SIGNED, weight=2, effect=WRITE)
    async def _subscribe_user_data_signed(self) -> Subscription: ...

    @operation(ws="userDataStream.subscribe.listenToken", weight=2, effect=WRITE)
    async def _subscribe_listen_token(self, *, listen_token: str) -> Subscription: ...

    @operation(ws="userDataStream.unsubscribe", weight=2, effect=WRITE)
    async def _unsubscribe_user_data(self, *, subscription_id: int | None = None) -> None: ...
