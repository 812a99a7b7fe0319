"""Reading a USD-M account: balances, positions, income and limits."""

from typing import overload

from binance_async.core.endpoint import SIGNED
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.operations.registry import former_constants
from binance_async.core.reply_models import RateLimit
from binance_async.session.api import Api
from binance_async.usdm.account_models import (
    Account,
    AdlQuantile,
    Balance,
    Commission,
    Income,
    LeverageBrackets,
    PortfolioMarginInfo,
    Position,
    TradingStatus,
)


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

    @operation("GET /fapi/v1/income", security=SIGNED, weight=30)
    async def income(
        self,
        *,
        symbol: str | None = None,
        income_type: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Income]:
        """Return up to 1,000 ledger entries of the last three months.

        ``income_type`` is ``REALIZED_PNL``, ``FUNDING_FEE``, ``COMMISSION``, ``TRANSFER`` or one of
        the rarer kinds. With no times, the last seven days are returned. Weight 30.
        """

    @operation("GET /fapi/v1/commissionRate", security=SIGNED, weight=20)
    async def commission(self, *, symbol: str) -> Commission:
        """Return this account's fee rates on a symbol. Weight 20."""

    @overload
    async def leverage_brackets(self, *, symbol: str) -> LeverageBrackets: ...

    @overload
    async def leverage_brackets(self, *, symbol: None = None) -> list[LeverageBrackets]: ...

    @operation("GET /fapi/v1/leverageBracket", security=SIGNED)
    async def leverage_brackets(
        self, *, symbol: str | None = None
    ) -> LeverageBrackets | list[LeverageBrackets]:
        """Return the leverage allowed by size: one table for ``symbol``, otherwise a list.

        Weight 1.
        """

    @operation("GET /fapi/v1/adlQuantile", security=SIGNED, weight=5)
    async def adl_quantiles(self, *, symbol: str | None = None) -> list[AdlQuantile]:
        """Return the positions' places in the auto-deleveraging queue. Weight 5."""

    @operation(
        "GET /fapi/v1/apiTradingStatus",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 10,
    )
    async def trading_status(self, *, symbol: str | None = None) -> TradingStatus:
        """Return the quantitative trading rules that this account has tripped.

        Weight 1 with ``symbol``, 10 without.
        """

    @operation("GET /fapi/v1/rateLimit/order", security=SIGNED)
    async def order_rate_limits(self) -> list[RateLimit]:
        """Return this account's order limits, without their counts. Weight 1."""

    @operation("GET /fapi/v1/pmAccountInfo", security=SIGNED, weight=5)
    async def portfolio_margin_info(self, *, asset: str) -> PortfolioMarginInfo:
        """Return what a classic portfolio margin account may withdraw. Weight 5."""


__getattr__ = former_constants(__name__)
