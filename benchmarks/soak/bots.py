"""Bots that believe what the client tells them, and write it down."""

import asyncio
from dataclasses import dataclass
from decimal import Decimal
from itertools import count

from binance_async import (
    ApiError,
    Banned,
    NotFound,
    OrderNotPlaced,
    OutcomeUnknown,
    PartialFailure,
    RateLimited,
    Unavailable,
)

from .adapters import FIRST_PRICE, FUNDS, STEP, SYMBOLS, TICK
from .records import ChangeAttempt, Check, Outcome, PlaceAttempt, fill_name

ID_STYLES = ("made up", "chosen", "reused")
#: Given to each book and live account.
LIVE_OPTIONS = {}

_FIRST_STEPS = 200_000
_SAFE_TO_REPEAT = (OrderNotPlaced, Unavailable, RateLimited)
# Longer than a request stays valid, even if the exchange's clock steps back meanwhile.
_EXPIRY_SECONDS = 20
_PATIENCE_SECONDS = 900
_STALE_TIMESTAMP = -1021
_FIREWALL = 403


async def place_prepared(api, *, quantity, price=None, client_order_id=None, **fixed):
    prepared = api.prepare_order(**fixed)
    return await prepared.submit(price=price, quantity=quantity, client_order_id=client_order_id)


class Bot:
    """One account and one client, with a live account and an order book open."""

    def __init__(self, sandbox, adapter, key, transport, symbol, records):
        self.name = f"{adapter.name}/{key}/{transport or 'either'}"
        self.adapter = adapter
        self.records = records
        self.account = sandbox.add_account(FUNDS)
        self.client = sandbox.client(key=key, account=self.account)
        product = getattr(self.client, adapter.name)
        self.api = getattr(product, transport) if transport else product
        self.live = product.live_account(**LIVE_OPTIONS)
        self.book = product.order_book(symbol, depth=100, **LIVE_OPTIONS)
        self.place_attempts = []
        self.change_attempts = []
        self.fills = []
        self.fill_names = set()
        self.serials = count()
        self._price = FIRST_PRICE
        self.client.hooks.on_reconnect.append(self._reconnected)

    def _reconnected(self, event):
        self.records.counts["24-hour rollovers"] += "24 hours" in event.reason

    async def open(self):
        await self.api.connect()
        await self.live.__aenter__()
        await self.book.__aenter__()

    async def read_fills(self):
        async for fill in self.live.fills():
            self.fills.append(fill)
            self.fill_names.add(fill_name(fill))
            self.records.counts["fills found over REST"] += fill.recovered

    def price(self):
        if self.book.in_sync and (best := self.book.best_bid):
            self._price = best[0]
        return self._price


@dataclass(slots=True)
class OwnOrder:
    """An order that a trader believes to be its own."""

    symbol: str
    order_id: int
    client_id: str
    side: str
    price: Decimal | None
    quantity: Decimal


