"""Beliefs about an account: signatures, orders, lookups and events."""

import asyncio
from collections.abc import Iterator
from contextlib import AsyncExitStack, suppress
from functools import partial
from typing import Any

from binance_async.cli.selftest.findings import Belief, Differs
from binance_async.cli.selftest.orders import Orders
from binance_async.cli.selftest.probe import Probe, Transport
from binance_async.cli.selftest.products import Product
from binance_async.cli.selftest.waiting import within
from binance_async.core.errors import NotFound

# As long as the live account waits for the event of its own order.
_EVENT_SECONDS = 3
_LOOKUPS = 3


class Account:
    def __init__(self, product: Product, api: Any, probe: Probe, orders: Orders) -> None:
        self._addresses = product.account_addresses
        self._symbol = product.symbol
        self._resting, self._cancelled = product.resting, product.cancelled
        self._api = api
        self._probe = probe
        self._orders = orders

    def reads(self) -> Iterator[Belief]:
        for transport, name in self._probe.transports.items():
            statement = f"a signed lookup of an unused client id on {name} finds nothing"
            yield Belief(f"signed.{transport}", statement, partial(self._finds_nothing, transport))

    def writes(self) -> Iterator[Belief]:
        for transport, name in self._probe.transports.items():
            statement = f"an order on {name} rests, is found by its client id, and is cancelled"
            yield Belief(f"order.{transport}", statement, partial(self._round_trip, transport))
        yield Belief("account.events", "an order and its cancel each draw an event", self._events)
        if self._addresses:
            statement = f"the {next(iter(self._addresses))} form of the account's address delivers"
            yield Belief("account.address", statement, self._address_forms)

    async def _finds_nothing(self, transport: Transport) -> None:
        with suppress(NotFound):
            api = getattr(self._api, transport)
            await api.get_order(symbol=self._symbol, client_order_id="selftest-never-placed")
            raise Differs("it found an order")

    async def _round_trip(self, transport: Transport) -> None:
        order = await self._orders.place(transport)
        found = await self._look_up(transport, order.client_order_id)
        cancelled = await self._orders.cancel(transport, order)
        if found is None or found.order_id != order.order_id:
            raise Differs("the lookup by client id did not find the open order")
        if found.status not in self._resting or cancelled.status not in self._cancelled:
            raise Differs(f"it was {found.status}, and {cancelled.status} after the cancel")

    async def _look_up(self, transport: Transport, client_id: str) -> Any:
        api = getattr(self._api, transport)
        for _ in range(_LOOKUPS):
            with suppress(NotFound):
                return await api.get_order(symbol=self._symbol, client_order_id=client_id)
            await asyncio.sleep(1)  # Lookups are served from a store that can lag the engine.
        return None

    async def _events(self) -> str | None:
        async with self._api.user_events() as events:
            # An order that draws no event sends the client on to the next form of address.
            for silent in range(len(self._addresses) or 1):
                await events.wait_connected()
                if not (problem := await self._unreported(events)):
                    return f"on the client's address number {silent + 1}" if silent else None
                await within(_EVENT_SECONDS, partial(_has_more_gaps, events, silent))
        raise Differs(problem)

    async def _unreported(self, events: Any) -> str | None:
        for transport, name in self._probe.transports.items():
            order = await self._orders.place(transport)
            await self._orders.cancel(transport, order)
            if missing := await _missing_events(events, order.order_id):
                return f"an order on {name} drew no {' or '.join(missing)} event"
        return None

    async def _address_forms(self) -> str:
        # The key is left to expire, since other programs on the account share it.
        key = (await self._api.rest.create_listen_key()).listen_key
        heard: dict[str, list[str]] = {}
        async with AsyncExitStack() as sockets:
            for form, path in self._addresses.items():
                with suppress(Differs):  # A form that is refused does not deliver.
                    listener = self._probe.listen(path.format(key))
                    heard[form] = await sockets.enter_async_context(listener)
            order = await self._orders.place("rest")
            await self._orders.cancel("rest", order)

            def delivering() -> list[str]:
                return [form for form in heard if order.client_order_id in "".join(heard[form])]

            await within(_EVENT_SECONDS, lambda: len(delivering()) == len(heard))
        silent = [form for form in self._addresses if form not in delivering()]
        summary = f"silent: {', '.join(silent)}" if silent else "so does every other form"
        if next(iter(self._addresses)) in silent:
            raise Differs(f"delivering: {', '.join(delivering()) or 'none'}; {summary}")
        return summary


def _has_more_gaps(events: Any, count: int) -> bool:
    return bool(events.gaps > count)


async def _missing_events(events: Any, order_id: int) -> list[str]:
    missing = ["NEW", "CANCELED"]
    with suppress(TimeoutError):
        async with asyncio.timeout(_EVENT_SECONDS):
            async for event in events:
                if getattr(event, "order_id", None) == order_id:
                    missing = [each for each in missing if each != getattr(event, "status", None)]
                if not missing:
                    break
    return missing
