"""Beliefs about public data: the hosts, the streams and the book."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any, TypeAlias

from binance_async.cli.selftest.findings import Belief, Differs, NotTried
from binance_async.cli.selftest.probe import Transport
from binance_async.cli.selftest.products import Feed, Product
from binance_async.cli.selftest.waiting import within

#: Quantities by price.
Levels: TypeAlias = dict[Decimal, Decimal]

_LISTEN_SECONDS = 3
_LEVELS = 20
_COMPARISONS = 3


class Market:
    def __init__(self, product: Product, api: Any, transports: dict[Transport, str]) -> None:
        self._transports = transports
        self._ws_depth = product.ws_depth
        self._feeds = product.feeds
        self._symbol = product.symbol
        self._api = api

    def hosts(self) -> Iterator[Belief]:
        for transport, name in self._transports.items():
            yield Belief(transport, f"{name} answers", partial(self._answers, transport))

    def streams(self) -> Iterator[Belief]:
        for feed in self._feeds:
            name = (feed.subject or self._symbol.lower()) + feed.suffix
            statement = f"{name} comes by the route that the client takes"
            yield Belief(feed.belief, statement, partial(self._delivers, name, feed))
        yield Belief("book", "a book kept from updates agrees with a snapshot", self._book_agrees)

    async def _answers(self, transport: Transport) -> None:
        if transport == "ws" and not self._ws_depth:
            await self._api.ws.session_status()
        else:
            await getattr(self._api, transport).depth(symbol=self._symbol, limit=10)

    async def _delivers(self, name: str, feed: Feed) -> None:
        async with self._api.streams.subscribe(name) as stream:
            before = feed.activity and await feed.activity(self._api, self._symbol)
            if await _speaks(stream):
                return
            if feed.activity and before == await feed.activity(self._api, self._symbol):
                raise NotTried("the market was quiet")
            if not await _speaks(stream):  # The change may have come at the last moment.
                raise Differs("it was confirmed, and then stayed silent")

    async def _book_agrees(self) -> str:
        async with self._api.order_book(self._symbol, depth=100) as book:
            rounds = []
            for _ in range(_COMPARISONS):
                await asyncio.sleep(0.5)
                rounds.append(await self._compare(book))
        if not any(compared for compared, _ in rounds):
            raise NotTried("no level stood still long enough to compare")
        # A level can come and go between two updates, so one mismatch proves nothing.
        always_wrong = set.intersection(*(wrong for _, wrong in rounds))
        total = sum(len(compared) for compared, _ in rounds)
        mismatches = sum(len(wrong) for _, wrong in rounds)
        if always_wrong or mismatches > total / 4:
            raise Differs(f"{mismatches} of {total} levels did not match")
        return f"{total - mismatches} of {total} levels matched"

    async def _compare(self, book: Any) -> tuple[set[Decimal], set[Decimal]]:
        """The prices at which the book stood still around a snapshot, and those that it denies."""
        before = _levels(book)
        depth = await self._api.rest.depth(symbol=self._symbol, limit=_LEVELS)
        snapshot: Levels = dict([*depth.bids, *depth.asks])

        def has_caught_up() -> bool:
            # Futures ids move without an update, so equal levels count too.
            is_equal = snapshot.items() <= _levels(book).items()
            return is_equal or book.last_update_id >= depth.last_update_id

        await within(1, has_caught_up)
        after = _levels(book)
        low, high = min(snapshot, default=0), max(snapshot, default=0)
        still = {
            price
            for price in snapshot.keys() | after.keys()
            if low <= price <= high and before.get(price) == after.get(price)
        }
        return still, {price for price in still if snapshot.get(price) != after.get(price)}


def _levels(book: Any) -> Levels:
    if book.gaps:
        raise Differs("the book lost sync")
    return dict([*book.bids(), *book.asks()])


async def _speaks(stream: Any) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout(_LISTEN_SECONDS):
            async for _ in stream:
                return True
    return False