class Trader:
    """One task of a bot. It has one order at a time, which nothing else changes or cancels."""

    def __init__(self, bot, id_style, random, pace):
        self._bot = bot
        self._id_style = id_style
        self._usual_id = f"again-{next(bot.serials)}"
        self._random = random
        self._pace = pace
        self._counts = bot.records.counts
        self._symbol = bot.book.symbol

    async def trade(self):
        random = self._random
        while not self._pace.is_over:
            await self._pace.think(random)
            order = await self._place(self._terms(resting=random.random() < 0.6))
            if order is not None and order.price is not None:
                order = await self._manage(order)
            if order is not None and random.random() < 0.1:
                await self._wait_for_end(order)
        await self._place(self._terms(resting=True))  # So that the end has open orders to compare.

    async def _manage(self, order):
        await self._pace.think(self._random)
        if self._random.random() < 0.3:
            await self._amend(order)
        if self._bot.adapter.can_replace and self._random.random() < 0.3:
            order = await self._replace(order)
        if order is not None:
            await self._cancel(order)
        return order

    def _terms(self, resting):
        random = self._random
        side = random.choice(("BUY", "SELL"))
        terms = {"symbol": self._symbol, "side": side, "type": "MARKET"}
        if resting:
            away = random.randint(-1, 12) * TICK
            price = self._bot.price() + (-away if side == "BUY" else away)
            terms |= {"type": "LIMIT", "time_in_force": "GTC", "price": price}
        elif self._id_style == "made up":
            terms["symbol"] = random.choice(SYMBOLS)
        if self._id_style == "chosen":
            terms["client_order_id"] = f"mine-{next(self._bot.serials)}"
        elif self._id_style == "reused":
            terms["client_order_id"] = self._usual_id
        return terms

    def _new_quantity(self):
        return (_FIRST_STEPS + next(self._bot.serials)) * STEP

    def _name(self, order, prefix=""):
        if self._random.random() < 0.5:
            return {"symbol": order.symbol, f"{prefix}order_id": order.order_id}
        return {"symbol": order.symbol, f"{prefix}client_order_id": order.client_id}

    async def _place(self, terms):
        """Place until it is placed or refused, repeating only when told that it is safe."""
        intent = next(self._bot.serials)
        while True:
            quantity = self._new_quantity()
            try:
                reply = await self._send(terms | {"quantity": quantity})
            except OutcomeUnknown as error:
                outcome, order = await self._resolve(error, intent, terms, quantity)
                if outcome != "not_done":
                    return order
            except (*_SAFE_TO_REPEAT, ApiError) as error:
                self._bot.place_attempts.append(
                    PlaceAttempt(intent, quantity, Outcome.NO_EFFECT, None)
                )
                if not await self._may_repeat(error):
                    return None
            else:
                return self._placed(reply, intent, terms, quantity)

    async def _send(self, terms):
        """Every other order is a prepared one."""
        if terms["quantity"] / STEP % 2:
            return await self._bot.api.place_order(**terms)
        self._counts["prepared orders sent"] += 1
        return await place_prepared(self._bot.api, **terms)

    def _placed(self, reply, intent, terms, quantity):
        self._bot.place_attempts.append(
            PlaceAttempt(intent, quantity, Outcome.DONE, reply.order_id)
        )
        self._counts["orders"] += 1
        self._counts["orders recovered"] += reply.recovered
        names = terms["symbol"], reply.order_id, reply.client_order_id
        return OwnOrder(*names, terms["side"], terms.get("price"), quantity)

    async def _resolve(self, error, intent, terms, quantity):
        """Do as ``OutcomeUnknown`` says. Return the outcome, and the order if there is one."""
        self._counts["OutcomeUnknown"] += 1
        resolution = await self._bot.client.resolve(error)
        self._counts[f"resolved as {resolution.outcome}"] += 1
        reply = getattr(resolution.result, "new_order_response", resolution.result)
        if getattr(reply, "order_id", None) is not None:
            return resolution.outcome, self._placed(reply, intent, terms, quantity)
        outcome = Outcome.UNKNOWN if resolution.outcome == "unknown" else Outcome.NO_EFFECT
        self._bot.place_attempts.append(PlaceAttempt(intent, quantity, outcome, None))
        return resolution.outcome, None

    async def _may_repeat(self, error):
        code = getattr(error, "code", None)
        self._counts[f"{type(error).__name__} {code or ''}".strip()] += 1
        pause = self._random.uniform(0.05, 0.5)
        if isinstance(error, Banned):
            # Impatient on purpose: it is the client that must keep these calls at home.
            self._bot.records.ban_reported.set()
            pause = 2
        elif isinstance(error, RateLimited):
            pause += min(error.retry_after, 2)
        await asyncio.sleep(pause)
        is_passing = code == _STALE_TIMESTAMP or getattr(error, "status", None) == _FIREWALL
        return is_passing or isinstance(error, _SAFE_TO_REPEAT)

    async def _change(self, order, write, quantity=None):
        try:
            await write
            outcome = Outcome.DONE
        except NotFound:
            outcome = Outcome.GONE
        except OutcomeUnknown:
            self._counts["OutcomeUnknown"] += 1
            await asyncio.sleep(_EXPIRY_SECONDS)
            outcome = Outcome.UNKNOWN
        except (Unavailable, ApiError) as error:
            await self._may_repeat(error)
            outcome = Outcome.NO_EFFECT
        self._changed(order, outcome, quantity)
        return outcome

    def _changed(self, order, outcome, quantity=None):
        bot = self._bot
        bot.change_attempts.append(ChangeAttempt(order.symbol, order.order_id, quantity, outcome))
        self._counts["cancels" if quantity is None else "amendments"] += outcome is Outcome.DONE
        # This one cannot wait for the audit, by when the order will have ended in any case.
        true = bot.adapter.true_order(order.symbol, order.order_id)
        if outcome is Outcome.GONE and true is not None and true.is_open:
            bot.records.found(Check.WRONG_ENDING, f"{bot.name} was told that {true} is not open")

    async def _cancel(self, order):
        outcome = None
        while outcome not in (Outcome.DONE, Outcome.GONE):
            outcome = await self._change(order, self._bot.api.cancel_order(**self._name(order)))

    async def _amend(self, order):
        order.quantity -= STEP
        write = self._bot.adapter.amend(self._bot.api, order, self._name(order), order.quantity)
        await self._change(order, write, order.quantity)

    async def _replace(self, old):
        """Return whichever order may be open after one cancel-replace."""
        bot, terms = self._bot, self._terms(resting=True)
        intent, quantity = next(bot.serials), self._new_quantity()
        call = terms | self._name(old, "cancel_")
        cancelled, new = False, None
        try:
            reply = await bot.api.cancel_replace_order(
                **call, quantity=quantity, cancel_replace_mode="STOP_ON_FAILURE"
            )
            cancelled, new = True, reply.new_order_response
            self._counts["replacements"] += 1
        except PartialFailure as error:
            self._counts["PartialFailure"] += 1
            cancelled = error.cancel_result == "SUCCESS"
            new = error.new_order_response if error.new_order_result == "SUCCESS" else None
        except OutcomeUnknown as error:
            self._changed(old, Outcome.UNKNOWN)
            return (await self._resolve(error, intent, terms, quantity))[1] or old
        except (*_SAFE_TO_REPEAT, ApiError) as error:
            await self._may_repeat(error)
        self._changed(old, Outcome.DONE if cancelled else Outcome.NO_EFFECT)
        if new is not None:
            return self._placed(new, intent, terms, quantity)
        bot.place_attempts.append(PlaceAttempt(intent, quantity, Outcome.NO_EFFECT, None))
        return None if cancelled else old

    async def _wait_for_end(self, order):
        bot = self._bot
        true = bot.adapter.true_order(order.symbol, order.order_id)
        try:
            final = await bot.live.wait_for(order, _PATIENCE_SECONDS)
            seen = final.status, final.executed_qty
        except TimeoutError:
            seen = "no end"
        self._counts["waits for an ending"] += 1
        if seen != (true.status, true.executed_quantity):
            bot.records.found(Check.WRONG_ENDING, f"{bot.name} saw {seen} for {true}")
