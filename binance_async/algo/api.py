"""Orders that the exchange works off in slices: by time (TWAP) or by volume (VP)."""

from dataclasses import replace
from functools import cached_property

from binance_async.algo.models import AlgoOrder, AlgoOrderPage, AlgoReceipt, SubOrderPage
from binance_async.core.endpoint import CANCEL, ORDER, SIGNED, Inside
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.orders.recovery import Cancellation, Lookup, Placement
from binance_async.session.api import Api

_ORDERS = Lookup(
    "GET {prefix}/openOrders",
    "open_orders",
    then="GET {prefix}/historicalOrders",
    scope=(),
    by_client_id=None,
    rows="orders",
    complete=False,
    id="algoId",
    client_id="clientAlgoId",
    created="bookTime",
    updated="endTime",
    status="algoStatus",
)


class _SpotPlacement(Placement):
    sends_id = False
    noted_as = ("algo.spot",)


class _UsdmPlacement(Placement):
    sends_id = False
    noted_as = ("algo.usdm", "usdm")  # Its fills build a position there.


# The reply to a placement has no algoId, so the order is known by its client id alone.
_PLACED = replace(_ORDERS, id="clientAlgoId")
_ON_SPOT = _SpotPlacement(_PLACED, "clientAlgoId", id_length=32)
_ON_USDM = _UsdmPlacement(_PLACED, "clientAlgoId", id_length=32)


class AlgoMethods(Api):
    """A placement that is accepted may still not trade: follow it in ``open_orders``.

    A ``client_order_id`` must have exactly 32 characters, and is made up if you give none. After a
    lost reply, the open orders and a page of past ones are searched for it. If neither shows it,
    the call raises ``OutcomeUnknown``. Cancelling the task does not recall a request already sent.
    """

    @operation(
        "DELETE {prefix}/order",
        security=SIGNED,
        effect=CANCEL,
        recovery=Cancellation(_ORDERS, "algoId", "clientAlgoId"),
        wire={"client_order_id": "clientAlgoId"},
    )
    async def cancel_order(
        self, *, algo_id: int | None = None, client_order_id: str | None = None
    ) -> AlgoReceipt:
        """Stop an order, named by ``algo_id`` or ``client_order_id``.

        What has traded stays. Weight 1.
        """

    @operation(
        "GET {prefix}/openOrders", security=SIGNED, returns=Inside("orders", list[AlgoOrder])
    )
    async def open_orders(self) -> list[AlgoOrder]:
        """Return the orders that are still working, on every symbol. Weight 1."""

    @operation("GET {prefix}/historicalOrders", security=SIGNED)
    async def past_orders(
        self,
        *,
        symbol: str | None = None,
        side: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        page: int | None = None,
        page_size: int | None = None,
    ) -> AlgoOrderPage:
        """Return a page of up to 100 orders that have ended. Weight 1."""

    @operation("GET {prefix}/subOrders", security=SIGNED)
    async def sub_orders(
        self, *, algo_id: int, page: int | None = None, page_size: int | None = None
    ) -> SubOrderPage:
        """Return a page of up to 100 of an order's slices. Weight 1."""


class SpotAlgo(AlgoMethods, product="algo.spot", prefix="/sapi/v1/algo/spot"):
    """TWAP and VP orders on spot."""

    @operation(
        "POST {prefix}/newOrderTwap",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=ORDER,
        recovery=_ON_SPOT,
        wire={"client_order_id": "clientAlgoId"},
    )
    async def place_twap_order(
        self,
        *,
        symbol: str,
        side: str,
        quantity: Amount,
        duration: int,
        client_order_id: str | None = None,
        limit_price: Amount | None = None,
    ) -> AlgoReceipt:
        """Spread an order evenly over ``duration``: 300 to 86,400 seconds.

        Without ``limit_price`` it trades at any price. At most 20 may be open. Weight 3,000, on the
        account.
        """

    @operation(
        "POST {prefix}/newOrderVp",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=ORDER,
        recovery=_ON_SPOT,
        wire={"client_order_id": "clientAlgoId"},
    )
    async def place_vp_order(
        self,
        *,
        symbol: str,
        side: str,
        quantity: Amount,
        urgency: str,
        client_order_id: str | None = None,
        vp_time_limit: int | None = None,
    ) -> AlgoReceipt:
        """Trade in step with the market's volume.

        ``urgency`` is ``LOW``, ``MEDIUM`` or ``HIGH``. ``vp_time_limit`` is in seconds. The shape
        of the reply is unconfirmed. Weight 3,000, on the account.
        """


class UsdmAlgo(AlgoMethods, product="algo.usdm", prefix="/sapi/v1/algo/futures"):
    """TWAP and VP orders on USD-M futures. For stops, see ``client.usdm.place_algo_order``."""

    @operation(
        "POST {prefix}/newOrderTwap",
        security=SIGNED,
        weight=3000,
        scope="account",
        effect=ORDER,
        recovery=_ON_USDM,
        wire={"client_order_id": "clientAlgoId"},
    )
    async def place_twap_order(
        self,
        *,
        symbol: str,
        side: str,
        quantity: Amount,
        duration: int,
        position_side: str | None = None,
        client_order_id: str | None = None,
        reduce_only: bool | None = None,
        limit_price: Amount | None = None,
    ) -> AlgoReceipt:
        """Spread an order evenly over ``duration``: 300 to 86,400 seconds.

        Without ``limit_price`` it trades at any price. Hedge mode needs ``position_side``. At most
        30 may be open. Weight 3,000, on the account.
        """

    @operation(
        "POST {prefix}/newOrderVp",
        security=SIGNED,
        weight=300,
        scope="account",
        effect=ORDER,
        recovery=_ON_USDM,
        wire={"client_order_id": "clientAlgoId"},
    )
    async def place_vp_order(
        self,
        *,
        symbol: str,
        side: str,
        quantity: Amount,
        urgency: str,
        position_side: str | None = None,
        client_order_id: str | None = None,
        reduce_only: bool | None = None,
        limit_price: Amount | None = None,
    ) -> AlgoReceipt:
        """Trade in step with the market's volume.

        ``urgency`` is ``LOW``, ``MEDIUM`` or ``HIGH``. Hedge mode needs ``position_side``. At most
        10 may be open. Other clients count ten times the documented weight. Weight 300, on the
        account.
        """


class AlgoApi(Api):
    @cached_property
    def spot(self) -> SpotAlgo:
        """TWAP and VP orders on spot."""
        return SpotAlgo(self._wiring, self._product, self._options)

    @cached_property
    def usdm(self) -> UsdmAlgo:
        """TWAP and VP orders on USD-M futures."""
        return UsdmAlgo(self._wiring, self._product, self._options)
