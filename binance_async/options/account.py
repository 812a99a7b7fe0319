"""The options account: margin, positions, its ledger, and its listen key."""

from datetime import datetime
from decimal import Decimal

from binance_async.core import reply_models
from binance_async.core.endpoint import API_KEY, READ, SIGNED, WRITE, Inside
from binance_async.core.model import Model, key
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.session.api import Api


class AccountAsset(Model):
    """``equity`` is ``margin_balance`` with the positions counted in."""

    asset: str
    margin_balance: Decimal
    equity: Decimal
    adjusted_equity: Decimal
    available_balance: Decimal = key("available")
    initial_margin: Decimal
    maint_margin: Decimal
    unrealized_profit: Decimal = key("unrealizedPNL")


class Greeks(Model):
    """The sum over the account's positions on one underlying."""

    underlying: str = key("underlying", "u")
    delta: Decimal = key("delta", "d")
    gamma: Decimal = key("gamma", "g")
    theta: Decimal = key("theta", "t")
    vega: Decimal = key("vega", "v")


class Account(Model):
    assets: list[AccountAsset] = key("asset")
    greeks: list[Greeks] = key("greek")
    can_trade: bool
    can_deposit: bool
    can_withdraw: bool
    reduce_only: bool
    trade_group_id: int | None
    time: datetime


class Position(Model):
    """``position_amt`` is negative for a short one."""

    symbol: str
    side: str
    position_amt: Decimal = key("quantity")
    entry_price: Decimal
    mark_price: Decimal
    mark_value: Decimal
    unrealized_profit: Decimal = key("unrealizedPNL")
    option_side: str
    strike_price: Decimal
    expiry_date: datetime
    quote_asset: str
    bid_quantity: Decimal
    ask_quantity: Decimal
    price_scale: int
    quantity_scale: int
    time: datetime


class Income(Model):
    """One change of the balance. It names no symbol."""

    tran_id: int = key("id")
    income_type: str = key("type")
    income: Decimal = key("amount")
    asset: str
    time: datetime = key("createDate")


class Exercise(Model):
    """A position that expired. ``amount`` is what it paid."""

    id: int
    symbol: str
    option_side: str
    position_side: str
    quantity: Decimal
    exercise_price: Decimal
    amount: Decimal
    fee: Decimal
    currency: str
    quote_asset: str
    price_scale: int
    quantity_scale: int
    time: datetime = key("createDate")


class Commission(Model):
    underlying: str
    maker_commission_rate: Decimal = key("makerFee")
    taker_commission_rate: Decimal = key("takerFee")


class ListenKey(reply_models.ListenKey):
    """Whoever holds this key can read the account's events."""

    expiration: datetime | None


class AccountMethods(Api):
    @operation("GET /eapi/v1/marginAccount", security=SIGNED, weight=3)
    async def account(self) -> Account:
        """Return the balances and margins, and the greeks on each underlying. Weight 3."""

    @operation("GET /eapi/v1/position", security=SIGNED, weight=5)
    async def positions(self, *, symbol: str | None = None) -> list[Position]:
        """Return the positions, in one contract or in all. Weight 5."""

    @operation("GET /eapi/v1/bill", security=SIGNED)
    async def income(
        self,
        *,
        currency: str,
        record_id: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Income]:
        """Return up to 1,000 premiums, fees and transfers of the last 90 days.

        ``currency`` is ``USDT``, and ``record_id`` is the first ``tran_id`` wanted. Weight 1.
        """

    @operation("GET /eapi/v1/exerciseRecord", security=SIGNED, weight=5)
    async def exercises(
        self,
        *,
        symbol: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Exercise]:
        """Return up to 1,000 of the account's positions that have expired. Weight 5."""

    @operation(
        "GET /eapi/v1/commission",
        security=SIGNED,
        weight=5,
        returns=Inside("commissions", list[Commission]),
    )
    async def commission(self) -> list[Commission]:
        """Return the account's fee rates on each underlying. Weight 5."""

    @operation("POST /eapi/v1/stock/contract", security=SIGNED, weight=50, effect=WRITE)
    async def sign_tradfi_agreement(self) -> None:
        """Accept the terms that options on stocks require. Weight 50."""

    @operation("POST /eapi/v1/listenKey", security=API_KEY, effect=READ)
    async def create_listen_key(self) -> ListenKey:
        """Return the account's listen key, made if need be, and good for 60 minutes.

        ``user_events()`` looks after the key by itself. Weight 1.
        """

    @operation("PUT /eapi/v1/listenKey", security=API_KEY, effect=READ)
    async def keep_alive_listen_key(self) -> None:
        """Give the listen key another 60 minutes. Weight 1."""

    @operation("DELETE /eapi/v1/listenKey", security=API_KEY, effect=WRITE)
    async def close_listen_key(self) -> None:
        """End the listen key, and with it the option events of every program on this account.

        Weight 1.
        """
