"""Replies that have one shape in several products."""

from binance_async.core.reply_models.account import (
    Balance,
    BnbBurn,
    ListenKey,
    MarginBalance,
    Page,
    SessionStatus,
    Transaction,
)
from binance_async.core.reply_models.exchange import (
    BaseExchangeInfo,
    BaseSymbolInfo,
    Filter,
    RateLimit,
)
from binance_async.core.reply_models.market import (
    AggTrade,
    BookTicker,
    Depth,
    Kline,
    PriceTicker,
    ServerTime,
    Ticker,
    Trade,
)
from binance_async.core.reply_models.orders import (
    Fill,
    MyTrade,
    Order,
    OrderList,
    OrderRef,
    PreventedMatch,
    cancelled_order,
    orders_and_lists,
)

__all__ = [
    "AggTrade",
    "Balance",
    "BaseExchangeInfo",
    "BaseSymbolInfo",
    "BnbBurn",
    "BookTicker",
    "Depth",
    "Fill",
    "Filter",
    "Kline",
    "ListenKey",
    "MarginBalance",
    "MyTrade",
    "Order",
    "OrderList",
    "OrderRef",
    "Page",
    "PreventedMatch",
    "PriceTicker",
    "RateLimit",
    "ServerTime",
    "SessionStatus",
    "Ticker",
    "Trade",
    "Transaction",
    "cancelled_order",
    "orders_and_lists",
]
