"""Holds what a bot was told against the sandbox's ledger. Each check yields what it finds."""

from collections import Counter, defaultdict

from .records import Check, Outcome, fill_name


def placements(bot):
    by_quantity = defaultdict(list)
    for order in bot.adapter.exchange.orders:
        if order.account is bot.account:
            by_quantity[bot.adapter.true_quantities(order)[0]].append(order)
    by_intent = defaultdict(list)
    for attempt in bot.place_attempts:
        orders = by_quantity.pop(attempt.quantity, [])
        by_intent[attempt.intent] += orders
        ids = [order.order_id for order in orders]
        if attempt.order_id is not None and attempt.order_id not in ids:
            yield Check.WRONG_PLACED, f"{attempt} made {orders}"
        elif attempt.outcome is Outcome.NO_EFFECT and orders:
            yield Check.WRONG_NOT_PLACED, f"{attempt} made {orders}"
    for orders in by_intent.values():
        if len(orders) > 1:
            yield Check.DOUBLED, f"one order was wanted, and there are {orders}"
    for orders in by_quantity.values():
        yield Check.WRONG_NOT_PLACED, f"nothing accounts for {orders}"


def changes(bot):
    cancels, used_up = defaultdict(list), set()
    for attempt in bot.change_attempts:
        order = bot.adapter.true_order(attempt.symbol, attempt.order_id)
        if attempt.quantity is None:
            cancels[order].append(attempt.outcome)
            continue
        amended = attempt.quantity in bot.adapter.true_quantities(order)[1:]
        if attempt.outcome is not Outcome.NO_EFFECT and attempt.quantity <= order.executed_quantity:
            used_up.add(order)  # Amending an order to no more than has filled ends it.
        elif attempt.outcome is Outcome.DONE and not amended:
            yield Check.WRONG_CHANGED, f"{attempt} did not amend {order}"
        elif attempt.outcome is Outcome.NO_EFFECT and amended:
            yield Check.WRONG_UNCHANGED, f"{attempt} amended {order}"
    for order, outcomes in cancels.items():
        cancelled, claims = order.status == "CANCELED", outcomes.count(Outcome.DONE)
        if claims > cancelled:
            yield Check.WRONG_CHANGED, f"the cancels of {order} gave {outcomes}"
        elif cancelled and not claims and Outcome.UNKNOWN not in outcomes and order not in used_up:
            yield Check.WRONG_UNCHANGED, f"the cancels of {order} gave {outcomes}"


def fills(bot):
    def terms(fill):
        return fill.side, fill.price, fill.quantity, fill.commission, fill.is_maker

    true = {fill_name(f): terms(f) for f in bot.adapter.exchange.fills if f.account is bot.account}
    seen = Counter(map(fill_name, bot.fills))
    for missed in sorted(true.keys() - seen.keys()):
        yield Check.MISSED_FILL, f"(symbol, trade, order) {missed}"
    for repeated, times in seen.items():
        if times > 1:
            yield Check.REPEATED_FILL, f"(symbol, trade, order) {repeated} came {times} times"
    for fill in bot.fills:
        if terms(fill) != true.get(fill_name(fill)):
            yield Check.WRONG_FILL, f"{fill} should be {true.get(fill_name(fill))}"


def account(bot):
    if not bot.live.in_sync:
        yield Check.ACCOUNT, "it is still out of sync"
        return
    held, true = bot.adapter.holdings(bot.live), bot.adapter.true_holdings(bot.account)
    if held != true:
        yield Check.ACCOUNT, f"it holds {held}, and the exchange {true}"
    held = {(o.symbol, o.order_id, o.orig_qty, o.executed_qty) for o in bot.live.open_orders}
    true = {
        (order.symbol, order.order_id, order.quantity, order.executed_quantity)
        for order in bot.adapter.exchange.orders
        if order.is_open and order.account is bot.account
    }
    if held != true:
        yield Check.ACCOUNT, f"open orders: {held - true} should be {true - held}"


def is_book_current(bot):
    true = bot.adapter.exchange.book(bot.book.symbol)
    return bot.book.in_sync and bot.book.last_update_id == true.last_update_id


def book(bot):
    held, true = bot.book, bot.adapter.exchange.book(bot.book.symbol)
    if not is_book_current(bot):
        yield Check.BOOK, f"{held} should be at {true.last_update_id}"
    elif wrong := {*held.bids(), *held.asks()} ^ {*true.bids, *true.asks}:
        yield Check.BOOK, f"{held} differs in {sorted(wrong)[:4]}"


def live_data(bot):
    """What may lag for a while, but must come right."""
    for check in (fills, account, book):
        yield from check(bot)


def everything(bot):
    for check in (placements, changes, live_data):
        yield from check(bot)
