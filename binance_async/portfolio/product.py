"""``client.portfolio`` and its parts: the operations, and what is built on them."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cached_property
from typing import TypedDict, Unpack

from binance_async.core.numbers import Time
from binance_async.core.observer import Gap
from binance_async.core.reply_models import Balance, Order
from binance_async.futures.user_stream import key_topic
from binance_async.live.account.account import LiveAccount
from binance_async.live.account.settings import Settings
from binance_async.live.account.user_stream import UserStream
from binance_async.live.rules_cache import WithRules
from binance_async.live.subscription import StreamOptions
from binance_async.portfolio.account import PortfolioApi
from binance_async.portfolio.cm import CmApi
from binance_async.portfolio.history import (
    CmHistory,
    MarginHistory,
    PortfolioHistory,
    ProHistory,
    UmHistory,
)
from binance_async.portfolio.live_account import LiveFuturesAccount, LivePortfolio
from binance_async.portfolio.margin import MarginApi
from binance_async.portfolio.pro import ProApi
from binance_async.portfolio.sources import (
    CmSource,
    MarginSource,
    UmSource,
    part_topic,
    whole_topic,
)
from binance_async.portfolio.um import UmApi
from binance_async.portfolio.user_events import PRO_EVENTS
from binance_async.usdm.api import UsdmApi


class LiveOptions(TypedDict, total=False):
    """The keywords of ``live_account``, which mean what they do on spot."""

    max_queue: int
    on_gap: Callable[[Gap], object] | None
    max_age: float | None
    since: Time | None
    resume: bool


def _settings(symbols: Iterable[str] | None, options: LiveOptions) -> Settings:
    usual = LiveOptions(max_queue=10_000, on_gap=None, max_age=5.0, since=None, resume=False)
    return Settings(symbols, **usual | options)


class Um(WithRules, UmApi):
    """USD-M contracts. Their market data is in ``client.usdm``."""

    @cached_property
    def history(self) -> UmHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return UmHistory(self)

    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the events of UM alone."""
        return UserStream(self, part_topic(self, "UM"), options)

    def live_account(
        self, *, symbols: Iterable[str] | None = None, **options: Unpack[LiveOptions]
    ) -> LiveFuturesAccount:
        """Return UM's wallet, positions, open orders and fills, kept current in ``async with``."""
        return LiveFuturesAccount(UmSource(self), _settings(symbols, options))


class Cm(WithRules, CmApi):
    """COIN-M contracts, of ``rules.contract_size`` dollars each. See ``client.coinm`` for data."""

    @cached_property
    def history(self) -> CmHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return CmHistory(self)

    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the events of CM alone."""
        return UserStream(self, part_topic(self, "CM"), options)

    def live_account(
        self, *, symbols: Iterable[str] | None = None, **options: Unpack[LiveOptions]
    ) -> LiveFuturesAccount:
        """Return CM's wallet, positions, open orders and fills, kept current in ``async with``."""
        return LiveFuturesAccount(CmSource(self), _settings(symbols, options))


class Margin(WithRules, MarginApi):
    """Cross margin orders and loans. Their market data is in ``client.spot``."""

    @cached_property
    def history(self) -> MarginHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return MarginHistory(self)

    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the events of margin, and those about the whole account's risk."""
        return UserStream(self, part_topic(self, None), options)

    def live_account(
        self, *, symbols: Iterable[str] | None = None, **options: Unpack[LiveOptions]
    ) -> LiveAccount[Order, Balance]:
        """Return margin's balances, open orders and fills, kept current in ``async with``.

        Balances have ``free`` and ``locked``; read debts with ``portfolio.balances()``.
        """
        return LiveAccount(MarginSource(self), _settings(symbols, options))


class Pro(ProApi):
    """Portfolio Margin Pro. Its orders go through ``client.usdm``, ``.coinm`` and ``.margin``."""

    @cached_property
    def history(self) -> ProHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return ProHistory(self)

    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the events about a Pro account's risk.

        Which call issues its listen key is unconfirmed. This uses USD-M's, as another client does.
        """
        usdm = self._view(UsdmApi, "usdm")
        topic = key_topic(usdm, {"path": "/pm-classic/ws/{key}"}, PRO_EVENTS)
        topic = replace(topic, name="portfolio.pro user data", owns_order=lambda *_: False)
        return UserStream(usdm, topic, options)


class Portfolio(PortfolioApi):
    """One account that margins USD-M, COIN-M and cross margin together. It has only REST."""

    @cached_property
    def um(self) -> Um:
        """USD-M orders and positions."""
        return self._view(Um, "portfolio_um")

    @cached_property
    def cm(self) -> Cm:
        """COIN-M orders and positions."""
        return self._view(Cm, "portfolio_cm")

    @cached_property
    def margin(self) -> Margin:
        """Cross margin orders and loans."""
        return self._view(Margin, "portfolio_margin")

    @cached_property
    def pro(self) -> Pro:
        """The calls of a Portfolio Margin Pro account."""
        return self._view(Pro, "sapi")

    @cached_property
    def history(self) -> PortfolioHistory:
        """Iterators over any range of the past, oldest first: ``start`` in, ``end`` out."""
        return PortfolioHistory(self)

    def user_events(self, **options: Unpack[StreamOptions]) -> UserStream:
        """Return the events of all three parts, for ``async with`` and ``async for``.

        The listen key is kept alive, replaced when need be, and never deleted.
        """
        return UserStream(self, whole_topic(self), options)

    def live_account(self, **options: Unpack[LiveOptions]) -> LivePortfolio:
        """Return the live accounts of all three parts, each on a connection of its own.

        To follow one part, or to name ``symbols``, use that part's ``live_account``.
        """
        um, cm, margin = self.um, self.cm, self.margin
        return LivePortfolio(
            um.live_account(**options), cm.live_account(**options), margin.live_account(**options)
        )
