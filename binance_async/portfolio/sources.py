"""How the live account of each part is read. One listen key carries the events of all three."""

from dataclasses import replace
from typing import Any

from binance_async.coinm.api import CoinmApi
from binance_async.core import reply_models as spot
from binance_async.futures.account_models import Balance
from binance_async.futures.inverse_account import InverseSource
from binance_async.futures.live_account import FuturesSource
from binance_async.futures.order_models import Order
from binance_async.futures.user_stream import key_topic
from binance_async.live.account.audit import Pair
from binance_async.live.account.reads import NotServed
from binance_async.live.account.reports import ReportSource
from binance_async.live.account.source import Batch, Snapshot, renamed
from binance_async.live.account.state import OrderKey
from binance_async.live.account.topic import Topic
from binance_async.margin.api import MarginApi
from binance_async.margin.history import MY_TRADES_PAGING
from binance_async.margin.live_account import read_pairs
from binance_async.portfolio import history
from binance_async.portfolio.account import PortfolioApi
from binance_async.portfolio.user_events import EVENTS
from binance_async.session.api import Api
from binance_async.usdm.api import UsdmApi

_MARGIN_KEYS = {"asset": "asset", "crossMarginFree": "free", "crossMarginLocked": "locked"}


def _topic(api: Api) -> Topic:
    return key_topic(api._view(PortfolioApi, "portfolio"), {"path": "/pm/ws/{key}"}, EVENTS)


def whole_topic(api: Api) -> Topic:
    return replace(_topic(api), parts=("portfolio_um", "portfolio_cm", "portfolio_margin"))


def part_topic(api: Api, unit: str | None) -> Topic:
    """Margin's events are those that name no futures ``unit``."""
    name = f"portfolio.{(unit or 'margin').lower()} user data"
    return replace(_topic(api), name=name, owns_event=lambda event: event.get("fs") == unit)


class _Futures(FuturesSource[Order]):
    order_model = Order

    async def read_balances(self) -> list[Any]:
        """Nothing is isolated here, so the cross wallet is the whole of it."""
        assets = (await self.reads.ask(self.api.account, needs=["assets"])).assets
        return [Balance(row.raw | {"balance": row.raw.get("crossWalletBalance")}) for row in assets]

    async def read_order_fills(self, name: OrderKey) -> Batch:
        raise NotServed("trades cannot be listed by order")


class UmSource(_Futures):
    trades_paging = history.UM_TRADES
    income_paging = history.UM_INCOME

    def __init__(self, api: Api) -> None:
        super().__init__(api, part_topic(api, "UM"))
        self.market = api._view(UsdmApi, "usdm")


class CmSource(_Futures, InverseSource[Order]):
    trades_paging = history.CM_TRADES
    income_paging = history.CM_INCOME

    def __init__(self, api: Api) -> None:
        super().__init__(api, part_topic(api, "CM"))
        self.market = api._view(CoinmApi, "coinm")


class MarginSource(ReportSource):
    trades_paging = MY_TRADES_PAGING

    def __init__(self, api: Api) -> None:
        super().__init__(api, part_topic(api, None))
        self._account = api._view(PortfolioApi, "portfolio")
        self._market = api._view(MarginApi, "sapi")

    async def read_tables(self) -> Snapshot:
        needs = ["asset", "cross_margin_free", "cross_margin_locked"]
        rows = await self.reads.ask(self._account.balances, needs=needs)
        # A row's time is that of the asset in any wallet, so it says nothing about this one.
        held = {row.asset: (spot.Balance(renamed(row.raw, _MARGIN_KEYS)), None) for row in rows}
        return [(self.balances, held)]

    async def read_pairs(self) -> dict[str, Pair]:
        return await read_pairs(self.reads, self._market)
