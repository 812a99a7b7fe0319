"""The orders whose parameters USD-M shares with no other product."""

from binance_async.core.endpoint import ORDER, READ, SIGNED
from binance_async.core.enums import (
    AlgoOrderType,
    OrderType,
    PositionSide,
    PriceMatch,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
    WorkingType,
)
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import NEW_ID, operation
from binance_async.futures.algo_orders import ALGO_ORDERS
from binance_async.futures.order_models import AlgoOrder, Order
from binance_async.orders.recovery import Placement
from binance_async.session.api import Api


class TradingMethods(Api):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation("POST /fapi/v1/order/test", security=SIGNED, effect=READ, wire=NEW_ID)
    async def test_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: OrderType | AlgoOrderType | str,
        position_side: PositionSide | str | None = None,
        reduce_only: bool | None = None,
        quantity: Amount | None = None,
        price: Amount | None = None,
        client_order_id: str | None = None,
        stop_price: Amount | None = None,
        close_position: bool | None = None,
        activation_price: Amount | None = None,
        callback_rate: Amount | None = None,
        time_in_force: TimeInForce | str | None = None,
        working_type: WorkingType | str | None = None,
        price_protect: bool | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        price_match: PriceMatch | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        good_till_date: Time | None = None,
    ) -> Order:
        """Have an order checked without placing it. The reply's fields may be blank. Weight 1."""

    @operation(
        "POST /fapi/v1/algoOrder",
        ws="algoOrder.place",
        security=SIGNED,
        weight=0,
        effect=ORDER,
        orders=1,
        recovery=Placement(ALGO_ORDERS, "clientAlgoId"),
        wire={"client_order_id": "clientAlgoId"},
    )
    async def place_algo_order(
        self,
        *,
        symbol: str,
        side: Side | str,
        type: AlgoOrderType | str,
        algo_type: str = "CONDITIONAL",
        position_side: PositionSide | str | None = None,
        time_in_force: TimeInForce | str | None = None,
        quantity: Amount | None = None,
        price: Amount | None = None,
        trigger_price: Amount | None = None,
        working_type: WorkingType | str | None = None,
        price_match: PriceMatch | str | None = None,
        close_position: bool | None = None,
        price_protect: bool | None = None,
        reduce_only: bool | None = None,
        activate_price: Amount | None = None,
        callback_rate: Amount | None = None,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        good_till_date: Time | None = None,
    ) -> AlgoOrder:
        """Place an order that waits for ``trigger_price``, or trails by ``callback_rate`` percent.

        Margin is checked only when it triggers, and 200 may be open over all symbols.
        ``close_position`` closes all there is, and excludes ``quantity`` and ``reduce_only``. If
        the task is cancelled, the order may still be placed. It costs no weight.
        """
