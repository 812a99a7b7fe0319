"""The bot that is killed: one process of many in a row, trading spot and USD-M on one journal.

Its own records are the notes that it sends to the parent. They say what it wanted and what it was
told, never what became of an order: after a restart it has only the client's word for that.
"""

import asyncio
import logging
import random
import sys
from dataclasses import dataclass
from itertools import count

from binance_async import (
    ApiError,
    Banned,
    BinanceError,
    Client,
    Halted,
    NotFound,
    OrderNotPlaced,
    OrderRejected,
    OutcomeUnknown,
    StreamError,
    Unavailable,
    Venue,
)

from .adapters import FIRST_PRICE, STEP, SYMBOLS, TICK
from .bots import place_prepared
from .records import fill_name

PRODUCTS = ("spot", "usdm")
_STYLES = ("made up", "chosen", "prepared")
_FIRST_STEPS = 200_000
_INTENTS_PER_LIFE = 1000


@dataclass(frozen=True)
class Intent:
    """One order that is wanted. No other has its quantity, so the ledger can be searched for it."""

    product: str
    style: str
    terms: dict

    @property
    def quantity(self):
        return self.terms["quantity"]


@dataclass(frozen=True)
class Life:
    number: int
    seed: int
    url: str
    #: For ``Client``: the key, and the journal.
    options: dict
    transport: str | None
    #: What earlier lives wanted, and never heard was placed.
    unfinished: list[Intent]
    #: The last life only tidies up.
    trades: bool


class _Bot:
    def __init__(self, client, link, life):
        self._client = client
        self._note = link.note
        self._life = life
        self._random = random.Random(f"{life.seed}/{life.number}")
        self._serials = count(_FIRST_STEPS + life.number * _INTENTS_PER_LIFE)
        self._unfinished = {intent.quantity: intent for intent in life.unfinished}
        self._prices = dict.fromkeys(PRODUCTS, FIRST_PRICE)

    async def run(self):
        while not self.hear("recover", await self._client.recover()):
            await asyncio.sleep(5)
        async with asyncio.TaskGroup() as group:
            for product in PRODUCTS:
                entered = asyncio.Event()
                group.create_task(self._read_fills(product, entered))
                await entered.wait()
            # The client knows of no such order, so it was never placed.
            for intent in self._unfinished.values():
                group.create_task(self._place(intent))
            for product in PRODUCTS if self._life.trades else ():
                for style in _STYLES:
                    group.create_task(self._trade(product, style))
            self._note("trading")

    def hear(self, source, resolutions):
        """Note the orders among them. Return whether every outcome is known."""
        for each in resolutions:
            self._note("resolved", source, each.outcome, each.client_order_id, each.reason)
            order = each.result if each.operation.startswith("POST") else None
            if order is not None and not order.raw.get("reduceOnly"):  # That is a halt's own.
                self._note("placed", order.orig_qty, order.order_id)
                self._unfinished.pop(order.orig_qty, None)
        return all(r.outcome != "unknown" for r in resolutions if r.operation.startswith("POST"))

    async def _read_fills(self, product, entered):
        resume = "journal" in self._life.options
        while not entered.is_set():
            try:
                async with getattr(self._client, product).live_account(resume=resume) as account:
                    entered.set()
                    async for fill in account.fills():
                        self._note("fill", product, fill_name(fill))
                        self._prices[product] = fill.price
                        await asyncio.sleep(self._random.choice((0, 0, 0.05)))
                        self._note("handled", product)
            except (ApiError, StreamError, Unavailable) as error:
                if entered.is_set():
                    raise
                await self._pause(error)

    async def _trade(self, product, style):
        random = self._random
        while True:
            await asyncio.sleep(random.uniform(0.5, 4))
            side, serial = random.choice((-1, 1)), next(self._serials)
            terms = {"symbol": SYMBOLS[0], "side": "BUY" if side > 0 else "SELL", "type": "MARKET"}
            if random.random() < 0.6:
                price = self._prices[product] - side * random.randint(0, 12) * TICK
                terms |= {"type": "LIMIT", "time_in_force": "GTC", "price": price}
            if style == "chosen":
                terms["client_order_id"] = f"mine-{serial}"
            intent = Intent(product, style, terms | {"quantity": serial * STEP})
            self._note("wanted", intent)
            order = await self._place(intent)
            if order is not None and "price" in terms:
                await asyncio.sleep(random.uniform(0.5, 4))
                await self._cancel(intent, order)

    def _api(self, intent):
        api = getattr(self._client, intent.product)
        return getattr(api, self._life.transport) if self._life.transport else api

    async def _send(self, intent):
        if intent.style != "prepared":
            return await self._api(intent).place_order(**intent.terms)
        return await place_prepared(self._api(intent), **intent.terms)

    async def _place(self, intent):
        """Repeat only when told that it is safe. A halt leaves it to the next life."""
        order = None
        while order is None:
            try:
                order = await self._send(intent)
            except OutcomeUnknown as error:
                while (found := await self._client.resolve(error)).outcome == "unknown":
                    await asyncio.sleep(5)
                order = found.result
            except OrderRejected:
                self._note("refused", intent.quantity)
                return None
            except Halted:
                return None
            except (OrderNotPlaced, Unavailable, ApiError) as error:
                await self._pause(error)
        self._note("placed", intent.quantity, order.order_id)
        return order

    async def _cancel(self, intent, order):
        while True:
            try:
                await self._api(intent).cancel_order(symbol=SYMBOLS[0], order_id=order.order_id)
            except NotFound:
                return
            except BinanceError as error:
                await self._pause(error)
            else:
                return

    async def _pause(self, error):
        """Impatient on purpose: it is the client that must keep calls at home."""
        if isinstance(error, Banned):
            self._note("banned")
        await asyncio.sleep(self._random.uniform(0.5, 2))


class _Tracebacks(logging.Handler):
    def __init__(self, link):
        super().__init__()
        self._link = link

    def emit(self, record):
        if record.exc_info or (record.name == "asyncio" and record.levelno >= logging.ERROR):
            self._link.note("crash", self.format(record))


async def _live(link, life):
    async with Client(venue=Venue.at(life.url), **life.options) as client:
        bot, block = _Bot(client, link, life), client.halt_on_exit(flatten=True)
        try:
            async with block:
                link.note("guarded")
                await bot.run()
        finally:
            if block.report is not None:
                bot.hear("halt", block.report.resolved)
                link.note("halted", block.report.is_clean, str(block.report))


def live(link, life):
    logging.root.addHandler(_Tracebacks(link))
    random.seed(f"{life.seed}/{life.number}")  # The client's jitter.
    try:
        asyncio.run(_live(link, life))
    except Exception:
        logging.exception("the bot failed")
        sys.exit(1)
