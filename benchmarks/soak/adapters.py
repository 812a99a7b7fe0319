"""What differs between spot and USD-M: on the client's side, and in the sandbox's ledger."""

from decimal import Decimal

SYMBOLS = ("SOAKUSDT", "浸泡USDT")
FIRST_PRICE = Decimal(100)
TICK = Decimal("0.01")
STEP = Decimal("0.000001")
# The house sizes its quotes by the least notional: with this one, orders often fill in parts.
_LISTING = {"price": FIRST_PRICE, "tick": TICK, "step": STEP, "min_notional": "0.005"}
FUNDS = {"USDT": 10**8} | {symbol.removesuffix("USDT"): 10**6 for symbol in SYMBOLS}


class Adapter:
    """``exchange`` has the product's ledger, books and controls."""

    name: str
    can_replace: bool

    def __init__(self, exchange):
        self.exchange = exchange
        self._by_id = {}
        for symbol in SYMBOLS:
            exchange.add_symbol(symbol, **_LISTING)

    def true_order(self, symbol, order_id):
        for order in self.exchange.orders[len(self._by_id) :]:
            self._by_id[order.symbol, order.order_id] = order
        return self._by_id.get((symbol, order_id))

    def true_quantities(self, order):
        """The quantity that an order was placed with, then each that it was amended to."""
        steps = [self._read_amendment(record) for record in order.amendments]
        return [steps[0][0], *(after for _, after in steps)] if steps else [order.quantity]


class SpotAdapter(Adapter):
    name = "spot"
    can_replace = True

    async def amend(self, api, order, name, quantity):
        # An amendment renames the order unless it is told not to.
        await api.amend_order(**name, new_qty=quantity, new_client_order_id=order.client_id)

    def holdings(self, live):
        return {asset: (held.free, held.locked) for asset, held in live.balances.items()}

    def true_holdings(self, account):
        sheet = account.balances
        return {asset: (sheet[asset].free, sheet[asset].locked) for asset in sheet}

    def _read_amendment(self, record):
        return record["origQty"], record["newQty"]


class UsdmAdapter(Adapter):
    name = "usdm"
    can_replace = False

    async def amend(self, api, order, name, quantity):
        await api.modify_order(**name, side=order.side, price=order.price, quantity=quantity)

    def holdings(self, live):
        positions = {held.symbol: held.position_amt for held in live.positions}
        return {"USDT": live.balances["USDT"].balance} | positions

    def true_holdings(self, account):
        amounts = {name: self.exchange.position(name, account=account).amount for name in SYMBOLS}
        positions = {name: amount for name, amount in amounts.items() if amount}
        return {"USDT": self.exchange.balance(account=account)} | positions

    def _read_amendment(self, record):
        change = record["amendment"]["origQty"]
        return change["before"], change["after"]
