"""The account as a whole: its risk, its balances, and moving funds between its wallets."""

from binance_async.core.endpoint import SIGNED, WRITE, Cap, Params
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import borrowed, operation
from binance_async.core.reply_models import RateLimit, Transaction
from binance_async.futures.session_methods import SessionMethods
from binance_async.portfolio.models import (
    Account,
    AutoExchangePage,
    AutoRepay,
    Balance,
    NegativeInterest,
)
from binance_async.session.api import Api


def _both_or_neither(params: Params) -> None:
    if ("amount" in params) != ("futureType" in params):
        raise ConfigError("give amount and future_type together, or neither to collect it all")


class AccountMethods(Api):
    """No write here carries an id or is ever repeated: a lost reply raises ``OutcomeUnknown``.

    Cancelling the task that awaits a write does not recall a request already sent.
    """

    @operation("GET {prefix}/account", security=SIGNED, weight=20)
    async def account(self) -> Account:
        """Return the equity, the margin in use, and the ratio of the two. Weight 20."""

    @operation("GET {prefix}/balance", security=SIGNED, weight=20)
    async def balances(self, *, asset: str | None = None) -> list[Balance]:
        """Return what the margin, UM and CM wallets hold of each asset. Weight 20."""

    @operation(
        "POST {prefix}/asset-collection",
        security=SIGNED,
        weight=30,
        effect=WRITE,
        check=_both_or_neither,
    )
    async def collect_asset(
        self, *, asset: str, amount: Amount | None = None, future_type: str | None = None
    ) -> None:
        """Move an asset from the futures wallets to the margin wallet.

        It moves all, or ``amount`` from ``future_type``: ``UM``, ``CM`` or ``OPTION``. Weight 30.
        """

    @operation(
        "POST {prefix}/auto-collection",
        security=SIGNED,
        weight=750,
        effect=WRITE,
        caps=(Cap(500, 3600),),
    )
    async def collect_all(self) -> None:
        """Move the futures wallets' funds to the margin wallet. 500 times an hour. Weight 750."""

    @operation(
        "POST {prefix}/bnb-transfer",
        security=SIGNED,
        weight=750,
        effect=WRITE,
        caps=(Cap(10, 600),),
    )
    async def transfer_bnb(self, *, amount: Amount, transfer_side: str) -> Transaction:
        """Move BNB ``TO_UM`` or ``FROM_UM``. Ten times in ten minutes. Weight 750."""

    @operation(
        "POST {prefix}/repay-futures-negative-balance", security=SIGNED, weight=750, effect=WRITE
    )
    async def repay_negative_balances(self) -> None:
        """Pay off the futures balances that are below zero. Weight 750."""

    @operation("GET {prefix}/repay-futures-switch", security=SIGNED, weight=30)
    async def auto_repay(self) -> AutoRepay:
        """Return whether futures balances below zero are paid off unasked. Weight 30."""

    @operation("POST {prefix}/repay-futures-switch", security=SIGNED, weight=750, effect=WRITE)
    async def set_auto_repay(self, *, auto_repay: bool) -> None:
        """Choose whether futures balances below zero are paid off unasked. Weight 750."""

    @operation("GET {prefix}/portfolio/interest-history", security=SIGNED, weight=50)
    async def negative_interest_history(
        self,
        *,
        asset: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        size: int | None = None,
    ) -> list[NegativeInterest]:
        """Return up to 100 charges on balances below zero, within 30 days. Weight 50."""


class PortfolioApi(AccountMethods, product="portfolio", prefix="/papi/v1"):
    create_listen_key = borrowed(SessionMethods.create_listen_key)
    keep_alive_listen_key = borrowed(SessionMethods.keep_alive_listen_key)
    close_listen_key = borrowed(SessionMethods.close_listen_key)

    @operation("GET /papi/v1/ping")
    async def ping(self) -> None:
        """Check that the host answers. Weight 1."""

    @operation("GET /papi/v1/rateLimit/order", security=SIGNED)
    async def order_rate_limits(self) -> list[RateLimit]:
        """Return the limit on orders, which the three parts share. Weight 1."""

    @operation(
        "GET /papi/v1/portfolio/negative-balance-exchange-record", security=SIGNED, weight=100
    )
    async def auto_exchange_history(self, *, start_time: Time, end_time: Time) -> AutoExchangePage:
        """Return when assets were sold to cover balances below zero, within 90 days. Weight 100."""
