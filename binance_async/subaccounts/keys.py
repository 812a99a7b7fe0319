"""The API keys of sub-accounts."""

from collections.abc import Iterable

from binance_async.core.encoding import commas
from binance_async.core.endpoint import SIGNED, WRITE, nothing
from binance_async.core.operations import operation
from binance_async.session.api import Api
from binance_async.subaccounts.account_models import (
    ApiKey,
    ApiKeyPage,
    IpRestriction,
)


class KeyMethods(Api):
    @operation(
        "GET /sapi/v1/sub-account/subAccountApi", security=SIGNED, weight=3000, scope="account"
    )
    async def api_keys(
        self,
        *,
        email: str,
        sub_account_api_key: str | None = None,
        page: int | None = None,
        size: int | None = None,
    ) -> ApiKeyPage:
        """Return a page of up to 100 of a sub-account's keys, with their permissions.

        Weight 3,000, on the account.
        """

    @operation(
        "POST /sapi/v1/sub-account/subAccountApi",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=WRITE,
        wire={"ip_address": commas},
    )
    async def create_api_key(
        self,
        *,
        email: str,
        api_name: str,
        status: int,
        can_trade: bool | None = None,
        can_margin_loan_repay: bool | None = None,
        can_futures_trade: bool | None = None,
        can_universal_transfer: bool | None = None,
        can_vanilla_options: bool | None = None,
        ip_address: Iterable[str] | None = None,
        third_party_name: str | None = None,
        public_key: str | None = None,
    ) -> ApiKey:
        """Make a key for a sub-account. Its secret is in this reply only.

        ``status`` is 1 for any address, 2 for those in ``ip_address``, or 3 for those of
        ``third_party_name``. After ``OutcomeUnknown``, look for ``api_name`` in ``api_keys``, and
        delete that key. Weight 3,000, on the account.
        """

    @operation(
        "POST /sapi/v1/sub-account/subAccountApiPermission",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=WRITE,
    )
    async def set_api_key_permissions(
        self,
        *,
        email: str,
        sub_account_api_key: str,
        can_trade: bool | None = None,
        can_margin_loan_repay: bool | None = None,
        can_futures_trade: bool | None = None,
        can_universal_transfer: bool | None = None,
        can_vanilla_options: bool | None = None,
    ) -> ApiKey:
        """Change what a key may do. Weight 3,000, on the account."""

    @operation(
        "DELETE /sapi/v1/sub-account/subAccountApi",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=WRITE,
        returns=nothing,
    )
    async def delete_api_key(self, *, email: str, sub_account_api_key: str) -> None:
        """Delete a key. Weight 3,000, on the account."""

    @operation(
        "GET /sapi/v1/sub-account/subAccountApi/ipRestriction",
        security=SIGNED,
        weight=3000,
        scope="account",
    )
    async def ip_restriction(self, *, email: str, sub_account_api_key: str) -> IpRestriction:
        """Return the addresses that a key may be used from. Weight 3,000, on the account."""

    @operation(
        "POST /sapi/v2/sub-account/subAccountApi/ipRestriction",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=WRITE,
        wire={"ip_address": commas},
    )
    async def set_ip_restriction(
        self,
        *,
        email: str,
        sub_account_api_key: str,
        status: int,
        ip_address: Iterable[str] | None = None,
    ) -> IpRestriction:
        """Open a key to any address (``status`` 1), or tie it to trusted ones (2).

        Weight 3,000, on the account.
        """

    @operation(
        "DELETE /sapi/v1/sub-account/subAccountApi/ipRestriction/ipList",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=WRITE,
        wire={"ip_address": commas},
    )
    async def remove_ip_addresses(
        self, *, email: str, sub_account_api_key: str, ip_address: Iterable[str]
    ) -> IpRestriction:
        """Take addresses off a key's list. Weight 3,000, on the account."""
