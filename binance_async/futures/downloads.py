"""Files of futures history, which the exchange prepares in the background."""

from binance_async.core.endpoint import SIGNED, WRITE
from binance_async.core.numbers import Time
from binance_async.core.operations import operation
from binance_async.futures.account_models import Download, DownloadRequest
from binance_async.session.api import Api


class DownloadMethods(Api):
    """Each request uses up a monthly allowance that the client does not count, even if its task is
    cancelled.
    """

    @operation("GET {prefix}/income/asyn", security=SIGNED, weight=1000, effect=WRITE)
    async def request_income_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        """Ask for a file of up to a year's income.

        100 requests a month, not counted by the client. Weight 1,000.
        """

    @operation("GET {prefix}/income/asyn/id", security=SIGNED, weight=10)
    async def income_download(self, *, download_id: str) -> Download:
        """Return the state of an income file, and its link. Weight 10."""

    @operation("GET {prefix}/order/asyn", security=SIGNED, weight=1000, effect=WRITE)
    async def request_order_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        """Ask for a file of up to a year's orders.

        10 requests a month, not counted by the client. Weight 1,000.
        """

    @operation("GET {prefix}/order/asyn/id", security=SIGNED, weight=10)
    async def order_download(self, *, download_id: str) -> Download:
        """Return the state of an order file, and its link. Weight 10."""

    @operation("GET {prefix}/trade/asyn", security=SIGNED, weight=1000, effect=WRITE)
    async def request_trade_download(self, *, start_time: Time, end_time: Time) -> DownloadRequest:
        """Ask for a file of up to a year's trades.

        5 requests a month, not counted by the client. Weight 1,000.
        """

    @operation("GET {prefix}/trade/asyn/id", security=SIGNED, weight=10)
    async def trade_download(self, *, download_id: str) -> Download:
        """Return the state of a trade file, and its link. Weight 10."""
