"""``client.options`` and what it returns, for annotations."""

# fmt: off
# isort: off
from binance_async.core.account_events import AccountFill, ListenKeyExpired, UserEvent
from binance_async.core.reply_models import Depth, Filter, Kline, RateLimit, ServerTime
from binance_async.core.stream_events import (
    BookTickerEvent, DepthEvent, KlineEvent, PartialDepthEvent, StreamEvent, TickerEvent,
)
from binance_async.futures.user_events import OrderTradeUpdate
from binance_async.live.account.fills import Fills
from binance_async.live.account.user_stream import UserStream
from binance_async.live.books.book import OrderBook
from binance_async.live.streams.market import MarketStream
from binance_async.live.subscription import StreamOptions
from binance_async.options.account import (
    Account, AccountAsset, Commission, Exercise, Greeks, Income, ListenKey, Position,
)
from binance_async.options.blocks import BlockOrder, Leg, MyBlockTrade, NewLeg, TradedLeg
from binance_async.options.history import OptionsHistory
from binance_async.options.live_account import LiveOptionsAccount
from binance_async.options.market import (
    ExchangeInfo, IndexPrice, MarkPrice, OpenInterest, OptionAsset, Settlement, SymbolInfo, Ticker,
    Trade, Underlying,
)
from binance_async.options.product import Options
from binance_async.options.protection import Countdown, Protection
from binance_async.options.streams import (
    ContractInfoEvent, IndexPriceEvent, MarkPriceEvent, OpenInterestEvent, OptionsStreams,
    TradeEvent,
)
from binance_async.options.trading import BatchOrder, MyTrade, Order
from binance_async.options.user_events import (
    AccountUpdate, BalanceChange, BalancePositionUpdate, GreekUpdate, LiveBalance, LivePosition,
    PositionChange, RiskLevelChange,
)

__all__ = [
    "Account", "AccountAsset", "AccountFill", "AccountUpdate", "BalanceChange",
    "BalancePositionUpdate", "BatchOrder", "BlockOrder", "BookTickerEvent", "Commission",
    "ContractInfoEvent", "Countdown", "Depth", "DepthEvent", "ExchangeInfo", "Exercise", "Fills",
    "Filter", "GreekUpdate", "Greeks", "Income", "IndexPrice", "IndexPriceEvent", "Kline",
    "KlineEvent", "Leg", "ListenKey", "ListenKeyExpired", "LiveBalance", "LiveOptionsAccount",
    "LivePosition", "MarkPrice", "MarkPriceEvent", "MarketStream", "MyBlockTrade", "MyTrade",
    "NewLeg", "OpenInterest", "OpenInterestEvent", "OptionAsset", "Options", "OptionsHistory",
    "OptionsStreams", "Order", "OrderBook", "OrderTradeUpdate", "PartialDepthEvent", "Position",
    "PositionChange", "Protection", "RateLimit", "RiskLevelChange", "ServerTime", "Settlement",
    "StreamEvent", "StreamOptions", "SymbolInfo", "Ticker", "TickerEvent", "Trade", "TradeEvent",
    "TradedLeg", "Underlying", "UserEvent", "UserStream",
]
