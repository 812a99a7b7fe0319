"""Portfolio margin: ``client.portfolio``, its models and its events.

Orders and trades have the models of ``usdm``, ``coinm`` and ``margin``.
"""

# fmt: off
# isort: off
from binance_async.portfolio.futures_models import (
    AlgoCancel, ConditionalOrder, FuturesAsset, FuturesWallet,
)
from binance_async.portfolio.history import (
    CmHistory, MarginHistory, PortfolioHistory, ProHistory, UmHistory,
)
from binance_async.portfolio.live_account import LiveFuturesAccount, LivePortfolio
from binance_async.portfolio.models import (
    Account, AssetAmount, AssetIndexPrice, AssetLeverage, AutoExchange, AutoExchangePage, AutoRepay,
    Balance, BankruptcyRepayment, BankruptcyRepaymentPage, CollateralRate, CollateralTier,
    CollateralTiers, DebtRepayment, DeltaMode, MarginCallLevel, NegativeBalance, NegativeInterest,
    RiskUnit, SpanAccount,
)
from binance_async.portfolio.product import Cm, LiveOptions, Margin, Portfolio, Pro, Um
from binance_async.portfolio.user_events import (
    AccountConfigUpdate, AccountPosition, AccountUpdate, AlgoUpdate, BalanceUpdate,
    ConditionalOrderUpdate, LiabilityChange, OpenOrderLoss, OrderLoss, OrderTradeUpdate,
    ProAccountUpdate, RiskLevelChange,
)

__all__ = [
    "Account", "AccountConfigUpdate", "AccountPosition", "AccountUpdate", "AlgoCancel",
    "AlgoUpdate", "AssetAmount", "AssetIndexPrice", "AssetLeverage", "AutoExchange",
    "AutoExchangePage", "AutoRepay", "Balance", "BalanceUpdate", "BankruptcyRepayment",
    "BankruptcyRepaymentPage", "Cm", "CmHistory", "CollateralRate", "CollateralTier",
    "CollateralTiers", "ConditionalOrder", "ConditionalOrderUpdate", "DebtRepayment", "DeltaMode",
    "FuturesAsset", "FuturesWallet", "LiabilityChange", "LiveFuturesAccount", "LiveOptions",
    "LivePortfolio", "Margin", "MarginCallLevel", "MarginHistory", "NegativeBalance",
    "NegativeInterest", "OpenOrderLoss", "OrderLoss", "OrderTradeUpdate", "Portfolio",
    "PortfolioHistory", "Pro", "ProAccountUpdate", "ProHistory", "RiskLevelChange", "RiskUnit",
    "SpanAccount", "Um", "UmHistory",
]
