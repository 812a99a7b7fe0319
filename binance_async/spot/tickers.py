"""Spot tickers, for one symbol or many."""

from collections.abc import Iterable
from typing import overload

from binance_async.core.endpoint import Params
from binance_async.core.operations import operation
from binance_async.core.operations.weights import per_symbol
from binance_async.core.reply_models import BookTicker, PriceTicker, Ticker
from binance_async.session.api import Api

_window_weight = per_symbol(4, cap=200, unnamed=4)


def _ticker_24hr_weight(params: Params) -> int:
    count = 1 if "symbol" in params else len(params.get("symbols", ()))
    if not 0 < count <= 100:
        return 80
    return 2 if count <= 20 else 40


class TickerMethods(Api):
    @overload
    async def ticker_24hr(
        self, *, symbol: str, type: str | None = None, symbol_status: str | None = None
    ) -> Ticker: ...

    @overload
    async def ticker_24hr(
        self,
        *,
        symbol: None = None,
        symbols: Iterable[str] | None = None,
        type: str | None = None,
        symbol_status: str | None = None,
    ) -> list[Ticker]: ...

    @operation("GET /api/v3/ticker/24hr", ws="ticker.24hr", weight=_ticker_24hr_weight)
    async def ticker_24hr(
        self,
        *,
        symbol: str | None = None,
        symbols: Iterable[str] | None = None,
        type: str | None = None,
        symbol_status: str | None = None,
    ) -> Ticker | list[Ticker]:
        """Return statistics of the last 24 hours: one ticker for ``symbol``, otherwise a list.

        Weight 2 for up to 20 symbols, 40 for up to 100, and 80 for more or all. ``type`` is
        ``FULL`` or ``MINI``. ``symbol_status`` is ``TRADING``, ``HALT`` or ``BREAK``.
        """

    @overload
    async def ticker_trading_day(
        self,
        *,
        symbol: str,
        time_zone: str | None = None,
        type: str | None = None,
        symbol_status: str | None = None,
    ) -> Ticker: ...

    @overload
    async def ticker_trading_day(
        self,
        *,
        symbol: None = None,
        symbols: Iterable[str] | None = None,
        time_zone: str | None = None,
        type: str | None = None,
        symbol_status: str | None = None,
    ) -> list[Ticker]: ...

    @operation("GET /api/v3/ticker/tradingDay", ws="ticker.tradingDay", weight=_window_weight)
    async def ticker_trading_day(
        self,
        *,
        symbol: str | None = None,
        symbols: Iterable[str] | None = None,
        time_zone: str | None = None,
        type: str | None = None,
        symbol_status: str | None = None,
    ) -> Ticker | list[Ticker]:
        """Return statistics since midnight in ``time_zone``, for ``symbol`` or up to 100
        ``symbols``.

        Weight 4 a symbol, and 200 at most. ``type`` is ``FULL`` or ``MINI``. ``symbol_status`` is
        ``TRADING``, ``HALT`` or ``BREAK``.
        """

    @overload
    async def ticker(
        self,
        *,
        symbol: str,
        window_size: str | None = None,
        type: str | None = None,
        symbol_status: str | None = None,
    ) -> Ticker: ...

    @overload
    async def ticker(
        self,
        *,
        symbol: None = None,
        symbols: Iterable[str] | None = None,
        window_size: str | None = None,
        type: str | None = None,
        symbol_status: str | None = None,
    ) -> list[Ticker]: ...

    @operation("GET /api/v3/ticker", ws="ticker", weight=_window_weight)
    async def ticker(
        self,
        *,
        symbol: str | None = None,
        symbols: Iterable[str] | None = None,
        window_size: str | None = None,
        type: str | None = None,
        symbol_status: str | None = None,
    ) -> Ticker | list[Ticker]:
        """Return statistics of a rolling window, for ``symbol`` or up to 100 ``symbols``.

        ``window_size`` is ``1m`` to ``59m``, ``1h`` to ``23h`` or ``1d`` (the default) to ``7d``.
        Weight 4 a symbol, and 200 at most. ``type`` is ``FULL`` or ``MINI``. ``symbol_status`` is
        ``TRADING``, ``HALT`` or ``BREAK``.
        """

    @overload
    async def ticker_price(
        self, *, symbol: str, symbol_status: str | None = None
    ) -> PriceTicker: ...

    @overload
    async def ticker_price(
        self,
        *,
        symbol: None = None,
        symbols: Iterable[str] | None = None,
        symbol_status: str | None = None,
    ) -> list[PriceTicker]: ...

    @operation(
        "GET /api/v3/ticker/price",
        ws="ticker.price",
        weight=lambda params: 2 if "symbol" in params else 4,
    )
    async def ticker_price(
        self,
        *,
        symbol: str | None = None,
        symbols: Iterable[str] | None = None,
        symbol_status: str | None = None,
    ) -> PriceTicker | list[PriceTicker]:
        """Return the last price: one for ``symbol``, otherwise a list.

        ``symbol_status`` is ``TRADING``, ``HALT`` or ``BREAK``. Weight 2 with ``symbol``, 4
        without.
        """

    @overload
    async def book_ticker(self, *, symbol: str, symbol_status: str | None = None) -> BookTicker: ...

    @overload
    async def book_ticker(
        self,
        *,
        symbol: None = None,
        symbols: Iterable[str] | None = None,
        symbol_status: str | None = None,
    ) -> list[BookTicker]: ...

    @operation(
        "GET /api/v3/ticker/bookTicker",
        ws="ticker.book",
        weight=lambda params: 2 if "symbol" in params else 4,
    )
    async def book_ticker(
        self,
        *,
        symbol: str | None = None,
        symbols: Iterable[str] | None = None,
        symbol_status: str | None = None,
    ) -> BookTicker | list[BookTicker]:
        """Return the best bid and ask: one for ``symbol``, otherwise a list.

        ``symbol_status`` is ``TRADING``, ``HALT`` or ``BREAK``. Weight 2 with ``symbol``, 4
        without.
        """
