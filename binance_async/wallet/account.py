"""The state of the exchange, the account and its key, and what is listed."""

from collections.abc import Iterable

from binance_async.core.encoding import commas
from binance_async.core.endpoint import API_KEY, SIGNED, WRITE
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.reply_models import BnbBurn
from binance_async.session.api import Api
from binance_async.wallet.account_models import (
    AccountInfo,
    AccountSnapshots,
    AccountStatus,
    ApiRestrictions,
    AssetTags,
    Delisting,
    Listing,
    SystemStatus,
    TradeFee,
    TradingStatus,
)


class AccountMethods(Api):
    """If the task that awaits a change is cancelled, the change may still happen."""

    @operation("GET /sapi/v1/system/status")
    async def system_status(self) -> SystemStatus:
        """Return whether the exchange is under maintenance. Needs no key. Weight 1."""

    @operation("GET /sapi/v1/account/status", security=SIGNED)
    async def account_status(self) -> AccountStatus:
        """Return whether the account is in good standing. Weight 1."""

    @operation("GET /sapi/v1/account/info", security=SIGNED)
    async def account_info(self) -> AccountInfo:
        """Return the VIP level, and which products are enabled. Weight 1."""

    @operation("GET /sapi/v1/account/apiRestrictions", security=SIGNED)
    async def api_restrictions(self) -> ApiRestrictions:
        """Return the permissions of the API key in use. Weight 1."""

    @operation("GET /sapi/v1/account/apiTradingStatus", security=SIGNED)
    async def trading_status(self) -> TradingStatus:
        """Return whether the trading rules have locked the account. Weight 1."""

    @operation("GET /sapi/v1/accountSnapshot", security=SIGNED, weight=2400)
    async def account_snapshot(
        self,
        *,
        type: str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> AccountSnapshots:
        """Return daily snapshots of an account from the last month.

        ``limit`` is 7 to 30 days. Its weight allows five calls a minute. ``type`` is ``SPOT``,
        ``MARGIN`` or ``FUTURES``. Weight 2,400.
        """

    @operation("GET /sapi/v1/asset/tradeFee", security=SIGNED)
    async def trade_fees(self, *, symbol: str | None = None) -> list[TradeFee]:
        """Return the maker and taker fee of each spot symbol. Weight 1."""

    @operation(
        "POST /sapi/v1/bnbBurn",
        security=SIGNED,
        effect=WRITE,
        wire={"spot_bnb_burn": "spotBNBBurn", "interest_bnb_burn": "interestBNBBurn"},
    )
    async def set_bnb_burn(
        self, *, spot_bnb_burn: bool | None = None, interest_bnb_burn: bool | None = None
    ) -> BnbBurn:
        """Choose whether BNB pays for spot fees and for margin interest. Weight 1."""

    @operation("POST /sapi/v1/account/enableFastWithdrawSwitch", security=SIGNED, effect=WRITE)
    async def enable_fast_withdraw(self) -> None:
        """Have withdrawals to other Binance accounts settle off the chain. Weight 1."""

    @operation("POST /sapi/v1/account/disableFastWithdrawSwitch", security=SIGNED, effect=WRITE)
    async def disable_fast_withdraw(self) -> None:
        """Have withdrawals to other Binance accounts go over the chain. Weight 1."""

    @operation("GET /sapi/v1/spot/asset/tags", security=API_KEY, weight=100, wire={"tag": commas})
    async def asset_tags(self, *, tag: Iterable[str] | None = None) -> list[AssetTags]:
        """Return assets with their category tags. Weight 100."""

    @operation("GET /sapi/v1/spot/open-symbol-list", security=API_KEY, weight=100)
    async def list_schedule(self) -> list[Listing]:
        """Return the spot symbols that are about to open. Weight 100."""

    @operation("GET /sapi/v1/spot/delist-schedule", security=API_KEY, weight=100)
    async def delist_schedule(self) -> list[Delisting]:
        """Return the spot symbols that are about to be delisted. Weight 100."""
