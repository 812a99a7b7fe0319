"""Contracts margined in the coin: what COIN-M has, and portfolio margin has for its COIN-M side."""

from dataclasses import replace

from binance_async.core.endpoint import ORDER, SIGNED, Params
from binance_async.core.enums import (
    OrderType,
    PositionSide,
    PriceMatch,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.errors import ConfigError
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import BY_ID, NEW_ID, operation
from binance_async.futures import orders
from binance_async.futures.account_models import Position
from binance_async.futures.order_models import MyTrade, Order
from binance_async.futures.orders import refuse_conditional
from binance_async.orders.recovery import Modification, Placement
from binance_async.session.api import Api

#: ``all_orders`` gives 100 rows at most, so only a shorter list shows that an order is absent.
ORDERS = replace(orders.ORDERS, page=100)


def _require_price(params: Params) -> None:
    if "price" not in params and "priceMatch" not in params:
        raise ConfigError("give the price as well as the quantity, even if it does not change")


class InverseMethods(Api):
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
    ) -> Order:
        """Place a ``LIMIT`` or ``MARKET`` order for ``quantity`` contracts. It is never sent twice.

        There is no ``GTD`` or ``RPI``. Stops and take-profits go through ``place_algo_order``.
        Hedge mode needs ``position_side`` and forbids ``reduce_only``.

        If the reply is lost, the order is looked up by its ``client_order_id``, which is made up if
        you give none. Cancelling the task does not recall a request already sent, so pass an id of
        your own if you may have to find the order afterwards. It costs no weight.
        """

    @operation(
        "PUT {prefix}/order",
        ws="order.modify",
        security=SIGNED,
        effect=ORDER,
        orders=1,
        recovery=Modification(ORDERS),
        wire=BY_ID,
        check=_require_price,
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
    ) -> Order:
        """Change a ``LIMIT`` order's price and quantity, which sends it to the back of the queue.

        Give ``price`` or ``price_match``. The order is cancelled if ``quantity`` is no more than
        has filled, or if it is post-only and would now trade. If the task is cancelled, the change
        may still happen. Weight 1; that it counts as one order is unconfirmed.
        """

    @operation(
        "GET {prefix}/openOrders",
        security=SIGNED,
        weight=lambda params: 1 if "symbol" in params else 40,
    )
    async def open_orders(
        self, *, symbol: str | None = None, pair: str | None = None
    ) -> list[Order]:
        """Return the plain orders that are still open. Weight 1 with ``symbol``, 40 without."""

    @operation("GET {prefix}/allOrders", security=SIGNED, weight=5)
    async def all_orders(
        self,
        *,
        symbol: str | None = None,
        pair: str | None = None,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Order]:
        """Return up to 100 orders in any state, from ``order_id`` or within seven days.

        Give ``symbol`` or ``pair``; an id needs ``symbol``. A USD-M name gives USD-M's rows.
        Weight 5.
        """

    @operation("GET {prefix}/userTrades", security=SIGNED, weight=5)
    async def my_trades(
        self,
        *,
        symbol: str | None = None,
        pair: str | None = None,
        order_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_id: int | None = None,
        limit: int | None = None,
    ) -> list[MyTrade]:
        """Return up to 1,000 trades, from an id or within a span of seven days at most.

        ``qty`` counts contracts, and ``base_qty`` is their worth in the coin. Give ``symbol`` or
        ``pair``; an id needs ``symbol``. A USD-M name gives USD-M's rows. Weight 5.
        """

    @operation("GET {prefix}/positionRisk", ws="account.position", security=SIGNED, weight=5)
    async def positions(
        self, *, margin_asset: str | None = None, pair: str | None = None
    ) -> list[Position]:
        """Return the positions in contracts, flat ones included. Their money is in the coin.

        In hedge mode a symbol has a row for each side. Weight 5; REST uses only 1 of it.
        """
