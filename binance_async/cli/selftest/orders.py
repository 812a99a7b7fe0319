"""The self-test's orders: small, far from the market, and never left behind."""

import asyncio
import secrets
from contextlib import suppress
from decimal import ROUND_UP, Decimal
from typing import Any

from binance_async.cli.selftest.findings import NotTried
from binance_async.cli.selftest.probe import Transport
from binance_async.cli.selftest.products import Product
from binance_async.core.errors import BinanceError, NotFound, OutcomeUnknown
from binance_async.core.rules import FilterViolation

# Of the best bid. The first that the symbol's price band allows is taken.
_PRICE_SHARES = (Decimal("0.8"), Decimal("0.9"), Decimal("0.96"))
_SWEEP_SECONDS = 60


class Orders:
    """Remembers each order from before it is sent until it is known to be gone."""

    def __init__(self, product: Product, api: Any) -> None:
        #: The client id of every order that was sent.
        self.client_ids: list[str] = []
        #: Client ids that may be open, each with its order id once that is known.
        self.unsettled: dict[str, int | None] = {}
        self._product = product
        self._api = api
        self._symbol = product.symbol
        self._terms: dict[str, Any] = {}
        self._placing: list[asyncio.Task[Any]] = []

    async def terms(self) -> dict[str, Any]:
        """The keywords of the smallest buy that the filters allow, well below the market."""
        if not self._terms:
            self._terms = await self._price_and_quantity() | await self._product.post_only(
                self._api
            )
        return self._terms

    async def place(self, transport: Transport) -> Any:
        """If the caller is cancelled the order goes on to its outcome, for ``sweep`` to find."""
        if self.unsettled:
            raise NotTried("an earlier order may still be open")
        terms = await self.terms()
        client_id = f"selftest-{secrets.token_hex(8)}"
        self.client_ids.append(client_id)
        self.unsettled[client_id] = None
        self._placing.append(asyncio.create_task(self._send(transport, client_id, terms)))
        return await asyncio.shield(self._placing[-1])

    async def cancel(self, transport: Transport, order: Any) -> Any:
        api = getattr(self._api, transport)
        reply = await api.cancel_order(symbol=self._symbol, client_order_id=order.client_order_id)
        self.unsettled.pop(order.client_order_id, None)
        return reply

    async def sweep(self) -> bool:
        """Cancel what is left. True once the exchange lists none of these orders as open."""
        await asyncio.gather(*self._placing, return_exceptions=True)
        with suppress(TimeoutError):
            async with asyncio.timeout(_SWEEP_SECONDS):
                while not await self._sweep_once():
                    await asyncio.sleep(2)
                return True
        return False

    async def _send(self, transport: Transport, client_id: str, terms: dict[str, Any]) -> Any:
        try:
            api = getattr(self._api, transport)
            order = await api.place_order(**terms, client_order_id=client_id)
        except BinanceError as error:
            if not isinstance(error, OutcomeUnknown):
                del self.unsettled[client_id]
            raise
        self.unsettled[client_id] = order.order_id
        return order

    async def _sweep_once(self) -> bool:
        for client_id, order_id in list(self.unsettled.items()):
            with suppress(BinanceError):
                await self._remove(client_id, order_id)
        try:
            # The list has the last word, since the beliefs behind a verdict may be the wrong ones.
            for order in await self._api.rest.open_orders(symbol=self._symbol):
                if order.client_order_id in self.client_ids:
                    self.unsettled[order.client_order_id] = order.order_id
        except BinanceError:
            return False
        return not self.unsettled

    async def _remove(self, client_id: str, order_id: int | None) -> None:
        name = {"client_order_id": client_id} if order_id is None else {"order_id": order_id}
        try:
            await self._api.cancel_order(symbol=self._symbol, **name)
        except NotFound:
            if order_id is None:  # Its outcome is unknown, so it may yet appear.
                return
        del self.unsettled[client_id]

    async def _price_and_quantity(self) -> dict[str, Any]:
        rules = await self._api.rules(self._symbol)
        bids = (await self._api.rest.depth(symbol=self._symbol, limit=10)).bids
        if not bids:
            raise NotTried("nobody bids, so there is no price to keep away from")
        best = bids[0][0]
        for share in _PRICE_SHARES:
            price = rules.round_price(best * share)
            least = max(rules.min_quantity, rules.min_notional / (price or best))
            quantity = rules.round_quantity(least, rounding=ROUND_UP)
            terms = {"symbol": self._symbol, "side": "BUY", "price": price, "quantity": quantity}
            with suppress(FilterViolation):
                rules.check(**terms, reference_price=best)
                return terms
        raise NotTried("the filters allow no order far from the market")
