"""Contracts margined in dollars: what USD-M has, and portfolio margin has for its USD-M side."""

from typing import overload

from binance_async.core.endpoint import ORDER, SIGNED, WRITE
from binance_async.core.enums import (
    OrderType,
    PositionSide,
    PriceMatch,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import BY_ID, NEW_ID, operation
from binance_async.futures.account_models import (
    AccountConfig,
    FeeBurn,
    LeverageBrackets,
    SymbolConfig,
    TradingStatus,
)
from binance_async.futures.order_models import MyTrade, Order
from binance_async.futures.orders import ORDERS, refuse_conditional
from binance_async.orders.recovery import Modification, Placement
from binance_async.session.api import Api


class LinearMethods(Api):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation(
        "POST {prefix}/order",
        ws="order.place",
        security=SIGNED,
        weight=0,
        effect=ORDER,
        orders=1,
        recovery=Placement(ORDERS),
        wire=NEW_ID,
        check=refuse_conditional,
    )
    async def place_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | str,
        position_side: PositionSide | str | None = None,
        time_in_force: TimeInForce | str | None = None,
        reduce_only: bool | None = None,
        quantity: Amount | None = None,
        price: Amount | None = None,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        price_match: PriceMatch | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        good_till_date: Time | None = None,
    ) -> Order:
        """Place a ``LIMIT`` or ``MARKET`` order. It is never sent twice.

        Stops and take-profits go through ``place_algo_order``. Hedge mode needs
        ``position_side`` and forbids ``reduce_only``.

        If the reply is lost, the order is looked up by its ``client_order_id``, which is made up if
        you give none. Cancelling the task does not recall a request already sent, so pass an id of
        your own if you may have to find the order afterwards. It costs no weight.
        """

    @operation(
        "PUT {prefix}/order",
        ws="order.modify",
        security=SIGNED,
        weight=0,
        effect=ORDER,
        orders=1,
        recovery=Modification(ORDERS),
        wire=BY_ID,
    )
    async def modify_order(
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
        reduce_only: bool | None = None,
    ) -> Order:
        """Change a ``LIMIT`` order's price and quantity, which sends it to the back of the queue.

        Give ``price`` or ``price_match``. The order is cancelled if ``quantity`` is no more than
        has filled, or if it is post-only and would now trade. A reduce-only order is held to the
        minimum notional unless ``reduce_only`` is given again. If the task is cancelled, the change
        may still happen. It costs no weight.
        """

    @operation(
        "GET {prefix}/openOrders",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 40,
    )
    async def open_orders(self, *, symbol: str | None = None) -> list[Order]:
        """Return the plain orders that are still open. Weight 1 with ``symbol``, 40 without."""

    @operation("GET {prefix}/allOrders", security=SIGNED, weight=5)
    async def all_orders(
        self,
        *,
        symbol: str | None = None,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 1,000 orders in any state, from ``order_id`` or within seven days.

        Weight 5.
        """

    @operation("GET {prefix}/userTrades", security=SIGNED, weight=5)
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
        """Return up to 1,000 trades, from an id or within a span of seven days at most.

        Weight 5.
        """

    @overload
    async def leverage_brackets(self, *, symbol: str) -> LeverageBrackets: ...

    @overload
    async def leverage_brackets(self, *, symbol: None = None) -> list[LeverageBrackets]: ...

    @operation("GET {prefix}/leverageBracket", security=SIGNED)
    async def leverage_brackets(
        self, *, symbol: str | None = None
    ) -> LeverageBrackets | list[LeverageBrackets]:
        """Return the leverage allowed by size: one table for ``symbol``, otherwise a list.

        Weight 1.
        """

    @operation(
        "GET {prefix}/apiTradingStatus",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 10,
    )
    async def trading_status(self, *, symbol: str | None = None) -> TradingStatus:
        """Return the quantitative trading rules that this account has tripped.

        Weight 1 with ``symbol``, 10 without.
        """

    @operation("GET {prefix}/accountConfig", security=SIGNED, weight=5)
    async def account_config(self) -> AccountConfig:
        """Return the account's modes and permissions. Weight 5."""

    @operation("GET {prefix}/symbolConfig", security=SIGNED, weight=5)
    async def symbol_config(self, *, symbol: str | None = None) -> list[SymbolConfig]:
        """Return the leverage and margin type of each symbol. Weight 5."""

    @operation("GET {prefix}/feeBurn", security=SIGNED, weight=30)
    async def fee_burn(self) -> FeeBurn:
        """Return whether fees are paid in BNB. Weight 30."""

    @operation("POST {prefix}/feeBurn", security=SIGNED, effect=WRITE)
    async def set_fee_burn(self, *, fee_burn: bool) -> None:
        """Choose whether fees are paid in BNB. Weight 1."""
