"""Reading a USD-M account: balances, positions and limits."""

from binance_async.core.endpoint import SIGNED
from binance_async.core.operations import operation
from binance_async.core.reply_models import RateLimit
from binance_async.futures.account_models import Account, Balance, Position
from binance_async.session.api import Api
from binance_async.usdm.account_models import PortfolioMarginInfo


class AccountMethods(Api):
    @operation("GET /fapi/v3/account", ws="v2/account.status", security=SIGNED, weight=5)
    async def account(self) -> Account:
        """Return the margin totals and assets, and the symbols with a position or an order.

        Weight 5.
        """

    @operation("GET /fapi/v2/account", ws="account.status", security=SIGNED, weight=5)
    async def account_v2(self) -> Account:
        """Like ``account``, with the settings and every symbol. Weight 5."""

    @operation("GET /fapi/v3/balance", ws="v2/account.balance", security=SIGNED, weight=5)
    async def balances(self) -> list[Balance]:
        """Return the balance of each asset. Weight 5."""

    @operation("GET /fapi/v2/balance", ws="account.balance", security=SIGNED, weight=5)
    async def balances_v2(self) -> list[Balance]:
        """Like ``balances``, from the older endpoint. Weight 5."""

    @operation("GET /fapi/v3/positionRisk", ws="v2/account.position", security=SIGNED, weight=5)
    async def positions(self, *, symbol: str | None = None) -> list[Position]:
        """Return the positions of symbols with a position or an order.

        In hedge mode a symbol has a row for each side. Weight 5.
        """

    @operation("GET /fapi/v2/positionRisk", ws="account.position", security=SIGNED, weight=5)
    async def positions_v2(self, *, symbol: str | None = None) -> list[Position]:
        """Like ``positions``, with leverage, margin type and flat symbols too. Weight 5."""

    @operation("GET /fapi/v1/rateLimit/order", security=SIGNED)
    async def order_rate_limits(self) -> list[RateLimit]:
        """Return this account's order limits, without their counts. Weight 1."""

    @operation("GET /fapi/v1/pmAccountInfo", security=SIGNED, weight=5)
    async def portfolio_margin_info(self, *, asset: str) -> PortfolioMarginInfo:
        """Return what a classic portfolio margin account may withdraw. Weight 5."""
