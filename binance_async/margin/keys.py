"""Listen keys and tokens for account events, and special keys for low-latency trading."""

from collections.abc import Iterable

from binance_async.core.encoding import commas
from binance_async.core.endpoint import API_KEY, READ, SIGNED, WRITE
from binance_async.core.operations import operation
from binance_async.core.reply_models import ListenKey
from binance_async.margin.models import ListenToken, SpecialKey
from binance_async.session.api import Api


class KeyMethods(Api):
    """``user_events()`` looks after its own token or listen key.

    If the task that awaits a change is cancelled, the change may still happen.
    """

    @operation("POST /sapi/v1/userListenToken", security=API_KEY, scope="account", effect=READ)
    async def create_listen_token(
        self,
        *,
        symbol: str | None = None,
        is_isolated: bool | None = None,
        validity: int | None = None,
    ) -> ListenToken:
        """Return a token for account events on the spot WebSocket API.

        ``validity`` is in milliseconds, up to 24 hours. New and migrated accounts are refused with
        -3086, and use ``create_listen_key``. Weight 1, on the account.
        """

    @operation("POST /sapi/v2/margin/listen-key", security=API_KEY, effect=READ)
    async def create_listen_key(self) -> ListenKey:
        """Return a listen key for account events, served on the USD-M stream host. Weight 1."""

    @operation("PUT /sapi/v2/margin/listen-key", security=API_KEY, effect=READ)
    async def keep_alive_listen_key(self, *, listen_key: str) -> None:
        """Extend the life of a listen key. Weight 1."""

    @operation("DELETE /sapi/v2/margin/listen-key", security=API_KEY, effect=WRITE)
    async def close_listen_key(self) -> None:
        """End the listen key, and with it every stream that uses it. Weight 1."""

    @operation("POST /sapi/v1/margin/listen-key", security=API_KEY, scope="account", effect=READ)
    async def create_risk_listen_key(self) -> ListenKey:
        """Return a listen key for the old stream of margin levels and debts.

        New and migrated accounts are refused with -3086. Weight 1, on the account.
        """

    @operation("PUT /sapi/v1/margin/listen-key", security=API_KEY, scope="account", effect=READ)
    async def keep_alive_risk_listen_key(self, *, listen_key: str) -> None:
        """Extend the life of a key from ``create_risk_listen_key``.

        Weight 1, on the account.
        """

    @operation(
        "DELETE /sapi/v1/margin/listen-key",
        security=API_KEY,
        weight=3000,
        scope="account",
        effect=WRITE,
    )
    async def close_risk_listen_key(self) -> None:
        """End the key from ``create_risk_listen_key``. Weight 3,000, on the account."""

    @operation(
        "POST /sapi/v1/margin/apiKey",
        security=SIGNED,
        scope="account",
        effect=WRITE,
        wire={"ip": commas},
    )
    async def create_special_key(
        self,
        *,
        api_name: str,
        symbol: str | None = None,
        ip: Iterable[str] | None = None,
        public_key: str | None = None,
        permission_mode: str | None = None,
    ) -> SpecialKey:
        """Create a key for the cross account, or for the isolated account of ``symbol``.

        Without ``public_key`` it is an HMAC key, whose secret is only in this reply. ``ip`` takes
        up to 30. ``permission_mode`` is ``TRADE`` or ``READ``. Weight 1, on the account.
        """

    @operation("GET /sapi/v1/margin/api-key-list", security=SIGNED, scope="account")
    async def special_keys(self, *, symbol: str | None = None) -> list[SpecialKey]:
        """Return the special keys. Weight 1, on the account."""

    @operation("GET /sapi/v1/margin/apiKey", security=SIGNED, scope="account")
    async def get_special_key(self, *, api_key: str, symbol: str | None = None) -> SpecialKey:
        """Look up the special key ``api_key``. Weight 1, on the account."""

    @operation(
        "PUT /sapi/v1/margin/apiKey/ip",
        security=SIGNED,
        scope="account",
        effect=WRITE,
        wire={"ip": commas},
    )
    async def set_special_key_ips(
        self, *, api_key: str, ip: Iterable[str], symbol: str | None = None
    ) -> None:
        """Replace the addresses, up to 30, from which a special key works.

        Weight 1, on the account.
        """

    @operation("DELETE /sapi/v1/margin/apiKey", security=SIGNED, scope="account", effect=WRITE)
    async def delete_special_key(
        self, *, api_key: str | None = None, api_name: str | None = None, symbol: str | None = None
    ) -> None:
        """Delete the special key named by ``api_key`` or ``api_name``. Weight 1, on the account."""

    @operation(
        "POST /sapi/v1/margin/exit-special-key-mode",
        security=SIGNED,
        weight=10,
        scope="account",
        effect=WRITE,
    )
    async def exit_special_key_mode(self) -> None:
        """Take the account out of special key mode. Weight 10, on the account."""
