"""COIN-M contracts in a portfolio margin account."""

from typing import Any, overload

from binance_async.coinm.models import LeverageBrackets
from binance_async.core.endpoint import ORDER, SIGNED, Params
from binance_async.core.enums import (
    AlgoOrderType,
    OrderType,
    PositionSide,
    PriceMatch,
    ResponseType,
    Side,
    TimeInForce,
    WorkingType,
)
from binance_async.core.errors import NotFound
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import NEW_ID, operation, variant
from binance_async.futures.account import AccountMethods
from binance_async.futures.inverse import InverseMethods
from binance_async.futures.order_models import AlgoOrder, MyTrade, Order
from binance_async.futures.orders import ORDERS, OrderMethods, refuse_conditional
from binance_async.orders.recovery import Placement
from binance_async.portfolio.algo_orders import ALGO_ORDERS, AlgoOrderMethods
from binance_async.portfolio.conditional import ConditionalMethods
from binance_async.portfolio.futures_models import FuturesWallet

_INFERRED = "Unconfirmed: CM's algo calls are known from one report, and inferred from UM's."


def _by_symbol(params: Params) -> int:
    return 20 if "symbol" in params else 40


def _lone_order(reply: Any) -> Order:
    """The sample has the order in a list."""
    if reply == []:
        raise NotFound("the order is not open")
    return Order(reply[0] if type(reply) is list else reply)


class CmApi(
    InverseMethods,
    OrderMethods,
    AlgoOrderMethods,
    ConditionalMethods,
    AccountMethods,
    product="portfolio.cm",
    prefix="/papi/v1/cm",
    record="portfolio_cm",
):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    get_open_order = variant(OrderMethods.get_open_order, returns=_lone_order)
    all_orders = variant(
        InverseMethods.all_orders,
        weight=_by_symbol,
        doc="Return up to 100 orders of a ``symbol`` (weight 20) or of a ``pair`` (40).",
    )
    positions = variant(
        InverseMethods.positions,
        weight=1,
        doc="Return the positions in contracts. Their money is in the coin. Weight 1.",
    )
    income = variant(
        AccountMethods.income,
        doc="Return up to 1,000 ledger entries, in the coin, within 200 days. Weight 30.",
    )
    cancel_algo_order = variant(AlgoOrderMethods.cancel_algo_order, note=_INFERRED)  # type: ignore[assignment]
    cancel_all_algo_orders = variant(AlgoOrderMethods.cancel_all_algo_orders, note=_INFERRED)
    get_algo_order = variant(AlgoOrderMethods.get_algo_order, note=_INFERRED)
    open_algo_orders = variant(AlgoOrderMethods.open_algo_orders, note=_INFERRED)
    all_algo_orders = variant(AlgoOrderMethods.all_algo_orders, note=_INFERRED)

    @operation(
        "POST {prefix}/order",
        security=SIGNED,
        effect=ORDER,
        orders=1,
        recovery=Placement(ORDERS),
        wire=NEW_ID,
        check=refuse_conditional,
    )
    async def place_order(  # type: ignore[override]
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
    ) -> Order:
        """Place a ``LIMIT`` or ``MARKET`` order for ``quantity`` contracts. It is never sent twice.

        If the reply is lost, the order is looked up by its ``client_order_id``, which is made up if
        you give none. Weight 1.
        That it counts as one order is unconfirmed.
        """

    @operation(
        "POST {prefix}/algo/order",
        security=SIGNED,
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
        price_protect: bool | None = None,
        reduce_only: bool | None = None,
        activate_price: Amount | None = None,
        callback_rate: Amount | None = None,
        client_order_id: str | None = None,
    ) -> AlgoOrder:
        """Place an order that waits for ``trigger_price``, or trails by ``callback_rate`` percent.

        Unconfirmed: CM's algo calls are known from one report, and inferred from UM's. If the
        exchange lacks them, use ``place_conditional_order``. Weight 1.
        """

    @operation("GET {prefix}/userTrades", security=SIGNED, weight=_by_symbol)
    async def my_trades(  # type: ignore[override]
        self,
        *,
        symbol: str | None = None,
        pair: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        from_id: int | None = None,
        limit: int | None = None,
    ) -> list[MyTrade]:
        """Return up to 1,000 trades, from an id or within 24 hours.

        Give ``symbol`` (weight 20) or ``pair`` (40).
        """

    @operation("GET {prefix}/account", security=SIGNED, weight=5)
    async def account(self) -> FuturesWallet:
        """Return the margin of each coin, and the positions. Weight 5."""

    @overload
    async def leverage_brackets(self, *, symbol: str) -> LeverageBrackets: ...

    @overload
    async def leverage_brackets(self, *, symbol: None = None) -> list[LeverageBrackets]: ...

    @operation("GET {prefix}/leverageBracket", security=SIGNED)
    async def leverage_brackets(
        self, *, symbol: str | None = None
    ) -> LeverageBrackets | list[LeverageBrackets]:
        """Return the leverage allowed by size: one table for ``symbol``, or a list. Weight 1."""
