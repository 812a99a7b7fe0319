"""What the account tests share: one way to drive spot and futures, and ways to wait."""

import asyncio
from dataclasses import replace
from decimal import Decimal

from binance_async import OutOfSync, spot, usdm
from binance_async.spot.live_account import SpotSource
from binance_async.usdm.live_account import UsdmSource

PRICES = {"BTCUSDT": 50_000, "ETHUSDT": 3000, "BNBUSDT": 600}


def is_stale(account):
    try:
        account.balances  # noqa: B018
    except OutOfSync:
        return True
    return False


def calls(sandbox, name):
    return [request for request in sandbox.requests if request.name.endswith(name)]


def facts(fills):
    """What a fill of the client and one of the sandbox's ledger must agree on."""
    return sorted(
        (f.symbol, f.trade_id, f.order_id, f.side, f.price, f.quantity, f.commission, f.is_maker)
        for f in fills
    )


class Desk:
    """One product: the client under test, another program on the account, and the exchange."""

    def __init__(self, product, sandbox, client, other):
        self.product = product
        self.sandbox = sandbox
        self.client = client
        self.api = getattr(client, product)
        self.other = getattr(other, product).rest
        self.exchange = sandbox if product == "spot" else sandbox.usdm
        self.socket_kind = "api" if product == "spot" else "streams"
        self.trades_path = "/myTrades" if product == "spot" else "/userTrades"
        self.balances_path = "/api/v3/account" if product == "spot" else "/fapi/v3/balance"
        self.root = "/api/v3" if product == "spot" else "/fapi/v1"

    async def market(self, side="BUY", symbol="BTCUSDT", quantity="0.01", *, by=None):
        return await (by or self.api.rest).place_order(
            symbol=symbol, side=side, type="MARKET", quantity=quantity
        )

    async def limit(self, side="BUY", price=49_000, quantity="0.01", *, by=None, **more):
        order = {"symbol": "BTCUSDT", "type": "LIMIT", "time_in_force": "GTC"} | more
        return await (by or self.api.rest).place_order(
            side=side, price=price, quantity=quantity, **order
        )

    def order(self, symbol, order_id):
        """An order that was never placed."""
        module = spot if self.product == "spot" else usdm
        return module.Order({"symbol": symbol, "orderId": order_id})

    async def cut(self, seconds=5):
        """Cut the account's socket, and keep it from coming back for a while."""
        self.sandbox.faults.refuse_connections(seconds, self.socket_kind)
        self.sandbox.faults.cut_sockets(self.socket_kind)
        await asyncio.sleep(0.01)

    def roll_over(self):
        """What the 24-hour timer does. Futures have no shutdown notice to bring it about."""
        from binance_async.live.account.feed import UserFeed

        for feed in self.api._session.resource(UserFeed, dict).values():
            if feed._keeper.current is not None:
                feed._keeper.renew(feed._keeper.current, "it is nearly 24 hours old")

    def assert_matches(self, account):
        """The account says what the exchange's ledger says."""
        mine = [o for o in self.exchange.orders if o.is_open and o.account is self.sandbox.account]
        assert sorted(
            (o.symbol, o.order_id, o.status, o.price, o.orig_qty, o.executed_qty)
            for o in account.open_orders
        ) == sorted(
            (o.symbol, o.order_id, o.status, o.price, o.quantity, o.executed_quantity) for o in mine
        )
        if self.product == "spot":
            held = self.sandbox.account.balances
            assert {a: (b.free, b.locked) for a, b in account.balances.items()} == {
                asset: (held[asset].free, held[asset].locked) for asset in held
            }
            return
        assert account.balances["USDT"].wallet_balance == self.exchange.balance("USDT")
        true = {symbol: self.exchange.position(symbol) for symbol in PRICES}
        assert {p.symbol: p.position_amt for p in account.positions} == {
            symbol: position.amount for symbol, position in true.items() if position.amount
        }
        for position in account.positions:
            assert abs(position.entry_price - true[position.symbol].entry_price) < Decimal("1e-6")


def small_pages(monkeypatch, size):
    for source in (SpotSource, UsdmSource):
        monkeypatch.setattr(source, "trades_paging", replace(source.trades_paging, size=size))
