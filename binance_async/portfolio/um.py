"""USD-M contracts in a portfolio margin account."""

from binance_async.core.endpoint import ORDER, SIGNED, WRITE
from binance_async.core.enums import PriceMatch, Side
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import BY_ID, borrowed, operation, variant
from binance_async.futures.account import AccountMethods
from binance_async.futures.account_models import Position
from binance_async.futures.downloads import DownloadMethods
from binance_async.futures.linear import LinearMethods
from binance_async.futures.order_models import MyTrade, Order
from binance_async.futures.orders import ORDERS, OrderMethods
from binance_async.orders.recovery import Modification, Placement
from binance_async.portfolio.algo_orders import ALGO_ORDERS, AlgoOrderMethods
from binance_async.portfolio.futures_models import FuturesWallet
from binance_async.usdm.trading import TradingMethods

_REQUEST = """Ask for a file of up to a year's {}.

        {} requests a month, not counted by the client. Weight 1,500.
        """


class UmApi(
    LinearMethods,
    OrderMethods,
    AlgoOrderMethods,
    AccountMethods,
    DownloadMethods,
    product="portfolio.um",
    prefix="/papi/v1/um",
    record="portfolio_um",
):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    place_order = variant(
        LinearMethods.place_order,
        weight=1,
        doc="""Place a ``LIMIT`` or ``MARKET`` order. It is never sent twice.

        Stops go through ``place_algo_order``. If the reply is lost, the order is looked up by its
        ``client_order_id``, which is made up if you give none. Weight 1.
        That it counts as one order is unconfirmed.
        """,
    )
    place_algo_order = variant(
        borrowed(TradingMethods.place_algo_order),
        "POST {prefix}/algo/order",
        weight=1,
        orders=1,
        recovery=Placement(ALGO_ORDERS, "clientAlgoId"),
        doc="""Place an order that waits for ``trigger_price``, or trails by ``callback_rate``.

        ``close_position`` excludes ``quantity`` and ``reduce_only``. Weight 1.
        """,
    )
    request_income_download = variant(
        DownloadMethods.request_income_download, weight=1500, doc=_REQUEST.format("income", 5)
    )
    request_order_download = variant(
        DownloadMethods.request_order_download, weight=1500, doc=_REQUEST.format("orders", 10)
    )
    request_trade_download = variant(
        DownloadMethods.request_trade_download, weight=1500, doc=_REQUEST.format("trades", 5)
    )

    @operation(
        "PUT {prefix}/order",
        security=SIGNED,
        effect=ORDER,
        orders=1,
        recovery=Modification(ORDERS),
        wire=BY_ID,
    )
    async def modify_order(  # type: ignore[override]
        self,
        *,
        symbol: str,
        side: Side | str,
        quantity: Amount,
        price: Amount | None = None,
        order_id: int | None = None,
        client_order_id: str | None = None,
        price_match: PriceMatch | str | None = None,
        modify_id: int | None = None,
    ) -> Order:
        """Change a ``LIMIT`` order's quantity, and its ``price`` or ``price_match``. Weight 1."""

    @operation("GET {prefix}/allOrders", security=SIGNED, weight=5)
    async def all_orders(  # type: ignore[override]
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 1,000 orders, from ``order_id`` or within seven days. Weight 5."""

    @operation("GET {prefix}/userTrades", security=SIGNED, weight=5)
    async def my_trades(  # type: ignore[override]
        self,
        *,
        symbol: str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_id: int | None = None,
        limit: int | None = None,
    ) -> list[MyTrade]:
        """Return up to 1,000 trades, from an id or within seven days. Weight 5."""

    @operation("GET /papi/v2/um/account", security=SIGNED, weight=5)
    async def account(self) -> FuturesWallet:
        """Return the UM wallet, and the symbols that have a position or an order. Weight 5."""

    @operation("GET {prefix}/account", security=SIGNED, weight=5)
    async def account_v1(self) -> FuturesWallet:
        """Like ``account``, with every symbol and its leverage and entry price. Weight 5."""

    @operation("GET {prefix}/positionRisk", security=SIGNED, weight=5)
    async def positions(self, *, symbol: str | None = None) -> list[Position]:
        """Return the positions. In hedge mode a symbol has a row for each side. Weight 5."""

    @operation("POST {prefix}/stock/contract", security=SIGNED, weight=5, effect=WRITE)
    async def sign_tradfi_agreement(self) -> None:
        """Accept the terms for perpetuals on stocks and commodities. Weight 5."""
