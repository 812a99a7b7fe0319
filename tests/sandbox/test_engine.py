"""The engine's parameters, without a socket: contract arithmetic, liquidity and order states."""

from dataclasses import dataclass
from decimal import Decimal as D

import pytest

from binance_async import ConfigError
from binance_async.sandbox import Limits
from binance_async.sandbox.engine.liquidity import Liquidity
from binance_async.sandbox.engine.orders import OPEN, TRANSITIONS, Order
from binance_async.sandbox.futures import trading
from binance_async.sandbox.futures.contracts import MAINTENANCE, Contract
from binance_async.sandbox.futures.controls import FuturesControls
from binance_async.sandbox.futures.exchange import FuturesExchange
from binance_async.sandbox.futures.meter import FuturesMeter
from binance_async.sandbox.product import Platform
from binance_async.sandbox.server.api import Api, SocketRules
from binance_async.sandbox.wire import Params

NAME = "BTCUSD_PERP"


@dataclass(slots=True)
class HundredDollars(Contract):
    """An inverse contract, written as a product would write it."""

    value_sign = -1

    @property
    def margin_asset(self):
        return self.base

    def value(self, quantity, price):
        return quantity * 100 / price

    def price_for(self, quantity, value):
        return quantity * 100 / value


def contract(kind=HundredDollars):
    return kind(NAME, "BTC", "USD", tick=D(1), step=D(1), min_notional=D(0))


class Desk:
    """A futures product with one contract at 50,000, no house and one trader."""

    def __init__(self):
        platform = Platform(0, True, Limits(), 0, None)
        api, hub = Api(platform.part(FuturesMeter), "/test/"), platform.hub("", SocketRules())
        self.exchange = FuturesExchange(platform, api, hub, {"BTC": 10})
        self.exchange.add(contract(), D(50_000), Liquidity)
        self.controls = FuturesControls(self.exchange)
        self.market = self.exchange.open(NAME)
        self.outside = self.exchange.liquidity[self.market]
        self._trader = self.exchange.trader(platform.accounts.add({}))

    def rest(self, side, quantity, price):
        order = {"symbol": NAME, "side": side, "type": "LIMIT", "timeInForce": "GTC"}
        amounts = {"quantity": str(quantity), "price": str(price)}
        trading.place(self.exchange, self._trader, Params(order | amounts))
        return self.controls.orders[-1]

    def fill(self, side, quantity, price):
        self.rest(side, quantity, price)
        self.controls.trade(NAME, "SELL" if side == "BUY" else "BUY", quantity)


def test_an_inverse_contract_settles_in_the_coin():
    desk = Desk()
    desk.fill("BUY", 500, 50_000)  # Worth 1 BTC.
    desk.fill("BUY", 1200, 40_000)  # Worth 3 BTC, so 170,000 USD cost 4 BTC.
    position = desk.controls.position(NAME)
    assert (position.amount, position.entry_price) == (1700, 42_500)

    desk.controls.set_mark_price(NAME, 34_000)  # The same contracts are now worth 5 BTC.
    assert position.unrealized == -1
    desk.controls.pay_funding(NAME, "0.001")
    desk.fill("SELL", 1700, 85_000)  # Worth 2 BTC.

    fees = (1 + 3 + 2) * D("0.0002")
    assert (position.amount, position.realized) == (0, 2)
    assert desk.controls.balance("BTC") == 10 + 2 - fees - D("0.005")
    assert desk.controls.orders[1].average_price == 40_000


@pytest.mark.parametrize("kind", [Contract, HundredDollars])
@pytest.mark.parametrize("amount", [D(500), D(-500)])
def test_derived_prices_meet_their_definitions(kind, amount):
    terms, entry = contract(kind), D(50_000)
    backing = abs(terms.value(amount, entry)) / 10

    even = terms.break_even(amount, entry, backing)
    fatal = terms.liquidation_price(amount, entry, backing)

    maintenance = abs(terms.value(amount, fatal)) * MAINTENANCE
    assert terms.profit(amount, entry, even) == pytest.approx(backing)
    assert backing + terms.profit(amount, entry, fatal) == pytest.approx(maintenance)


def test_a_user_queues_behind_outside_orders_from_any_source():
    desk = Desk()
    desk.market.book.add(desk.outside.order("BUY", D(10), D(49_000)))
    order = desk.rest("BUY", 5, 49_000)

    desk.outside.take("SELL", D(9), D(49_000))
    assert order.status == "NEW"
    desk.outside.take("SELL", D(3), D(49_000))
    assert (order.status, order.executed_quantity) == ("PARTIALLY_FILLED", 2)

    with pytest.raises(ConfigError, match="not the sandbox's to set"):
        desk.controls.set_price(NAME, 48_000)


def test_an_order_that_has_ended_never_opens_again():
    for status in {after for each in TRANSITIONS.values() for after in each} - OPEN:
        for reopened in OPEN:
            with pytest.raises(AssertionError, match="cannot become"):
                Order(NAME, "BUY", "LIMIT", D(1), status=status).move(reopened, 0)
