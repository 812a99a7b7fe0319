"""Options market data: contracts, books, trades, marks and greeks."""

from datetime import datetime
from decimal import Decimal
from typing import overload

from binance_async.core.enums import Interval
from binance_async.core.model import Model, key
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.core.operations.weights import by_limit
from binance_async.core.reply_models import Depth, Filter, Kline, RateLimit, ServerTime
from binance_async.session.api import Api


class Underlying(Model):
    """A pair such as ``BTCUSDT``, on which options are listed."""

    underlying: str
    base_asset: str
    quote_asset: str
    settle_asset: str


class OptionAsset(Model):
    name: str


class SymbolInfo(Model):
    """One contract, on ``unit`` of the base asset. ``option_side`` is ``CALL`` or ``PUT``."""

    symbol: str
    status: str
    underlying: str
    option_side: str = key("side")
    strike_price: Decimal
    expiry_date: datetime
    unit: Decimal
    quote_asset: str
    filters: list[Filter]
    min_qty: Decimal
    max_qty: Decimal
    price_scale: int
    quantity_scale: int
    initial_margin: Decimal
    maintenance_margin: Decimal
    min_initial_margin: Decimal
    min_maintenance_margin: Decimal
    liquidation_fee_rate: Decimal
    contract_type: str | None
    underlying_type: str | None
    naked_sell: bool | None


class ExchangeInfo(Model):
    timezone: str
    server_time: datetime
    rate_limits: list[RateLimit]
    symbols: list[SymbolInfo] = key("optionSymbols")
    underlyings: list[Underlying] = key("optionContracts")
    assets: list[OptionAsset] = key("optionAssets")


class Trade(Model):
    """A trade of anyone's. ``side`` is the taker's: 1 bought, and -1 sold."""

    id: int
    trade_id: int
    symbol: str
    price: Decimal
    qty: Decimal
    quote_qty: Decimal
    side: int
    time: datetime

    @property
    def is_buyer_maker(self) -> bool:
        return self.side < 0


class Ticker(Model):
    """The last 24 hours. ``exercise_price`` is the index, or near expiry the likely settlement."""

    symbol: str
    last_price: Decimal
    last_qty: Decimal
    price_change: Decimal
    price_change_percent: Decimal
    open_price: Decimal = key("open")
    high_price: Decimal = key("high")
    low_price: Decimal = key("low")
    volume: Decimal
    quote_volume: Decimal = key("amount")
    bid_price: Decimal
    ask_price: Decimal
    open_time: datetime | None
    close_time: datetime | None
    first_id: int = key("firstTradeId")
    count: int = key("tradeCount")
    strike_price: Decimal
    exercise_price: Decimal


class MarkPrice(Model):
    """A contract's mark, greeks and implied volatilities, and the band that orders must be in."""

    symbol: str
    mark_price: Decimal
    delta: Decimal
    gamma: Decimal
    theta: Decimal
    vega: Decimal
    mark_iv: Decimal = key("markIV")
    bid_iv: Decimal = key("bidIV")
    ask_iv: Decimal = key("askIV")
    high_price_limit: Decimal
    low_price_limit: Decimal
    risk_free_interest: Decimal


class IndexPrice(Model):
    index_price: Decimal
    time: datetime


class OpenInterest(Model):
    """In contracts, and in dollars."""

    symbol: str
    open_interest: Decimal = key("sumOpenInterest")
    open_interest_usd: Decimal = key("sumOpenInterestUsd")
    time: datetime = key("timestamp")


class Settlement(Model):
    """How a contract expired. ``real_strike_price`` is the price that it settled against."""

    symbol: str
    strike_price: Decimal
    real_strike_price: Decimal
    expiry_date: datetime
    strike_result: str


class MarketMethods(Api):
    @operation("GET /eapi/v1/ping")
    async def ping(self) -> None:
        """Check that the exchange answers. Weight 1."""

    @operation("GET /eapi/v1/time")
    async def server_time(self) -> ServerTime:
        """Return the clock of the options exchange. Weight 1."""

    @operation("GET /eapi/v1/exchangeInfo")
    async def exchange_info(self) -> ExchangeInfo:
        """Return every listed contract, and the rate limits. Weight 1."""

    @operation(
        "GET /eapi/v1/depth", weight=by_limit({50: 1, 100: 5, 500: 10}, above=20, default=100)
    )
    async def depth(self, *, symbol: str, limit: int | None = None) -> Depth:
        """Return a snapshot of the book.

        ``limit`` is 10, 20, 50, 100 (the default), 500 or 1000. Weight 1 up to 50 levels, 5 for
        100, 10 for 500 and 20 for 1,000.
        """

    @operation("GET /eapi/v1/trades", weight=5)
    async def trades(self, *, symbol: str, limit: int | None = None) -> list[Trade]:
        """Return the latest trades, up to 500. Weight 5."""

    @operation("GET /eapi/v1/blockTrades", weight=5)
    async def block_trades(
        self, *, symbol: str | None = None, limit: int | None = None
    ) -> list[Trade]:
        """Return up to 500 of the latest block trades. Quantities may be signed. Weight 5."""

    @operation("GET /eapi/v1/klines")
    async def klines(
        self,
        *,
        symbol: str,
        interval: Interval | str,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Kline]:
        """Return up to 1,500 candles. Weight 1."""

    @overload
    async def ticker_24hr(self, *, symbol: str) -> Ticker: ...
    @overload
    async def ticker_24hr(self, *, symbol: None = None) -> list[Ticker]: ...
    @operation("GET /eapi/v1/ticker", weight=lambda params: 1 if "symbol" in params else 40)
    async def ticker_24hr(self, *, symbol: str | None = None) -> Ticker | list[Ticker]:
        """Return the last 24 hours of one contract (weight 1), or of all (weight 40)."""

    @overload
    async def mark_price(self, *, symbol: str) -> MarkPrice: ...
    @overload
    async def mark_price(self, *, symbol: None = None) -> list[MarkPrice]: ...
    @operation("GET /eapi/v1/mark", weight=5)
    async def mark_price(self, *, symbol: str | None = None) -> MarkPrice | list[MarkPrice]:
        """Return the mark price and greeks of one contract, or of all. Weight 5 either way."""

    @operation("GET /eapi/v1/index")
    async def index_price(self, *, underlying: str) -> IndexPrice:
        """Return the spot index of a pair such as ``BTCUSDT``. Weight 1."""

    @operation("GET /eapi/v1/openInterest", weight=0)
    async def open_interest(self, *, underlying_asset: str, expiration: str) -> list[OpenInterest]:
        """Return the open interest in each contract of one expiry. It costs no weight.

        ``underlying_asset`` is a coin such as ``BTC``, and ``expiration`` is ``YYMMDD``.
        """

    @operation("GET /eapi/v1/exerciseHistory", weight=3)
    async def settlements(
        self,
        *,
        underlying: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
    ) -> list[Settlement]:
        """Return how up to 100 contracts expired. For your own, see ``exercises``. Weight 3."""
