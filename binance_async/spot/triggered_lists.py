"""Spot order lists in which a working order, once filled, releases pending ones."""

from binance_async.core.endpoint import ORDER, SIGNED
from binance_async.core.enums import (
    OrderType,
    PegPriceType,
    ResponseType,
    SelfTradePrevention,
    Side,
    TimeInForce,
)
from binance_async.core.numbers import Amount
from binance_async.core.operations import LIST_ID, operation
from binance_async.core.reply_models import OrderList
from binance_async.session.api import Api
from binance_async.spot.order_lists import LIST_PLACEMENT


class TriggeredListMethods(Api):
    """``client_order_id`` is the id of the list, and ``working_type`` is ``LIMIT`` or
    ``LIMIT_MAKER``.

    Cancelling the task that awaits one of these does not recall a request already sent.
    """

    @operation(
        "POST /api/v3/orderList/oto",
        ws="orderList.place.oto",
        security=SIGNED,
        effect=ORDER,
        orders=2,
        free_on_success=True,
        recovery=LIST_PLACEMENT,
        wire=LIST_ID,
    )
    async def place_oto(
        self,
        *,
        symbol: str,
        working_type: OrderType | str,
        working_side: Side | str,
        working_price: Amount,
        working_quantity: Amount,
        pending_type: OrderType | str,
        pending_side: Side | str,
        pending_quantity: Amount,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        working_client_order_id: str | None = None,
        working_iceberg_qty: Amount | None = None,
        working_time_in_force: TimeInForce | str | None = None,
        working_strategy_id: int | None = None,
        working_strategy_type: int | None = None,
        working_peg_price_type: PegPriceType | str | None = None,
        working_peg_offset_type: str | None = None,
        working_peg_offset_value: int | None = None,
        pending_client_order_id: str | None = None,
        pending_price: Amount | None = None,
        pending_stop_price: Amount | None = None,
        pending_trailing_delta: int | None = None,
        pending_iceberg_qty: Amount | None = None,
        pending_time_in_force: TimeInForce | str | None = None,
        pending_strategy_id: int | None = None,
        pending_strategy_type: int | None = None,
        pending_peg_price_type: PegPriceType | str | None = None,
        pending_peg_offset_type: str | None = None,
        pending_peg_offset_value: int | None = None,
    ) -> OrderList:
        """Place a working order whose complete fill releases a pending one.

        Weight 1, refunded on success; counts as 2 orders.
        """

    @operation(
        "POST /api/v3/orderList/otoco",
        ws="orderList.place.otoco",
        security=SIGNED,
        effect=ORDER,
        orders=3,
        free_on_success=True,
        recovery=LIST_PLACEMENT,
        wire=LIST_ID,
    )
    async def place_otoco(
        self,
        *,
        symbol: str,
        working_type: OrderType | str,
        working_side: Side | str,
        working_price: Amount,
        working_quantity: Amount,
        pending_side: Side | str,
        pending_quantity: Amount,
        pending_above_type: OrderType | str,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        working_client_order_id: str | None = None,
        working_iceberg_qty: Amount | None = None,
        working_time_in_force: TimeInForce | str | None = None,
        working_strategy_id: int | None = None,
        working_strategy_type: int | None = None,
        working_peg_price_type: PegPriceType | str | None = None,
        working_peg_offset_type: str | None = None,
        working_peg_offset_value: int | None = None,
        pending_above_client_order_id: str | None = None,
        pending_above_price: Amount | None = None,
        pending_above_stop_price: Amount | None = None,
        pending_above_trailing_delta: int | None = None,
        pending_above_iceberg_qty: Amount | None = None,
        pending_above_time_in_force: TimeInForce | str | None = None,
        pending_above_strategy_id: int | None = None,
        pending_above_strategy_type: int | None = None,
        pending_above_peg_price_type: PegPriceType | str | None = None,
        pending_above_peg_offset_type: str | None = None,
        pending_above_peg_offset_value: int | None = None,
        pending_below_type: OrderType | str | None = None,
        pending_below_client_order_id: str | None = None,
        pending_below_price: Amount | None = None,
        pending_below_stop_price: Amount | None = None,
        pending_below_trailing_delta: int | None = None,
        pending_below_iceberg_qty: Amount | None = None,
        pending_below_time_in_force: TimeInForce | str | None = None,
        pending_below_strategy_id: int | None = None,
        pending_below_strategy_type: int | None = None,
        pending_below_peg_price_type: PegPriceType | str | None = None,
        pending_below_peg_offset_type: str | None = None,
        pending_below_peg_offset_value: int | None = None,
    ) -> OrderList:
        """Place a working order whose complete fill releases a one-cancels-the-other pair.

        Weight 1, refunded on success; counts as 3 orders.
        """

    @operation(
        "POST /api/v3/orderList/opo",
        ws="orderList.place.opo",
        security=SIGNED,
        effect=ORDER,
        orders=2,
        free_on_success=True,
        recovery=LIST_PLACEMENT,
        wire=LIST_ID,
    )
    async def place_opo(
        self,
        *,
        symbol: str,
        working_type: OrderType | str,
        working_side: Side | str,
        working_price: Amount,
        working_quantity: Amount,
        pending_type: OrderType | str,
        pending_side: Side | str,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        working_client_order_id: str | None = None,
        working_iceberg_qty: Amount | None = None,
        working_time_in_force: TimeInForce | str | None = None,
        working_strategy_id: int | None = None,
        working_strategy_type: int | None = None,
        working_peg_price_type: PegPriceType | str | None = None,
        working_peg_offset_type: str | None = None,
        working_peg_offset_value: int | None = None,
        pending_client_order_id: str | None = None,
        pending_price: Amount | None = None,
        pending_stop_price: Amount | None = None,
        pending_trailing_delta: int | None = None,
        pending_iceberg_qty: Amount | None = None,
        pending_time_in_force: TimeInForce | str | None = None,
        pending_strategy_id: int | None = None,
        pending_strategy_type: int | None = None,
        pending_peg_price_type: PegPriceType | str | None = None,
        pending_peg_offset_type: str | None = None,
        pending_peg_offset_value: int | None = None,
    ) -> OrderList:
        """Like ``place_oto``, with the pending order selling what the working order bought.

        Weight 1, refunded on success; counts as 2 orders.
        """

    @operation(
        "POST /api/v3/orderList/opoco",
        ws="orderList.place.opoco",
        security=SIGNED,
        effect=ORDER,
        orders=3,
        free_on_success=True,
        recovery=LIST_PLACEMENT,
        wire=LIST_ID,
    )
    async def place_opoco(
        self,
        *,
        symbol: str,
        working_type: OrderType | str,
        working_side: Side | str,
        working_price: Amount,
        working_quantity: Amount,
        pending_side: Side | str,
        pending_above_type: OrderType | str,
        client_order_id: str | None = None,
        new_order_resp_type: ResponseType | str | None = None,
        self_trade_prevention_mode: SelfTradePrevention | str | None = None,
        working_client_order_id: str | None = None,
        working_iceberg_qty: Amount | None = None,
        working_time_in_force: TimeInForce | str | None = None,
        working_strategy_id: int | None = None,
        working_strategy_type: int | None = None,
        working_peg_price_type: PegPriceType | str | None = None,
        working_peg_offset_type: str | None = None,
        working_peg_offset_value: int | None = None,
        pending_above_client_order_id: str | None = None,
        pending_above_price: Amount | None = None,
        pending_above_stop_price: Amount | None = None,
        pending_above_trailing_delta: int | None = None,
        pending_above_iceberg_qty: Amount | None = None,
        pending_above_time_in_force: TimeInForce | str | None = None,
        pending_above_strategy_id: int | None = None,
        pending_above_strategy_type: int | None = None,
        pending_above_peg_price_type: PegPriceType | str | None = None,
        pending_above_peg_offset_type: str | None = None,
        pending_above_peg_offset_value: int | None = None,
        pending_below_type: OrderType | str | None = None,
        pending_below_client_order_id: str | None = None,
        pending_below_price: Amount | None = None,
        pending_below_stop_price: Amount | None = None,
        pending_below_trailing_delta: int | None = None,
        pending_below_iceberg_qty: Amount | None = None,
        pending_below_time_in_force: TimeInForce | str | None = None,
        pending_below_strategy_id: int | None = None,
        pending_below_strategy_type: int | None = None,
        pending_below_peg_price_type: PegPriceType | str | None = None,
        pending_below_peg_offset_type: str | None = None,
        pending_below_peg_offset_value: int | None = None,
    ) -> OrderList:
        """Like ``place_otoco``, with the pending pair selling what the working order bought.

        Weight 1, refunded on success; counts as 3 orders.
        """
