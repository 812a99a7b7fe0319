"""Converting one asset of the USD-M wallet into another, at a quoted price."""

from binance_async.core.endpoint import SIGNED, WRITE, Cap
from binance_async.core.numbers import Amount
from binance_async.core.operations import operation
from binance_async.orders.recovery import Lookup, Placement
from binance_async.session.api import Api
from binance_async.usdm.account_models import ConvertOrder, ConvertPair, ConvertQuote

_CONVERSIONS = Lookup(
    "GET /fapi/v1/convert/orderStatus",
    "get_convert_order",
    scope=(),
    by_client_id="quoteId",
    keyword="quote_id",
    complete=False,
    client_id="quoteId",
    created=None,
    status="orderStatus",
)


class ConvertMethods(Api):
    @operation("GET /fapi/v1/convert/exchangeInfo", weight=20)
    async def convert_pairs(
        self, *, from_asset: str | None = None, to_asset: str | None = None
    ) -> list[ConvertPair]:
        """Return the pairs that can be converted, with their limits. Weight 20."""

    @operation(
        "POST /fapi/v1/convert/getQuote",
        security=SIGNED,
        weight=50,
        effect=WRITE,
        caps=(Cap(360, 3600), Cap(500, 86400)),
    )
    async def convert_quote(
        self,
        *,
        from_asset: str,
        to_asset: str,
        from_amount: Amount | None = None,
        to_amount: Amount | None = None,
        valid_time: str | None = None,
    ) -> ConvertQuote:
        """Ask for a quote, by ``from_amount`` or ``to_amount``.

        360 requests an hour, and 500 a day. Weight 50.
        """

    @operation(
        "POST /fapi/v1/convert/acceptQuote",
        security=SIGNED,
        weight=200,
        effect=WRITE,
        recovery=Placement(_CONVERSIONS, "quoteId"),
    )
    async def accept_convert_quote(self, *, quote_id: str) -> ConvertOrder:
        """Convert at a quote.

        A lost reply is looked up by ``quote_id``, and is ``OutcomeUnknown`` if that finds nothing.
        If the task is cancelled, ask ``get_convert_order``. Weight 200.
        """

    @operation("GET /fapi/v1/convert/orderStatus", security=SIGNED, weight=50)
    async def get_convert_order(
        self, *, order_id: str | None = None, quote_id: str | None = None
    ) -> ConvertOrder:
        """Look up a conversion by ``order_id`` or ``quote_id``. Weight 50."""
