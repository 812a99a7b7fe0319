"""Listen keys, and operations on the WebSocket API connection itself."""

from binance_async.core.endpoint import API_KEY, READ, SIGNED, WRITE
from binance_async.core.operations import operation
from binance_async.core.reply_models import ListenKey, SessionStatus
from binance_async.session.api import Api


class SessionMethods(Api):
    @operation("POST {prefix}/listenKey", ws="userDataStream.start", security=API_KEY, effect=READ)
    async def create_listen_key(self) -> ListenKey:
        """Return the account's listen key, made if need be, and good for 60 minutes.

        ``user_events()`` looks after the key by itself. Weight 1.
        """

    @operation("PUT {prefix}/listenKey", ws="userDataStream.ping", security=API_KEY, effect=READ)
    async def keep_alive_listen_key(self) -> ListenKey:
        """Give the listen key another 60 minutes.

        Refused with -1125 if it has expired. Weight 1.
        """

    @operation(
        "DELETE {prefix}/listenKey", ws="userDataStream.stop", security=API_KEY, effect=WRITE
    )
    async def close_listen_key(self) -> None:
        """End the listen key, and with it the event stream of every program on this account.

        Weight 1.
        """

    @operation(ws="session.logon", security=SIGNED, weight=2, effect=READ)
    async def session_logon(self) -> SessionStatus:
        """Log the connection on, which only an Ed25519 key can do.

        The client does this by itself on every new connection. Weight 2.
        """

    @operation(ws="session.logout", weight=2, effect=READ)
    async def session_logout(self) -> SessionStatus:
        """Log the connection off. Weight 2."""

    @operation(ws="session.status", weight=2, effect=READ)
    async def session_status(self) -> SessionStatus:
        """Return since when the connection is open, and whose key it is logged on with.

        Weight 2.
        """
