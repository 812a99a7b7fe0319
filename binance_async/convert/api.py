"""Converting one asset into another at a quoted price, with no order book."""

from datetime import datetime

from binance_async.core.endpoint import CANCEL, ORDER, READ, SIGNED, WRITE, Inside
from binance_async.core.model import Model, key
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.core.reply_models.convert import ConvertOrder, ConvertPair, ConvertQuote
from binance_async.orders.recovery import Lookup, Placement, UnnamedPlacement
from binance_async.session.api import Api


class AssetPrecision(Model):
    """``fraction`` is the number of decimals that an amount may have."""

    asset: str
    fraction: int


class LimitReceipt(Model):
    order_id: int
    status: str


class ConvertTrades(Model):
    """``more_data`` says that the span holds more than these rows."""

    rows: list[ConvertOrder] = key("list")
    start_time: datetime
    end_time: datetime
    limit: int
    more_data: bool


_CONVERSIONS = Lookup(
    "GET /sapi/v1/convert/orderStatus",
    scope=(),
    by_client_id="quoteId",
    keyword="quote_id",
    complete=False,
    client_id="quoteId",
    created=None,
    status="orderStatus",
)
_LIMIT_ORDERS = Lookup(
    "GET /sapi/v1/convert/limit/queryOpenOrders", "open_orders", by_client_id=None, rows="list"
)


class ConvertApi(Api, product="convert"):
    """Cancelling the task that awaits a write does not recall a request already sent."""

    @operation("GET /sapi/v1/convert/exchangeInfo", weight=3000)
    async def pairs(
        self, *, from_asset: str | None = None, to_asset: str | None = None
    ) -> list[ConvertPair]:
        """Return the pairs that can be converted, with their limits.

        Name at least one asset, or the list is only a part. Weight 3,000.
        """

    @operation("GET /sapi/v1/convert/assetInfo", security=SIGNED, weight=100)
    async def assets(self) -> list[AssetPrecision]:
        """Return the precision of every asset. Weight 100."""

    @operation(
        "POST /sapi/v1/convert/getQuote", security=SIGNED, weight=200, scope="account", effect=READ
    )
    async def quote(
        self,
        *,
        from_asset: str,
        to_asset: str,
        from_amount: Amount | None = None,
        to_amount: Amount | None = None,
        wallet_type: str | None = None,
        valid_time: str | None = None,
    ) -> ConvertQuote:
        """Ask for a price, by ``from_amount`` or ``to_amount``. Nothing moves yet.

        The quote has no ``quote_id`` if funds are short. ``valid_time`` is ``10s``, the default,
        ``30s`` or ``1m``. ``wallet_type`` is ``SPOT``, the default, ``FUNDING``, ``EARN``, or
        several joined by ``_``. Weight 200, on the account.
        """

    @operation(
        "POST /sapi/v1/convert/acceptQuote",
        security=SIGNED,
        weight=500,
        scope="account",
        effect=WRITE,
        recovery=Placement(_CONVERSIONS, "quoteId"),
    )
    async def accept_quote(self, *, quote_id: str) -> ConvertOrder:
        """Convert at a quote.

        Follow ``order_status`` with ``get_order`` until it is ``SUCCESS`` or ``FAIL``.

        A lost reply is looked up by ``quote_id``, and is ``OutcomeUnknown`` if that finds nothing.
        Weight 500, on the account.
        """

    @operation("GET /sapi/v1/convert/orderStatus", security=SIGNED, weight=100, scope="account")
    async def get_order(
        self, *, order_id: int | str | None = None, quote_id: str | None = None
    ) -> ConvertOrder:
        """Look up a conversion by ``order_id`` or ``quote_id``. Weight 100, on the account."""

    @operation(
        "POST /sapi/v1/convert/limit/placeOrder",
        security=SIGNED,
        weight=500,
        scope="account",
        effect=ORDER,
        recovery=UnnamedPlacement(_LIMIT_ORDERS),
    )
    async def place_order(
        self,
        *,
        base_asset: str,
        quote_asset: str,
        limit_price: Amount,
        side: str,
        expired_type: str,
        base_amount: Amount | None = None,
        quote_amount: Amount | None = None,
        wallet_type: str | None = None,
    ) -> LimitReceipt:
        """Convert once the price reaches ``limit_price``.

        Give ``base_amount`` or ``quote_amount``. ``expired_type`` is ``1_D``, ``3_D``, ``7_D`` or
        ``30_D``. It carries no id, so a lost reply is ``OutcomeUnknown``: look in ``open_orders``
        and ``trade_history`` before repeating it. Weight 500, on the account.
        """

    @operation(
        "POST /sapi/v1/convert/limit/cancelOrder",
        security=SIGNED,
        weight=200,
        scope="account",
        effect=CANCEL,
    )
    async def cancel_order(self, *, order_id: int) -> LimitReceipt:
        """Cancel a limit order. Weight 200, on the account."""

    @operation(
        "GET /sapi/v1/convert/limit/queryOpenOrders",
        security=SIGNED,
        weight=3000,
        scope="account",
        returns=Inside("list", list[ConvertOrder]),
    )
    async def open_orders(self) -> list[ConvertOrder]:
        """Return the limit orders that are still waiting. Weight 3,000, on the account."""

    @operation("GET /sapi/v1/convert/tradeFlow", security=SIGNED, weight=3000, scope="account")
    async def trade_history(
        self, *, start_time: Time, end_time: Time, limit: int | None = None
    ) -> ConvertTrades:
        """Return up to 1,000 conversions within a span of 30 days. Weight 3,000, on the account."""
