"""Sub-accounts, their keys, and what they hold."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key
from binance_async.core.reply_models import Balance, MarginBalance
from binance_async.core.reply_models.account import Page


class SubAccount(Model):
    sub_user_id: int
    email: str
    remark: str | None
    is_freeze: bool
    create_time: datetime
    is_managed_sub_account: bool
    is_asset_management_sub_account: bool


class NewSubAccount(Model):
    """``email`` is made up by the exchange, and names the sub-account in every other call."""

    email: str


class SubAccountStatus(Model):
    email: str
    is_sub_user_enabled: bool
    is_user_active: bool
    insert_time: datetime
    is_margin_enabled: bool
    is_future_enabled: bool
    mobile: int | None


class Enabled(Model):
    email: str
    is_futures_enabled: bool | None
    is_options_enabled: bool | None = key("isEOptionsEnabled")


class DailyVolume(Model):
    user_id: int
    btc: Decimal
    btc_futures: Decimal
    btc_margin: Decimal
    busd: Decimal
    busd_futures: Decimal
    busd_margin: Decimal
    date: datetime


class TradingVolume(Model):
    """Totals of the last 30 days, in BTC and in dollars."""

    recent30_btc_total: Decimal
    recent30_btc_futures_total: Decimal
    recent30_btc_margin_total: Decimal
    recent30_busd_total: Decimal
    recent30_busd_futures_total: Decimal
    recent30_busd_margin_total: Decimal
    days: list[DailyVolume] = key("tradeInfoVos")


class ApiKey(Model):
    """``secret_key`` comes once, when an HMAC key is created."""

    email: str | None
    api_name: str
    api_key: str = key("apikey", "apiKey")
    can_trade: bool
    can_margin_loan_repay: bool
    can_futures_trade: bool
    can_universal_transfer: bool
    can_vanilla_options: bool
    timestamp: datetime | None
    secret_key: str | None
    status: int | None
    ip_list: list[str] | None

    _secret = ("api_key", "secret_key")


class ApiKeyPage(Page):
    rows: list[ApiKey]


class IpRestriction(Model):
    ip_restrict: bool | None
    ip_list: list[str]
    update_time: datetime
    api_key: str
    status: int | None

    _secret = ("api_key",)


class SpotBalance(Balance):
    freeze: Decimal
    withdrawing: Decimal


class SpotValue(Model):
    """``total_asset`` is in BTC."""

    email: str
    total_asset: Decimal


class SpotSummary(Page):
    rows: list[SpotValue] = key("spotSubUserAssetBtcVoList")
    total: int = key("totalCount")
    master_account_total_asset: Decimal


class MarginLevels(Model):
    """The margin levels at which the exchange liquidates, warns, and restricts nothing."""

    force_liquidation_bar: Decimal
    margin_call_bar: Decimal
    normal_bar: Decimal


class MarginValue(Model):
    email: str | None
    total_asset_of_btc: Decimal
    total_liability_of_btc: Decimal
    total_net_asset_of_btc: Decimal


class MarginAccount(MarginValue):
    margin_level: Decimal
    levels: MarginLevels | None = key("marginTradeCoeffVo")
    user_assets: list[MarginBalance] = key("marginUserAssetVoList", "userAssets")


class MarginSummary(MarginValue):
    sub_account_list: list[MarginValue]


class FuturesBalance(Model):
    asset: str
    initial_margin: Decimal
    maintenance_margin: Decimal
    margin_balance: Decimal
    max_withdraw_amount: Decimal
    open_order_initial_margin: Decimal
    position_initial_margin: Decimal
    unrealized_profit: Decimal
    wallet_balance: Decimal


class FuturesAccount(Model):
    """A COIN-M account has no totals."""

    email: str
    asset: str | None
    assets: list[FuturesBalance]
    can_deposit: bool
    can_trade: bool
    can_withdraw: bool
    fee_tier: int
    max_withdraw_amount: Decimal | None
    total_initial_margin: Decimal | None
    total_maintenance_margin: Decimal | None
    total_margin_balance: Decimal | None
    total_open_order_initial_margin: Decimal | None
    total_position_initial_margin: Decimal | None
    total_unrealized_profit: Decimal | None
    total_wallet_balance: Decimal | None
    update_time: datetime


class FuturesValue(Model):
    """The totals of one sub-account, in ``asset``."""

    email: str
    total_initial_margin: Decimal | None
    total_maintenance_margin: Decimal | None
    total_margin_balance: Decimal
    total_open_order_initial_margin: Decimal | None
    total_position_initial_margin: Decimal | None
    total_unrealized_profit: Decimal
    total_wallet_balance: Decimal
    asset: str


class FuturesSummary(Model):
    """The totals of all sub-accounts, in ``asset``: dollars for USD-M, and BTC for COIN-M."""

    total_initial_margin: Decimal | None
    total_maintenance_margin: Decimal | None
    total_margin_balance: Decimal = key("totalMarginBalance", "totalMarginBalanceOfBTC")
    total_open_order_initial_margin: Decimal | None
    total_position_initial_margin: Decimal | None
    total_unrealized_profit: Decimal = key("totalUnrealizedProfit", "totalUnrealizedProfitOfBTC")
    total_wallet_balance: Decimal = key("totalWalletBalance", "totalWalletBalanceOfBTC")
    asset: str
    sub_account_list: list[FuturesValue]


class FuturesPosition(Model):
    entry_price: Decimal
    leverage: int
    max_notional: Decimal | None
    liquidation_price: Decimal | None
    mark_price: Decimal
    position_amt: Decimal = key("positionAmount")
    symbol: str
    unrealized_profit: Decimal
    isolated: bool | None
    isolated_wallet: Decimal | None
    isolated_margin: Decimal | None
    is_auto_add_margin: bool | None
    position_side: str | None


class FuturesAccounts(Model):
    """Only the one that was asked for is there."""

    usdm: FuturesAccount | None = key("futureAccountResp")
    coinm: FuturesAccount | None = key("deliveryAccountResp")


class FuturesSummaries(Model):
    """Only the one that was asked for is there."""

    usdm: FuturesSummary | None = key("futureAccountSummaryResp")
    coinm: FuturesSummary | None = key("deliveryAccountSummaryResp")


class FuturesPositions(Model):
    """Only the list that was asked for is there."""

    usdm: list[FuturesPosition] | None = key("futurePositionRiskVos")
    coinm: list[FuturesPosition] | None = key("deliveryPositionRiskVos")
