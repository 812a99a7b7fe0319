"""``client.spot`` and what it returns, for annotations."""

# fmt: off
# isort: off
from typing import TYPE_CHECKING

from binance_async._lazy import on_first_use as _on_first_use
from binance_async.core.reply_models import (
    AggTrade, Balance, BookTicker, Depth, Fill, Filter, Kline, MyTrade, Order, OrderList, OrderRef,
    PreventedMatch, PriceTicker, RateLimit, ServerTime, SessionStatus, Ticker, Trade,
)
from binance_async.spot.models import (
    Account, AccountFilters, Allocation, AmendedOrder, Amendment, AmendResult, AveragePrice,
    CancelReplace, Commission, CommissionDiscount, CommissionRates, ExchangeInfo, ExecutionRule,
    ExecutionRules, OrderCommission, ReferencePrice, ReferencePriceCalculation, SorGroup,
    Subscription, SymbolExecutionRules, SymbolInfo,
)
from binance_async.spot.product import Spot

if TYPE_CHECKING:
    from binance_async.core.account_events import (
        AccountFill, AccountPosition, BalanceUpdate, EventBalance, ExecutionReport,
        ExternalLockUpdate, ListedOrder, ListStatus, StreamTerminated, UserEvent,
    )
    from binance_async.core.stream_events import (
        AggTradeEvent, BookTickerEvent, DepthEvent, KlineEvent, MiniTickerEvent, PartialDepthEvent,
        StreamEvent, TickerEvent,
    )
    from binance_async.live.account.account import LiveAccount
    from binance_async.live.account.fills import Fills
    from binance_async.live.account.user_stream import UserStream
    from binance_async.live.books.book import OrderBook
    from binance_async.live.streams.market import MarketStream
    from binance_async.live.subscription import StreamOptions
    from binance_async.spot.history import SpotHistory
    from binance_async.spot.stream_events import AveragePriceEvent, ReferencePriceEvent, TradeEvent
    from binance_async.spot.streams import SpotStreams
else:
    __getattr__, __dir__ = _on_first_use(globals(), {
        "core.account_events": (
            "AccountFill AccountPosition BalanceUpdate EventBalance ExecutionReport "
            "ExternalLockUpdate ListedOrder ListStatus StreamTerminated UserEvent"
        ),
        "core.stream_events": (
            "AggTradeEvent BookTickerEvent DepthEvent KlineEvent MiniTickerEvent "
            "PartialDepthEvent StreamEvent TickerEvent"
        ),
        "live.account.account": "LiveAccount",
        "live.account.fills": "Fills",
        "live.account.user_stream": "UserStream",
        "live.books.book": "OrderBook",
        "live.streams.market": "MarketStream",
        "live.subscription": "StreamOptions",
        "spot.history": "SpotHistory",
        "spot.stream_events": "AveragePriceEvent ReferencePriceEvent TradeEvent",
        "spot.streams": "SpotStreams",
    })

__all__ = [
    "Account", "AccountFill", "AccountFilters", "AccountPosition", "AggTrade", "AggTradeEvent",
    "Allocation", "AmendResult", "AmendedOrder", "Amendment", "AveragePrice", "AveragePriceEvent",
    "Balance", "BalanceUpdate", "BookTicker", "BookTickerEvent", "CancelReplace", "Commission",
    "CommissionDiscount", "CommissionRates", "Depth", "DepthEvent", "EventBalance", "ExchangeInfo",
    "ExecutionReport", "ExecutionRule", "ExecutionRules", "ExternalLockUpdate", "Fill", "Fills",
    "Filter", "Kline", "KlineEvent", "ListStatus", "ListedOrder", "LiveAccount", "MarketStream",
    "MiniTickerEvent", "MyTrade", "Order", "OrderBook", "OrderCommission", "OrderList", "OrderRef",
    "PartialDepthEvent", "PreventedMatch", "PriceTicker", "RateLimit", "ReferencePrice",
    "ReferencePriceCalculation", "ReferencePriceEvent", "ServerTime", "SessionStatus", "SorGroup",
    "Spot", "SpotHistory", "SpotStreams", "StreamEvent", "StreamOptions", "StreamTerminated",
    "Subscription", "SymbolExecutionRules", "SymbolInfo", "Ticker", "TickerEvent", "Trade",
    "TradeEvent", "UserEvent", "UserStream",
]
