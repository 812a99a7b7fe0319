"""The replies that COIN-M gives a shape of its own."""

from datetime import datetime
from decimal import Decimal

from binance_async.core import reply_models as common
from binance_async.core.model import Model, key
from binance_async.futures.account_models import AccountAsset, Position


class SymbolInfo(common.BaseSymbolInfo):
    """A contract of ``contract_size`` dollars. Round by its filters, not by the precisions."""

    status: str = key("contractStatus", "status")
    pair: str
    contract_type: str
    contract_size: Decimal
    delivery_date: datetime | None
    onboard_date: datetime | None
    maint_margin_percent: Decimal
    required_margin_percent: Decimal
    margin_asset: str
    price_precision: int
    quantity_precision: int
    equal_qty_precision: int
    underlying_type: str
    underlying_sub_type: list[str] | None
    trigger_protect: Decimal
    time_in_force: list[str]
    liquidation_fee: Decimal
    market_take_bound: Decimal


class ExchangeInfo(Model):
    """Its ``server_time`` may be stale: ask ``server_time()`` for the clock."""

    timezone: str
    server_time: datetime
    rate_limits: list[common.RateLimit]
    exchange_filters: list[common.Filter] | None
    symbols: list[SymbolInfo]


class Depth(common.Depth):
    """A snapshot of the book, as ``(price, contracts)`` pairs with the best first."""

    symbol: str
    pair: str


class Trade(common.Trade):
    """A trade of anyone's. ``qty`` counts contracts, and ``base_qty`` is in the coin."""

    base_qty: Decimal
    quote_qty: Decimal | None  # type: ignore[assignment]


class Ticker(common.Ticker):
    """The last 24 hours. ``volume`` counts contracts, and ``base_volume`` is in the coin."""

    pair: str
    base_volume: Decimal
    quote_volume: Decimal | None  # type: ignore[assignment]


class PriceTicker(common.PriceTicker):
    pair: str = key("ps")


class BookTicker(common.BookTicker):
    pair: str


class MarkPrice(Model):
    """The mark and index prices, and the state of funding. Dated contracts have no funding."""

    symbol: str
    pair: str
    mark_price: Decimal
    index_price: Decimal
    estimated_settle_price: Decimal
    last_funding_rate: Decimal | None
    interest_rate: Decimal | None
    next_funding_time: datetime | None
    time: datetime


class OpenInterestStats(Model):
    """``sum_open_interest`` counts contracts, and its value is in the coin."""

    pair: str
    contract_type: str
    sum_open_interest: Decimal
    sum_open_interest_value: Decimal
    timestamp: datetime


class LongShortRatio(Model):
    """From ``top_position_ratio``, the two shares are of positions and not of accounts."""

    pair: str
    long_short_ratio: Decimal
    long_account: Decimal = key("longAccount", "longPosition")
    short_account: Decimal = key("shortAccount", "shortPosition")
    timestamp: datetime


class TakerVolume(Model):
    """The volumes count contracts, and their values are in the coin."""

    pair: str
    contract_type: str
    buy_vol: Decimal = key("takerBuyVol")
    sell_vol: Decimal = key("takerSellVol")
    buy_vol_value: Decimal = key("takerBuyVolValue")
    sell_vol_value: Decimal = key("takerSellVolValue")
    timestamp: datetime


class Account(Model):
    """There are no totals: each coin backs only its own contracts."""

    assets: list[AccountAsset]
    positions: list[Position]
    fee_tier: int
    can_trade: bool
    can_deposit: bool
    can_withdraw: bool
    update_time: datetime | None


class Bracket(Model):
    """The floor, the cap and ``cum`` are in the coin."""

    bracket: int
    initial_leverage: int
    qty_cap: Decimal
    qty_floor: Decimal = key("qtyFloor", "qtylFloor")
    maint_margin_ratio: Decimal
    cum: Decimal


class LeverageBrackets(Model):
    """The deprecated call gives ``pair`` in place of ``symbol``."""

    symbol: str | None
    pair: str | None
    notional_coef: Decimal | None
    brackets: list[Bracket]
