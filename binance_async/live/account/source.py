"""What a product tells a live account: what its events mean, and how it is read over REST."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Collection, Mapping
from datetime import datetime
from typing import Any, Generic, NamedTuple, TypeAlias

from binance_async.core.account_events import AccountFill, UserEvent
from binance_async.core.errors import ApiError, BinanceError, NotFound
from binance_async.live.account.reads import NO_SUCH_SYMBOL, Method, Reads
from binance_async.live.account.state import OrderKey, OrderT, Rows, Table
from binance_async.live.account.topic import Topic
from binance_async.live.history.paging import Paging
from binance_async.session.api import Api
from binance_async.session.session import Session
from binance_async.transport.keeper import backoff

Batch: TypeAlias = list[AccountFill]
Snapshot: TypeAlias = list[tuple[Table[Any, Any], Rows]]

# -2026 is the answer for an order that ended unfilled over 90 days ago.
_GONE = NO_SUCH_SYMBOL | {-2026}
_ORDER_FIELDS = ("symbol", "order_id", "status")
TRADE_FIELDS = ("symbol", "order_id", "price", "qty", "time")


class Malformed(BinanceError):
    """An event lacks what its type promises."""


def require(*values: object) -> None:
    if None in values:
        raise Malformed


def renamed(event: Mapping[str, Any], names: Mapping[str, str]) -> dict[str, Any]:
    return {name: event[letter] for letter, name in names.items() if letter in event}


class ValueChange(NamedTuple):
    """A new balance or position."""

    table: Table[Any, Any]
    name: object
    value: object
    time: datetime


class OrderChange(NamedTuple):
    order: Any
    fill: AccountFill | None
    #: False if the event leaves the order's state open, so that REST should be asked.
    is_certain: bool = True


Change: TypeAlias = ValueChange | OrderChange


class Source(ABC, Generic[OrderT]):
    """``api`` has ``get_order``, ``open_orders``, ``all_orders`` and ``my_trades``."""

    order_model: type[OrderT]
    trades_paging: Paging
    #: How many rows to ask of ``all_orders``.
    orders_page = 500
    balances: Table[str, Any]
    #: Keywords for every read of orders and trades, where ``api`` serves several accounts.
    scope: Mapping[str, Any] = {}
    #: For an account that trades one symbol and no other.
    only_symbol: str | None = None

    def __init__(self, api: Api, topic: Topic) -> None:
        self.api: Any = getattr(api, "rest", api)
        self.topic = topic
        self.reads = Reads(api)

    @property
    def session(self) -> Session:
        session: Session = self.api._session
        return session

    @abstractmethod
    def changes(self, event: UserEvent) -> list[Change]:
        """What an event says. Raises a ``BinanceError`` if it cannot be read."""

    @abstractmethod
    async def read_tables(self) -> Snapshot: ...

    @abstractmethod
    def fill_of(self, trade: Any) -> AccountFill:
        """The fill that a row of ``my_trades`` describes."""

    @abstractmethod
    async def listed_symbols(self) -> Collection[str]:
        """Empty if the exchange does not say."""

    @abstractmethod
    async def guess(self, since: int, done: set[str]) -> list[str]:
        """Symbols other than ``done`` that may have traded unseen, the likeliest first."""

    def owns(self, order: object) -> bool:
        """Whether a reply describes an order of this account. Each product numbers its own."""
        return isinstance(order, self.order_model) and getattr(order, "is_isolated", None) is None

    def moves_balances(self, order: OrderT) -> bool:
        """Whether an event with new balances goes with the one that ended ``order``."""
        return bool(order.executed_qty)

    def held_symbols(self) -> Collection[str]:
        """The symbols that the account has a position in."""
        return ()

    def is_behind(self, snapshot: Snapshot, trusted: int) -> bool:
        """Whether what :meth:`read_tables` gave is older than what was known before."""
        return any(table.is_behind(rows, trusted) for table, rows in snapshot)

    def gap_opened(self, *, from_nothing: bool = False) -> None:
        """Called before anything that happened in a gap is applied, and again if it grows.

        ``from_nothing`` says that no balances are known from before it.
        """

    def gap_closed(self) -> None:
        """Called once the search for missed fills is over."""

    def filled(self, fill: AccountFill) -> None:
        """Called once for each fill."""

    async def read_open_orders(self) -> list[OrderT]:
        method: Method[list[OrderT]] = self.api.open_orders
        return await self.reads.ask(
            method, needs=_ORDER_FIELDS, symbol=self.only_symbol, **self.scope
        )

    async def read_order(self, name: OrderKey, tries: int) -> OrderT | None:
        """Look an order up. REST may be behind, so one that it does not find is asked for again."""
        keywords = {"symbol": name[0], "order_id": name[1], **self.scope}
        for tried in range(1, tries + 1):
            try:
                order: OrderT = await self.reads.ask(
                    self.api.get_order, unless=_GONE, needs=_ORDER_FIELDS, **keywords
                )
                return order
            except ApiError as error:
                if error.code in _GONE:
                    break
                if not isinstance(error, NotFound):
                    raise
            if tried < tries:
                await asyncio.sleep(backoff(tried, first=0.5))
        return None

    async def read_fills(self, symbol: str, since: int) -> AsyncIterator[Batch]:
        async for trades in self.reads.history(
            self.api.my_trades,
            self.trades_paging,
            since,
            needs=TRADE_FIELDS,
            symbol=symbol,
            **self.scope,
        ):
            yield [self.fill_of(trade) for trade in trades]

    async def read_order_fills(self, name: OrderKey) -> Batch:
        """One page of an order's fills, which is nearly always all of them."""
        keywords = {"symbol": name[0], "order_id": name[1], **self.scope}
        trades: list[Any] = await self.reads.ask(
            self.api.my_trades,
            optional=True,
            needs=TRADE_FIELDS,
            limit=self.trades_paging.size,
            **keywords,
        )
        return [self.fill_of(trade) for trade in trades]
