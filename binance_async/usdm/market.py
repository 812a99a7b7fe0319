"""USD-M's contracts and their hours, and the book with retail orders."""

from binance_async.core.operations import operation
from binance_async.core.reply_models import Depth
from binance_async.session.api import Api
from binance_async.usdm.market_models import ExchangeInfo, TradingSchedule


class MarketMethods(Api):
    @operation("GET /fapi/v1/exchangeInfo")
    async def exchange_info(self) -> ExchangeInfo:
        """Return the rate limits, and every contract with its filters. Weight 1."""

    @operation("GET /fapi/v1/rpiDepth", weight=20)
    async def rpi_depth(self, *, symbol: str, limit: int | None = None) -> Depth:
        """Return 1,000 levels of the book, RPI orders included. Weight 20."""

    @operation("GET /fapi/v1/tradingSchedule", weight=5)
    async def trading_schedule(self) -> TradingSchedule:
        """Return the sessions of the markets behind TradFi perpetuals. Weight 5."""
