"""``client.wallet`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.core.reply_models import Balance, BnbBurn, MarginBalance, Transaction
from binance_async.wallet.account_models import (
    AccountInfo, AccountSnapshots, AccountStatus, ApiRestrictions, AssetBalance, AssetTags,
    CloudMiningPage, CloudMiningPayment, ConvertibleAsset, ConvertibleAssets, Delegation,
    DelegationPage, Delisting, Dividend, DividendPage, DustAsset, DustAssets, DustConversion,
    DustLog, DustResult, DustTransfer, Listing, Snapshot, SnapshotAsset, SnapshotData,
    SnapshotPosition, SystemStatus, TradeFee, TradingLock, TradingStatus, Transfer, TransferPage,
    WalletBalance,
)
from binance_async.wallet.capital_models import (
    AssetDetail, Coin, Countries, Country, Deposit, DepositAddress, DepositCredit, Network,
    QuestionnaireRequirements, Region, Regions, TravelRuleDeposit, TravelRuleReceipt,
    TravelRuleWithdrawal, Vasp, VerifiedAddress, WithdrawAddress, WithdrawQuota, WithdrawReceipt,
    Withdrawal,
)
from binance_async.wallet.history import WalletHistory
from binance_async.wallet.payments import (
    C2cTrade, C2cTradePage, FiatOrder, FiatOrderPage, FiatPayment, FiatPaymentPage, PayFunds,
    PayParty, PayTransaction, Rebate, RebatePage,
)
from binance_async.wallet.product import Wallet

__all__ = [
    "AccountInfo", "AccountSnapshots", "AccountStatus", "ApiRestrictions", "AssetBalance",
    "AssetDetail", "AssetTags", "Balance", "BnbBurn", "C2cTrade", "C2cTradePage", "CloudMiningPage",
    "CloudMiningPayment", "Coin", "ConvertibleAsset", "ConvertibleAssets", "Countries", "Country",
    "Delegation", "DelegationPage", "Delisting", "Deposit", "DepositAddress", "DepositCredit",
    "Dividend", "DividendPage", "DustAsset", "DustAssets", "DustConversion", "DustLog",
    "DustResult", "DustTransfer", "FiatOrder", "FiatOrderPage", "FiatPayment", "FiatPaymentPage",
    "Listing", "MarginBalance", "Network", "PayFunds", "PayParty", "PayTransaction",
    "QuestionnaireRequirements", "Rebate", "RebatePage", "Region", "Regions", "Snapshot",
    "SnapshotAsset", "SnapshotData", "SnapshotPosition", "SystemStatus", "TradeFee", "TradingLock",
    "TradingStatus", "Transaction", "Transfer", "TransferPage", "TravelRuleDeposit",
    "TravelRuleReceipt", "TravelRuleWithdrawal", "Vasp", "VerifiedAddress", "Wallet",
    "WalletBalance", "WalletHistory", "WithdrawAddress", "WithdrawQuota", "WithdrawReceipt",
    "Withdrawal",
]
