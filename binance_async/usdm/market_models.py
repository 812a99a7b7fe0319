"""The market data that only USD-M has."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model
from binance_async.core.reply_models import BaseExchangeInfo, BaseSymbolInfo

# Version 0.1.0 defined these here, and stored values name this module.
from binance_async.futures.market_models import *  # noqa: F403


class SymbolInfo(BaseSymbolInfo):
    """A contract and its rules. Round by its filters: the precisions are not tick or step sizes."""

    pair: str
    contract_type: str
    delivery_date: datetime | None
    onboard_date: datetime | None
    maint_margin_percent: Decimal
    required_margin_percent: Decimal
    margin_asset: str
    price_precision: int
    quantity_precision: int
    underlying_type: str
    underlying_sub_type: list[str]
    trigger_protect: Decimal
    time_in_force: list[str]
    liquidation_fee: Decimal
    market_take_bound: Decimal
    settle_plan: int | None


class MarginAsset(Model):
    """An asset that can back positions in multi-assets mode."""

    asset: str
    margin_available: bool
    auto_asset_exchange: Decimal | None


class ExchangeInfo(BaseExchangeInfo):
    """Its ``server_time`` may be stale: ask ``server_time()`` for the clock."""

    assets: list[MarginAsset]
    symbols: list[SymbolInfo]


class AssetIndex(Model):
    """The rates at which an asset counts as margin in multi-assets mode."""

    symbol: str
    time: datetime
    index: Decimal
    bid_buffer: Decimal
    ask_buffer: Decimal
    bid_rate: Decimal
    ask_rate: Decimal
    auto_exchange_bid_buffer: Decimal
    auto_exchange_ask_buffer: Decimal
    auto_exchange_bid_rate: Decimal
    auto_exchange_ask_rate: Decimal


class IndexComponent(Model):
    base_asset: str
    quote_asset: str
    weight_in_quantity: Decimal
    weight_in_percentage: Decimal


class CompositeIndex(Model):
    symbol: str
    time: datetime
    component: str
    base_asset_list: list[IndexComponent]


class InsuranceAsset(Model):
    asset: str
    margin_balance: Decimal
    update_time: datetime | None


class InsuranceFund(Model):
    """A fund, and the symbols that it covers."""

    symbols: list[str]
    assets: list[InsuranceAsset]


class AdlRisk(Model):
    """How likely auto-deleveraging is on a symbol: ``low``, ``medium`` or ``high``."""

    symbol: str
    adl_risk: str
    update_time: datetime | None


class TradingSession(Model):
    start_time: datetime
    end_time: datetime
    type: str


class MarketSchedule(Model):
    sessions: list[TradingSession]


class TradingSchedule(Model):
    """Sessions by market, such as ``EQUITY`` or ``COMMODITY``."""

    update_time: datetime | None
    market_schedules: dict[str, MarketSchedule]


class DeliveryPrice(Model):
    delivery_time: datetime
    delivery_price: Decimal


class TakerVolume(Model):
    buy_sell_ratio: Decimal
    buy_vol: Decimal
    sell_vol: Decimal
    timestamp: datetime
