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
_TOO_EARLY = "dated a moment too early"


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
        while not await self._recover():
            await asyncio.sleep(5)
        async with asyncio.TaskGroup() as group:
            for product in PRODUCTS:
                entered = asyncio.Event()
                group.create_task(self._read_fills(product, entered))
                await entered.wait()
            # The client knows of no such order, so it was never placed.
            for intent in [*self._unfinished.values()]:
                group.create_task(self._place(intent))
            for product in PRODUCTS if self._life.trades else ():
                for style in _STYLES:
                    group.create_task(self._trade(product, style))
            self._note("trading")

    async def _recover(self):
        found = await self._client.recover()
        self.hear("recover", found)  # With no await in between, in which a stop could lose it.
        unknown = [r for r in found if r.outcome == "unknown" and r.operation.startswith("POST")]
        return all([await self._look_up(each) for each in unknown])

    async def _look_up(self, unknown):
        """After a step of the exchange's clock, the client cannot tell an order from an older one
        with the same id. The bot can: it uses each id once."""
        if _TOO_EARLY not in unknown.reason:
            return None
        api = self._client.usdm if "/fapi" in unknown.operation else self._client.spot
        try:
            order = await api.get_order(symbol=SYMBOLS[0], client_order_id=unknown.client_order_id)
        except BinanceError:
            return None
        self._note("looked up", unknown.client_order_id)
        self._placed(order)
        return order

    def _placed(self, order):
        self._note("placed", order.orig_qty, order.order_id)
        self._unfinished.pop(order.orig_qty, None)

    def hear(self, source, resolutions):
        for each in resolutions:
            self._note("resolved", source, each.outcome, each.client_order_id, each.reason)
            order = each.result if each.operation.startswith("POST") else None
            if order is not None and not order.raw.get("reduceOnly"):  # That is a halt's own.
                self._placed(order)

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
                    if order := await self._look_up(found):
                        return order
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
            if (report := block.report) is not None:
                bot.hear("halt", report.resolved)
                failed = bool(report.still_open or report.positions or report.errors)
                in_doubt = {each.client_order_id for each in report.unresolved}
                link.note("halted", failed, in_doubt, str(report))


def live(link, life):
    logging.root.addHandler(_Tracebacks(link))
    random.seed(f"{life.seed}/{life.number}")  # The client's jitter.
    try:
        asyncio.run(_live(link, life))
    except Exception:
        logging.exception("the bot failed")
        sys.exit(1)
