"""``client.usdm`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.core.account_events import AccountFill, ListenKeyExpired, UserEvent
from binance_async.core.reply_models import (
    AggTrade, BookTicker, Depth, Filter, Kline, ListenKey, PriceTicker, RateLimit, ServerTime,
    SessionStatus, Ticker, Trade,
)
from binance_async.core.stream_events import (
    AggTradeEvent, BookTickerEvent, DepthEvent, KlineEvent, MiniTickerEvent, PartialDepthEvent,
    StreamEvent, TickerEvent, TradeEvent,
)
from binance_async.futures.batches import BatchChange, BatchOrder
from binance_async.live.account.fills import Fills
from binance_async.live.account.user_stream import UserStream
from binance_async.live.books.book import OrderBook
from binance_async.live.streams.market import MarketStream
from binance_async.live.subscription import StreamOptions
from binance_async.usdm.account_models import (
    Account, AccountAsset, AccountConfig, AdlQuantile, Balance, Bracket, Commission, ConvertOrder,
    ConvertPair, ConvertQuote, Download, DownloadRequest, FeeBurn, Income, Indicator, Leverage,
    LeverageBrackets, MarginAdjustment, MarginChange, MultiAssetsMode, PortfolioMarginInfo,
    Position, PositionMode, SymbolConfig, TradingStatus,
)
from binance_async.usdm.history import UsdmHistory
from binance_async.usdm.live_account import LiveFuturesAccount
from binance_async.usdm.market_models import (
    AdlRisk, AssetIndex, Basis, CompositeIndex, Constituent, DeliveryPrice, ExchangeInfo,
    FundingInfo, FundingRate, IndexComponent, IndexConstituents, InsuranceAsset, InsuranceFund,
    LongShortRatio, MarginAsset, MarketSchedule, MarkPrice, OpenInterest, OpenInterestStats,
    SymbolInfo, TakerVolume, TradingSchedule, TradingSession,
)
from binance_async.usdm.order_models import (
    AlgoCancel, AlgoOrder, Amendment, AmendmentDetail, Change, Countdown, MyTrade, Order,
)
from binance_async.usdm.product import Usdm
from binance_async.usdm.stream_events import (
    AssetIndexEvent, CompositeComponent, CompositeIndexEvent, ContinuousKlineEvent, ContractBracket,
    ContractInfoEvent, LiquidationEvent, MarkPriceEvent, TradingSessionEvent,
)
from binance_async.usdm.streams import UsdmStreams
from binance_async.usdm.user_events import (
    AccountConfigUpdate, AccountUpdate, AlgoUpdate, BalanceChange, GridUpdate, LiveBalance,
    LivePosition, MarginCall, OrderTradeUpdate, PositionAtRisk, PositionChange, StrategyUpdate,
    TradeLite, TriggerRejected,
)

__all__ = [
    "Account", "AccountAsset", "AccountConfig", "AccountConfigUpdate", "AccountFill",
    "AccountUpdate", "AdlQuantile", "AdlRisk", "AggTrade", "AggTradeEvent", "AlgoCancel",
    "AlgoOrder", "AlgoUpdate", "Amendment", "AmendmentDetail", "AssetIndex", "AssetIndexEvent",
    "Balance", "BalanceChange", "Basis", "BatchChange", "BatchOrder", "BookTicker",
    "BookTickerEvent", "Bracket", "Change", "Commission", "CompositeComponent", "CompositeIndex",
    "CompositeIndexEvent", "Constituent", "ContinuousKlineEvent", "ContractBracket",
    "ContractInfoEvent", "ConvertOrder", "ConvertPair", "ConvertQuote", "Countdown",
    "DeliveryPrice", "Depth", "DepthEvent", "Download", "DownloadRequest", "ExchangeInfo",
    "FeeBurn", "Fills", "Filter", "FundingInfo", "FundingRate", "GridUpdate", "Income",
    "IndexComponent", "IndexConstituents", "Indicator", "InsuranceAsset", "InsuranceFund", "Kline",
    "KlineEvent", "Leverage", "LeverageBrackets", "LiquidationEvent", "ListenKey",
    "ListenKeyExpired", "LiveBalance", "LiveFuturesAccount", "LivePosition", "LongShortRatio",
    "MarginAdjustment", "MarginAsset", "MarginCall", "MarginChange", "MarkPrice", "MarkPriceEvent",
    "MarketSchedule", "MarketStream", "MiniTickerEvent", "MultiAssetsMode", "MyTrade",
    "OpenInterest", "OpenInterestStats", "Order", "OrderBook", "OrderTradeUpdate",
    "PartialDepthEvent", "PortfolioMarginInfo", "Position", "PositionAtRisk", "PositionChange",
    "PositionMode", "PriceTicker", "RateLimit", "ServerTime", "SessionStatus", "StrategyUpdate",
    "StreamEvent", "StreamOptions", "SymbolConfig", "SymbolInfo", "TakerVolume", "Ticker",
    "TickerEvent", "Trade", "TradeEvent", "TradeLite", "TradingSchedule", "TradingSession",
    "TradingSessionEvent", "TradingStatus", "TriggerRejected", "Usdm", "UsdmHistory", "UsdmStreams",
    "UserEvent", "UserStream",
]
