"""Records of money that came or went outside the order books: fiat, Pay, C2C and rebates."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.endpoint import SIGNED, Inside
from binance_async.core.model import Model, key
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.reply_models.account import Page
from binance_async.session.api import Api


class FiatOrder(Model):
    """A deposit or withdrawal of fiat money."""

    order_no: str
    fiat_currency: str
    indicated_amount: Decimal
    amount: Decimal
    total_fee: Decimal
    method: str
    status: str
    create_time: datetime
    update_time: datetime


class FiatPayment(Model):
    """A purchase or sale of a coin for fiat money.

    ``source_amount`` was paid, and ``obtain_amount`` received.
    """

    order_no: str
    source_amount: Decimal
    fiat_currency: str
    obtain_amount: Decimal
    crypto_currency: str
    total_fee: Decimal
    price: Decimal
    status: str
    payment_method: str | None
    create_time: datetime
    update_time: datetime


class PayFunds(Model):
    """``wallet_asset_cost`` is the part that each type of wallet paid."""

    currency: str
    amount: Decimal
    wallet_asset_cost: dict[str, Decimal] | None


class PayParty(Model):
    """Which fields come depends on the type of transaction."""

    name: str | None
    type: str | None
    email: str | None
    binance_id: str | None
    account_id: str | None
    country_code: str | None
    phone_number: str | None
    mobile_code: str | None
    extend: dict[str, str] | None


class PayTransaction(Model):
    """``amount`` is negative when it was paid out."""

    order_type: str
    transaction_id: str
    transaction_time: datetime
    amount: Decimal
    currency: str
    wallet_type: int
    wallet_types: list[int] | None
    funds_detail: list[PayFunds] | None
    payer_info: PayParty | None
    receiver_info: PayParty | None


class C2cTrade(Model):
    """A trade with another user, paid outside the exchange."""

    order_number: str
    adv_no: str
    trade_type: str
    asset: str
    fiat: str
    fiat_symbol: str
    amount: Decimal
    total_price: Decimal
    unit_price: Decimal
    order_status: str
    create_time: datetime
    commission: Decimal
    counter_part_nick_name: str
    pay_method_name: str | None
    additional_kyc_verify: int | None
    taker_commission_rate: Decimal | None
    taker_commission: Decimal | None
    taker_amount: Decimal | None
    advertisement_role: str | None


class Rebate(Model):
    """``type`` is 1 for a commission rebate, and 2 for a referral kickback."""

    asset: str
    type: int
    amount: Decimal
    update_time: datetime


class FiatOrderPage(Page):
    rows: list[FiatOrder] = key("data")


class FiatPaymentPage(Page):
    rows: list[FiatPayment] = key("data")


class C2cTradePage(Page):
    rows: list[C2cTrade] = key("data")


class RebatePage(Page):
    rows: list[Rebate] = key("data")
    total: int = key("totalRecords")
    page: int
    total_page_num: int


class PaymentMethods(Api):
    @operation(
        "GET /sapi/v1/fiat/orders",
        security=SIGNED,
        weight=45_000,
        scope="account",
        wire={"start_time": "beginTime"},
    )
    async def fiat_orders(
        self,
        *,
        transaction_type: int,
        start_time: Time | None = None,
        end_time: Time | None = None,
        page: int | None = None,
        rows: int | None = None,
    ) -> FiatOrderPage:
        """Return a page of up to 500 fiat deposits (``transaction_type`` 0) or withdrawals (1).

        The budget allows four calls a minute. Weight 45,000, on the account.
        """

    @operation("GET /sapi/v1/fiat/payments", security=SIGNED, wire={"start_time": "beginTime"})
    async def fiat_payments(
        self,
        *,
        transaction_type: int,
        start_time: Time | None = None,
        end_time: Time | None = None,
        page: int | None = None,
        rows: int | None = None,
    ) -> FiatPaymentPage:
        """Return a page of up to 500 purchases (``transaction_type`` 0) or sales (1) for fiat.

        Weight 1.
        """

    @operation(
        "GET /sapi/v1/pay/transactions",
        security=SIGNED,
        weight=3000,
        scope="account",
        returns=Inside("data", list[PayTransaction]),
    )
    async def pay_transactions(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[PayTransaction]:
        """Return up to 100 Binance Pay transactions within a span of 90 days.

        They are kept for 18 months. Weight 3,000, on the account.
        """

    @operation(
        "GET /sapi/v1/c2c/orderMatch/listUserOrderHistory",
        security=SIGNED,
        wire={"start_time": "startTimestamp", "end_time": "endTimestamp"},
    )
    async def c2c_trades(
        self,
        *,
        trade_type: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        page: int | None = None,
        rows: int | None = None,
    ) -> C2cTradePage:
        """Return a page of up to 100 peer-to-peer trades within a span of 30 days.

        ``trade_type`` is ``BUY`` or ``SELL``. They are kept for 180 days. Weight 1.
        """

    @operation(
        "GET /sapi/v1/rebate/taxQuery",
        security=SIGNED,
        weight=12_000,
        scope="account",
        returns=Inside("data", RebatePage),
    )
    async def rebates(
        self,
        *,
        start_time: Time | None = None,
        end_time: Time | None = None,
        page: int | None = None,
    ) -> RebatePage:
        """Return a page of up to 200 spot rebates within a span of 30 days.

        Weight 12,000, on the account.
        """
