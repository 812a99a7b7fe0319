"""Block trades: one party offers an order off the book, and the other accepts it by its key."""

from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Required, TypedDict

from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, WRITE
from binance_async.core.enums import OrderType, Side
from binance_async.core.model import Model, key
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.futures.batch_items import items_of
from binance_async.orders.recovery import Lookup, UnnamedPlacement
from binance_async.session.api import Api


class NewLeg(TypedDict, total=False):
    symbol: Required[str]
    side: Required[Side | str]
    type: Required[OrderType | str]
    quantity: Required[Amount]
    price: Amount


class Leg(Model):
    symbol: str
    side: str
    quantity: Decimal
    price: Decimal


class BlockOrder(Model):
    """Calls take ``block_trade_settlement_key`` as their ``block_order_matching_key``."""

    block_trade_settlement_key: str
    status: str
    liquidity: str
    legs: list[Leg]
    expire_time: datetime
    time: datetime | None = key("createTime")


class TradedLeg(Model):
    symbol: str
    order_id: int
    order_side: str
    order_type: str
    order_status: str
    order_price: Decimal
    order_quantity: Decimal
    executed_qty: Decimal
    executed_amount: Decimal
    id: int
    trade_id: int
    trade_price: Decimal
    trade_qty: Decimal
    trade_time: datetime
    liquidity: str
    fee: Decimal
    commission: Decimal
    create_time: datetime
    update_time: datetime


class MyBlockTrade(Model):
    block_trade_settlement_key: str
    parent_order_id: int
    cross_type: str
    legs: list[TradedLeg]


class _Offer(UnnamedPlacement):
    noted_as = ("options.blocks",)


_OFFERS = Lookup(
    "GET /eapi/v1/block/order/orders",
    "block_orders",
    scope=(),
    by_client_id=None,
    id="blockTradeSettlementKey",
)


class BlockMethods(Api):
    """These writes carry no id of ours, so a lost reply ends as ``OutcomeUnknown``."""

    @operation(
        "POST /eapi/v1/block/order/create",
        security=SIGNED,
        weight=5,
        effect=ORDER,
        recovery=_Offer(_OFFERS),
        wire={"legs": partial(items_of, shape=NewLeg, most=1, keyword="legs")},
    )
    async def place_block_order(self, *, liquidity: str, legs: Sequence[NewLeg]) -> BlockOrder:
        """Offer a block trade of one leg, as its ``MAKER`` or ``TAKER``, for 30 minutes.

        After ``OutcomeUnknown``, look in ``block_orders``. Weight 5.
        """

    @operation("PUT /eapi/v1/block/order/create", security=SIGNED, weight=5, effect=WRITE)
    async def extend_block_order(self, *, block_order_matching_key: str) -> BlockOrder:
        """Keep an offer open for 30 minutes from now. Weight 5."""

    @operation("DELETE /eapi/v1/block/order/create", security=SIGNED, weight=5, effect=CANCEL)
    async def cancel_block_order(self, *, block_order_matching_key: str) -> None:
        """Withdraw an offer. Weight 5."""

    @operation("GET /eapi/v1/block/order/execute", security=SIGNED, weight=5)
    async def get_block_order(self, *, block_order_matching_key: str) -> BlockOrder:
        """Return the terms of an offer, as they would be for this account. Weight 5."""

    @operation("POST /eapi/v1/block/order/execute", security=SIGNED, weight=5, effect=ORDER)
    async def accept_block_order(self, *, block_order_matching_key: str) -> BlockOrder:
        """Take the other side of an offer.

        After ``OutcomeUnknown``, look in ``my_block_trades``. Weight 5.
        """

    @operation("GET /eapi/v1/block/order/orders", security=SIGNED, weight=5)
    async def block_orders(
        self,
        *,
        block_order_matching_key: str | None = None,
        underlying: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[BlockOrder]:
        """Return this account's offers. Weight 5."""

    @operation("GET /eapi/v1/block/user-trades", security=SIGNED, weight=5)
    async def my_block_trades(
        self,
        *,
        underlying: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[MyBlockTrade]:
        """Return this account's block trades. Weight 5."""
