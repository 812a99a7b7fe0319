"""Reading a spot account: balances, orders, trades, fees and limits."""

from binance_async.core.endpoint import SIGNED
from binance_async.core.numbers import Time
from binance_async.core.operations import BY_ID, operation
from binance_async.core.reply_models import MyTrade, Order, PreventedMatch, RateLimit
from binance_async.session.api import Api
from binance_async.spot.models import Account, AccountFilters, Allocation, Amendment, Commission


class AccountMethods(Api):
    @operation("GET /api/v3/account", ws="account.status", security=SIGNED, weight=20)
    async def account(self, *, omit_zero_balances: bool | None = None) -> Account:
        """Return the balances and permissions. Weight 20."""

    @operation("GET /api/v3/order", ws="order.status", security=SIGNED, weight=4, wire=BY_ID)
    async def get_order(
        self, *, symbol: str, order_id: int | None = None, client_order_id: str | None = None
    ) -> Order:
        """Look up an order by ``order_id`` or ``client_order_id``, or raise ``NotFound``.

        Weight 4.
        """

    @operation(
        "GET /api/v3/openOrders",
        ws="openOrders.status",
        security=SIGNED,
        weight=lambda params: 6 if "symbol" in params else 80,
    )
    async def open_orders(self, *, symbol: str | None = None) -> list[Order]:
        """Return the orders that are still open. Weight 6 with ``symbol``, 80 without."""

    @operation("GET /api/v3/allOrders", ws="allOrders", security=SIGNED, weight=20)
    async def all_orders(
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 1,000 orders in any state, from ``order_id`` or within 24 hours.

        Times select orders by their last update, and ``order_id`` is then ignored. Weight 20.
        """

    @operation(
        "GET /api/v3/myTrades",
        ws="myTrades",
        security=SIGNED,
        weight=lambda params: 5 if "orderId" in params else 20,
    )
    async def my_trades(
        self,
        *,
        symbol: str,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_id: int | None = None,
        limit: int | None = None,
    ) -> list[MyTrade]:
        """Return up to 1,000 trades, from an id or within a span of 24 hours at most.

        Weight 5 with ``order_id``, 20 without.
        """

    @operation(
        "GET /api/v3/rateLimit/order", ws="account.rateLimits.orders", security=SIGNED, weight=40
    )
    async def order_rate_limits(self) -> list[RateLimit]:
        """Return the count of unfilled orders in each window. Weight 40."""

    @operation(
        "GET /api/v3/myPreventedMatches",
        ws="myPreventedMatches",
        security=SIGNED,
        weight=lambda params: 20 if "orderId" in params else 2,
    )
    async def my_prevented_matches(
        self,
        *,
        symbol: str,
        prevented_match_id: int | None = None,
        order_id: int | None = None,
        from_prevented_match_id: int | None = None,
        limit: int | None = None,
    ) -> list[PreventedMatch]:
        """Return what self-trade prevention stopped, by ``prevented_match_id`` or ``order_id``.

        Weight 20 with ``order_id``, 2 without.
        """

    @operation("GET /api/v3/myAllocations", ws="myAllocations", security=SIGNED, weight=20)
    async def my_allocations(
        self,
        *,
        symbol: str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_allocation_id: int | None = None,
        limit: int | None = None,
        order_id: int | None = None,
    ) -> list[Allocation]:
        """Return the fills of routed orders, within a span of 24 hours at most. Weight 20."""

    @operation(
        "GET /api/v3/account/commission", ws="account.commission", security=SIGNED, weight=20
    )
    async def commission(self, *, symbol: str) -> Commission:
        """Return this account's fee rates on a symbol. Weight 20."""

    @operation("GET /api/v3/order/amendments", ws="order.amendments", security=SIGNED, weight=4)
    async def order_amendments(
        self,
        *,
        symbol: str,
        order_id: int,
        from_execution_id: int | None = None,
        limit: int | None = None,
    ) -> list[Amendment]:
        """Return the past amendments of one order. Weight 4."""

    @operation("GET /api/v3/myFilters", ws="myFilters", security=SIGNED, weight=40)
    async def my_filters(self, *, symbol: str) -> AccountFilters:
        """Return the filters that bind this account on a symbol, ``MAX_ASSET`` among them.

        Weight 40.
        """
