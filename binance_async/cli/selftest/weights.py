"""Beliefs about weights: what the client predicts, against what the exchange reports."""

from collections.abc import Awaitable, Callable, Iterator
from functools import partial
from typing import Any

from binance_async.cli.catalog import Catalog
from binance_async.cli.selftest.findings import Belief, Differs, NotTried
from binance_async.cli.selftest.orders import Orders
from binance_async.cli.selftest.probe import TRANSPORTS, Probe, Transport
from binance_async.cli.selftest.products import Product

_TRIES = 4


class Weights:
    def __init__(self, product: Product, api: Any, probe: Probe, orders: Orders) -> None:
        self._product = product
        self._api = api
        self._probe = probe
        self._orders = orders
        self._has_socket = "ws" in probe.transports
        self._serving_depth = [
            each for each in probe.transports if each == "rest" or product.ws_depth
        ]

    def of_reads(self) -> Iterator[Belief]:
        for transport in self._serving_depth:
            statement = f"reads on {TRANSPORTS[transport]} weigh what the client predicts"
            yield Belief(f"weight.{transport}", statement, partial(self._reads, transport))
        counts = "share one weight count" if self._product.one_weight_count else "count apart"
        if self._has_socket:
            yield Belief("weight.counts", f"REST and the WebSocket API {counts}", self._counts)

    def of_orders(self) -> Iterator[Belief]:
        for transport, name in self._probe.transports.items():
            statement = f"an order and its cancel on {name} weigh what the client predicts"
            check = partial(self._order, transport, transport)
            yield Belief(f"weight.order.{transport}", statement, check)
        if self._has_socket and not self._product.one_weight_count:
            statement = "a cancel on REST also counts on the WebSocket API"
            yield Belief("weight.order.both", statement, partial(self._order, "rest", "ws"))

    async def _reads(self, transport: Transport) -> None:
        for limit in (10, 100, 500):
            await self._depth(limit, transport, transport)

    async def _counts(self) -> None:
        for transport in self._serving_depth:
            await self._depth(100, transport, "ws" if transport == "rest" else "rest")

    async def _depth(self, limit: int, transport: Transport, counter: Transport) -> None:
        arguments = {"symbol": self._product.symbol, "limit": limit}
        is_counted = transport == counter or self._product.one_weight_count
        await self._expect(
            f"depth(limit={limit}) on {TRANSPORTS[transport]}",
            partial(getattr(self._api, transport).depth, **arguments),
            counter,
            self._predict("depth", arguments) if is_counted else 0,
        )

    async def _order(self, transport: Transport, counter: Transport) -> str:
        async def place_and_cancel() -> None:
            await self._orders.cancel(transport, await self._orders.place(transport))

        predicted = self._predict("place_order", await self._orders.terms())
        predicted += self._predict("cancel_order", {"symbol": self._product.symbol, "order_id": 1})
        await self._expect("the pair", place_and_cancel, counter, predicted)
        return f"weight {predicted}" if predicted else "free on success"

    def _predict(self, method: str, arguments: dict[str, Any]) -> int:
        """What the limiter expects a successful call to cost."""
        endpoint, params = Catalog("api").find(f"{self._product.name}.{method}").request(arguments)
        return 0 if endpoint.free_on_success else endpoint.weigh(params)

    async def _expect(
        self, what: str, call: Callable[[], Awaitable[object]], counter: Transport, predicted: int
    ) -> None:
        """Other programs and the end of the minute move the count too: a miss must come twice."""
        misses = set()
        for _ in range(_TRIES):
            first = await self._probe.used_weight(counter)
            before = await self._probe.used_weight(counter)
            await call()
            after = await self._probe.used_weight(counter)
            # The first two readings show what a reading itself costs.
            cost = (after - before) - (before - first)
            if cost == predicted:
                return
            if cost in misses:
                count = f"the count of {TRANSPORTS[counter]}"
                raise Differs(f"{what} added {cost} to {count}, not {predicted}")
            misses.add(cost)
        raise NotTried("the count kept moving: is another program using this IP?")
