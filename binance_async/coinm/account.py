"""Reading a COIN-M account, and its files of history."""

from typing import overload

from binance_async.coinm.models import Account, LeverageBrackets
from binance_async.core.endpoint import SIGNED, Cap
from binance_async.core.operations import operation, variant
from binance_async.futures import account as futures
from binance_async.futures.account_models import Balance
from binance_async.futures.downloads import DownloadMethods

_TWICE_A_MINUTE = (Cap(2, 60),)
_REQUEST = """Ask for a file of up to a year's {}.

        {}, not counted by the client, and 2 a minute. Weight 1,000.
        """
_FILE = "Return the state of {} file, and its link. Weight 5."


class AccountMethods(futures.AccountMethods, DownloadMethods):
    income = variant(
        futures.AccountMethods.income,
        weight=20,
        doc="""Return up to 1,000 ledger entries, from a span of a year at most.

        ``income_type`` is ``REALIZED_PNL``, ``FUNDING_FEE``, ``COMMISSION``, ``TRANSFER`` or one of
        the rarer kinds. Amounts are in the coin. Weight 20.
        """,
    )
    request_income_download = variant(
        DownloadMethods.request_income_download,
        caps=_TWICE_A_MINUTE,
        doc=_REQUEST.format("income", "100 requests a month with USD-M's"),
    )
    request_order_download = variant(
        DownloadMethods.request_order_download,
        caps=_TWICE_A_MINUTE,
        doc=_REQUEST.format("orders", "8 requests a month"),
    )
    request_trade_download = variant(
        DownloadMethods.request_trade_download,
        caps=_TWICE_A_MINUTE,
        doc=_REQUEST.format("trades", "8 requests a month"),
    )
    income_download = variant(
        DownloadMethods.income_download, weight=5, doc=_FILE.format("an income")
    )
    order_download = variant(DownloadMethods.order_download, weight=5, doc=_FILE.format("an order"))
    trade_download = variant(DownloadMethods.trade_download, weight=5, doc=_FILE.format("a trade"))

    @operation("GET /dapi/v1/account", ws="account.status", security=SIGNED, weight=5)
    async def account(self) -> Account:
        """Return the margin of each coin, and the position in every symbol. Weight 5."""

    @operation("GET /dapi/v1/balance", ws="account.balance", security=SIGNED, weight=5)
    async def balances(self) -> list[Balance]:
        """Return the balance of each coin. Weight 5; REST uses only 1 of it."""

    @overload
    async def leverage_brackets(self, *, symbol: str) -> LeverageBrackets: ...

    @overload
    async def leverage_brackets(self, *, symbol: None = None) -> list[LeverageBrackets]: ...

    @operation(
        "GET /dapi/v2/leverageBracket",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 2,
    )
    async def leverage_brackets(
        self, *, symbol: str | None = None
    ) -> LeverageBrackets | list[LeverageBrackets]:
        """Return the leverage allowed by size: one table for ``symbol``, otherwise a list.

        Weight 1 with ``symbol``, 2 without.
        """

    @operation("GET /dapi/v1/leverageBracket", security=SIGNED)
    async def leverage_brackets_v1(self, *, pair: str | None = None) -> list[LeverageBrackets]:
        """Return each pair's table.

        Deprecated by the exchange: use ``leverage_brackets``. Weight 1.
        """
