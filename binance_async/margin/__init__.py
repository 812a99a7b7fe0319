"""``client.margin`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.core.account_events import (
    AccountFill, AccountPosition, BalanceUpdate, EventBalance, ExecutionReport, ExternalLockUpdate,
    ListedOrder, ListenKeyExpired, ListStatus, StreamTerminated, UserEvent,
)
from binance_async.core.reply_models import (
    Balance, BnbBurn, Fill, ListenKey, MarginBalance, MyTrade, Order, OrderList, OrderRef,
    PreventedMatch, RateLimit, Transaction,
)
from binance_async.live.account.account import LiveAccount
from binance_async.live.account.fills import Fills
from binance_async.live.account.user_stream import UserStream
from binance_async.live.subscription import StreamOptions
from binance_async.margin.history import MarginHistory
from binance_async.margin.models import (
    Account, AssetInfo, CapitalFlow, CollateralRatio, CollateralTier, Confirmation,
    CrossMarginTerms, Delisting, InterestCharge, InterestPage, InterestRate, Inventory,
    IsolatedAccount, IsolatedAccountLimit, IsolatedAccounts, IsolatedAssetTerms, IsolatedBalance,
    IsolatedMarginTerms, IsolatedTier, Liability, LiabilityExchange, LiabilityExchangePage,
    LimitPricePairs, Liquidation, LiquidationLoan, LiquidationPage, LiquidationRatio,
    LiquidationRepayment, LiquidationRepaymentPage, ListenToken, Listing, LoanPage, LoanRecord,
    MarginLevels, MaxBorrowable, MaxTransferable, NextInterestRate, PairInfo, PriceIndex,
    RestrictedAssets, SpecialKey, Transfer, TransferPage,
)
from binance_async.margin.product import Margin
from binance_async.margin.user_events import (
    EventLiability, LiabilityChange, MarginLevelChange, UserLiabilityChange,
)

__all__ = [
    "Account", "AccountFill", "AccountPosition", "AssetInfo", "Balance", "BalanceUpdate", "BnbBurn",
    "CapitalFlow", "CollateralRatio", "CollateralTier", "Confirmation", "CrossMarginTerms",
    "Delisting", "EventBalance", "EventLiability", "ExecutionReport", "ExternalLockUpdate", "Fill",
    "Fills", "InterestCharge", "InterestPage", "InterestRate", "Inventory", "IsolatedAccount",
    "IsolatedAccountLimit", "IsolatedAccounts", "IsolatedAssetTerms", "IsolatedBalance",
    "IsolatedMarginTerms", "IsolatedTier", "Liability", "LiabilityChange", "LiabilityExchange",
    "LiabilityExchangePage", "LimitPricePairs", "Liquidation", "LiquidationLoan", "LiquidationPage",
    "LiquidationRatio", "LiquidationRepayment", "LiquidationRepaymentPage", "ListStatus",
    "ListedOrder", "ListenKey", "ListenKeyExpired", "ListenToken", "Listing", "LiveAccount",
    "LoanPage", "LoanRecord", "Margin", "MarginBalance", "MarginHistory", "MarginLevelChange",
    "MarginLevels", "MaxBorrowable", "MaxTransferable", "MyTrade", "NextInterestRate", "Order",
    "OrderList", "OrderRef", "PairInfo", "PreventedMatch", "PriceIndex", "RateLimit",
    "RestrictedAssets", "SpecialKey", "StreamOptions", "StreamTerminated", "Transaction",
    "Transfer", "TransferPage", "UserEvent", "UserLiabilityChange", "UserStream",
]
