"""The wallet's account status, balances, transfers and dust."""

from datetime import datetime
from decimal import Decimal

from binance_async.core.model import Model, key
from binance_async.core.reply_models import Balance, MarginBalance, Page


class SystemStatus(Model):
    """``status`` is 0 in normal service, and 1 during maintenance."""

    status: int
    msg: str


class AccountStatus(Model):
    """``data`` is ``Normal``, or says what is wrong."""

    data: str


class AccountInfo(Model):
    vip_level: int
    is_margin_enabled: bool
    is_future_enabled: bool
    is_options_enabled: bool
    is_portfolio_margin_retail_enabled: bool


class ApiRestrictions(Model):
    """What the API key may do."""

    ip_restrict: bool
    create_time: datetime
    enable_reading: bool
    enable_withdrawals: bool
    enable_internal_transfer: bool
    enable_margin: bool
    enable_futures: bool
    permits_universal_transfer: bool
    enable_vanilla_options: bool
    enable_fix_api_trade: bool
    enable_fix_read_only: bool
    enable_spot_and_margin_trading: bool
    enable_portfolio_margin_trading: bool
    trading_authority_expiration_time: datetime | None


class TradingLock(Model):
    """``trigger_condition`` holds the order counts at which each trading rule starts to apply."""

    is_locked: bool
    planned_recover_time: datetime | None
    trigger_condition: dict[str, int]
    update_time: datetime | None


class TradingStatus(Model):
    data: TradingLock


class SnapshotAsset(Model):
    asset: str
    margin_balance: Decimal
    wallet_balance: Decimal


class SnapshotPosition(Model):
    entry_price: Decimal
    mark_price: Decimal
    position_amt: Decimal
    symbol: str
    unrealized_profit: Decimal | None = key("unRealizedProfit")


class SnapshotData(Model):
    """Spot has ``balances``, margin ``user_assets``, and futures ``assets`` and ``position``."""

    balances: list[Balance] | None
    total_asset_of_btc: Decimal | None
    margin_level: Decimal | None
    total_liability_of_btc: Decimal | None
    total_net_asset_of_btc: Decimal | None
    user_assets: list[MarginBalance] | None
    assets: list[SnapshotAsset] | None
    position: list[SnapshotPosition] | None


class Snapshot(Model):
    data: SnapshotData
    type: str
    update_time: datetime | None


class AccountSnapshots(Model):
    """``snapshot_vos`` holds one snapshot a day."""

    code: int
    msg: str
    snapshot_vos: list[Snapshot]


class AssetBalance(Model):
    """``btc_valuation`` is filled in only when it was asked for."""

    asset: str
    asset_name: str | None
    free: Decimal
    locked: Decimal
    freeze: Decimal
    withdrawing: Decimal
    btc_valuation: Decimal
    ipoable: Decimal | None


class WalletBalance(Model):
    activate: bool
    balance: Decimal
    wallet_name: str
    asset_balances: list[AssetBalance] | None


class TradeFee(Model):
    symbol: str
    maker_commission: Decimal
    taker_commission: Decimal


class Dividend(Model):
    id: int
    amount: Decimal
    asset: str
    div_time: datetime
    en_info: str
    tran_id: int
    direction: int


class DividendPage(Page):
    rows: list[Dividend]


class Transfer(Model):
    asset: str
    amount: Decimal
    type: str
    status: str
    tran_id: int
    timestamp: datetime


class TransferPage(Page):
    rows: list[Transfer]


class Delegation(Model):
    client_tran_id: str
    transfer_type: str
    asset: str
    amount: Decimal
    time: datetime


class DelegationPage(Page):
    rows: list[Delegation]


class CloudMiningPayment(Model):
    """``type`` is 248 for a payment, and 249 for a refund."""

    create_time: datetime
    tran_id: int
    type: int
    asset: str
    amount: Decimal
    status: str


class CloudMiningPage(Page):
    rows: list[CloudMiningPayment]


class DustAsset(Model):
    """A small balance. ``exchange`` is the fee for converting it."""

    asset: str
    asset_full_name: str
    amount_free: Decimal
    to_btc: Decimal = key("toBTC")
    to_bnb: Decimal = key("toBNB")
    to_bnb_off_exchange: Decimal = key("toBNBOffExchange")
    exchange: Decimal


class DustAssets(Model):
    details: list[DustAsset]
    total_transfer_btc: Decimal
    total_transfer_bnb: Decimal = key("totalTransferBNB")
    dribblet_percentage: Decimal


class ConvertibleAsset(Model):
    asset: str
    asset_full_name: str
    amount_free: Decimal
    exchange: Decimal
    to_quota_asset_amount: Decimal
    to_target_asset_amount: Decimal
    to_target_asset_off_exchange: Decimal


class ConvertibleAssets(Model):
    dribblet_percentage: Decimal
    total_transfer_quota_asset_amount: Decimal
    total_transfer_target_asset_amount: Decimal
    dribblet_base: Decimal
    details: list[ConvertibleAsset]


class DustTransfer(Model):
    """One asset's part in a dust conversion."""

    amount: Decimal
    from_asset: str
    operate_time: datetime
    service_charge_amount: Decimal
    tran_id: int = key("tranId", "transId")
    transfered_amount: Decimal
    target_asset: str | None

    @property
    def trans_id(self) -> int:
        """The dust log's name for ``tran_id``."""
        return self.tran_id


class DustResult(Model):
    total_service_charge: Decimal
    total_transfered: Decimal
    transfer_result: list[DustTransfer]


class DustConversion(Model):
    operate_time: datetime
    total_transfered_amount: Decimal
    total_service_charge_amount: Decimal
    trans_id: int
    user_asset_dribblet_details: list[DustTransfer]


class DustLog(Model):
    total: int
    user_asset_dribblets: list[DustConversion] | None


class AssetTags(Model):
    asset_code: str
    asset_name: str
    trading: bool
    tags: list[str]


class Listing(Model):
    open_time: datetime | None
    symbols: list[str]


class Delisting(Model):
    delist_time: datetime | None
    symbols: list[str]
