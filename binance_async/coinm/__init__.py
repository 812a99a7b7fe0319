"""``client.coinm`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.coinm.history import CoinmHistory
from binance_async.coinm.models import (
    Account, BookTicker, Bracket, Depth, ExchangeInfo, LeverageBrackets, LongShortRatio, MarkPrice,
    OpenInterestStats, PriceTicker, SymbolInfo, TakerVolume, Ticker, Trade,
)
from binance_async.coinm.product import Coinm, LiveFuturesAccount
from binance_async.coinm.streams import (
    CoinmStreams, IndexPriceEvent, IndexPriceKlineEvent, MarkPriceKlineEvent,
)
from binance_async.core.account_events import AccountFill, ListenKeyExpired, UserEvent
from binance_async.core.reply_models import (
    AggTrade, Filter, Kline, ListenKey, RateLimit, ServerTime, SessionStatus,
)
from binance_async.core.stream_events import (
    AggTradeEvent, BookTickerEvent, DepthEvent, KlineEvent, MiniTickerEvent, PartialDepthEvent,
    StreamEvent, TickerEvent,
)
from binance_async.futures.account_models import (
    AccountAsset, AdlQuantile, Balance, Commission, Download, DownloadRequest, Income, Leverage,
    MarginAdjustment, MarginChange, Position, PositionMode,
)
from binance_async.futures.batches import BatchChange, BatchOrder
from binance_async.futures.market_models import (
    Basis, Constituent, FundingInfo, FundingRate, IndexConstituents, OpenInterest,
)
from binance_async.futures.order_models import (
    AlgoCancel, AlgoOrder, Amendment, AmendmentDetail, Change, Countdown, MyTrade, Order,
)
from binance_async.futures.stream_events import (
    ContinuousKlineEvent, ContractBracket, ContractInfoEvent, LiquidationEvent, MarkPriceEvent,
)
from binance_async.futures.user_events import (
    AccountConfigUpdate, AccountUpdate, AlgoUpdate, BalanceChange, GridUpdate, LiveBalance,
    LivePosition, MarginCall, OrderTradeUpdate, PositionAtRisk, PositionChange, StrategyUpdate,
    TriggerRejected,
)
from binance_async.live.account.fills import Fills
from binance_async.live.account.user_stream import UserStream
from binance_async.live.books.book import OrderBook
from binance_async.live.streams.market import MarketStream
from binance_async.live.subscription import StreamOptions

__all__ = [
    "Account", "AccountAsset", "AccountConfigUpdate", "AccountFill", "AccountUpdate", "AdlQuantile",
    "AggTrade", "AggTradeEvent", "AlgoCancel", "AlgoOrder", "AlgoUpdate", "Amendment",
    "AmendmentDetail", "Balance", "BalanceChange", "Basis", "BatchChange", "BatchOrder",
    "BookTicker", "BookTickerEvent", "Bracket", "Change", "Coinm", "CoinmHistory", "CoinmStreams",
    "Commission", "Constituent", "ContinuousKlineEvent", "ContractBracket", "ContractInfoEvent",
    "Countdown", "Depth", "DepthEvent", "Download", "DownloadRequest", "ExchangeInfo", "Fills",
    "Filter", "FundingInfo", "FundingRate", "GridUpdate", "Income", "IndexConstituents",
    "IndexPriceEvent", "IndexPriceKlineEvent", "Kline", "KlineEvent", "Leverage",
    "LeverageBrackets", "LiquidationEvent", "ListenKey", "ListenKeyExpired", "LiveBalance",
    "LiveFuturesAccount", "LivePosition", "LongShortRatio", "MarginAdjustment", "MarginCall",
    "MarginChange", "MarkPrice", "MarkPriceEvent", "MarkPriceKlineEvent", "MarketStream",
    "MiniTickerEvent", "MyTrade", "OpenInterest", "OpenInterestStats", "Order", "OrderBook",
    "OrderTradeUpdate", "PartialDepthEvent", "Position", "PositionAtRisk", "PositionChange",
    "PositionMode", "PriceTicker", "RateLimit", "ServerTime", "SessionStatus", "StrategyUpdate",
    "StreamEvent", "StreamOptions", "SymbolInfo", "TakerVolume", "Ticker", "TickerEvent", "Trade",
    "TriggerRejected", "UserEvent", "UserStream",
]
