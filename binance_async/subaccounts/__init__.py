"""``client.subaccounts`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.core.reply_models import MarginBalance, Transaction
from binance_async.subaccounts.account_models import (
    ApiKey, ApiKeyPage, DailyVolume, Enabled, FuturesAccount, FuturesAccounts, FuturesBalance,
    FuturesPosition, FuturesPositions, FuturesSummaries, FuturesSummary, FuturesValue,
    IpRestriction, MarginAccount, MarginLevels, MarginSummary, MarginValue, NewSubAccount,
    SpotBalance, SpotSummary, SpotValue, SubAccount, SubAccountStatus, TradingVolume,
)
from binance_async.subaccounts.history import SubaccountsHistory
from binance_async.subaccounts.managed import (
    Managed, ManagedAccount, ManagedAccountPage, ManagedBalance, ManagedTransfer,
    ManagedTransferPage,
)
from binance_async.subaccounts.product import Subaccounts
from binance_async.subaccounts.transfer_models import (
    OwnTransfer, PositionMove, PositionMovePage, PositionToMove, Transfer, TransferPage,
    TransferReceipt,
)
from binance_async.wallet import AccountSnapshots, Deposit, DepositAddress, Snapshot

__all__ = [
    "AccountSnapshots", "ApiKey", "ApiKeyPage", "DailyVolume", "Deposit", "DepositAddress",
    "Enabled", "FuturesAccount", "FuturesAccounts", "FuturesBalance", "FuturesPosition",
    "FuturesPositions", "FuturesSummaries", "FuturesSummary", "FuturesValue", "IpRestriction",
    "Managed", "ManagedAccount", "ManagedAccountPage", "ManagedBalance", "ManagedTransfer",
    "ManagedTransferPage", "MarginAccount", "MarginBalance", "MarginLevels", "MarginSummary",
    "MarginValue", "NewSubAccount", "OwnTransfer", "PositionMove", "PositionMovePage",
    "PositionToMove", "Snapshot", "SpotBalance", "SpotSummary", "SpotValue", "SubAccount",
    "SubAccountStatus", "Subaccounts", "SubaccountsHistory", "TradingVolume", "Transaction",
    "Transfer", "TransferPage", "TransferReceipt",
]
