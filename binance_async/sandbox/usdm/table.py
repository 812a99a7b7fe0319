"""The operations that USD-M has beside those of every futures product."""

from functools import partial

from ..futures import account, table, trading
from ..futures import market_data as data
from ..futures.exchange import FuturesExchange
from ..server.operations import weight_if

_PUBLIC: table.PublicTable = {
    "GET v2/ticker/price": ("ticker.price", data.ticker_price, weight_if("symbol", 1, 2)),
}

_SIGNED: table.SignedTable = {
    "POST v1/order/test": (None, trading.test, 1),
    "GET v2/account": ("account.status", partial(account.account, version=2), 5),
    "GET v3/account": ("v2/account.status", partial(account.account, version=3), 5),
    "GET v2/balance": ("account.balance", account.balance, 5),
    "GET v3/balance": ("v2/account.balance", account.balance, 5),
    "GET v2/positionRisk": ("account.position", partial(account.position_risk, version=2), 5),
    "GET v3/positionRisk": ("v2/account.position", partial(account.position_risk, version=3), 5),
    "GET v1/accountConfig": (None, account.config, 5),
    "GET v1/symbolConfig": (None, account.symbol_config, 5),
    "GET v1/leverageBracket": (None, account.brackets, 1),
    "GET v1/rateLimit/order": (None, account.order_limits, 1),
    "GET v1/multiAssetsMargin": (None, account.asset_mode, 30),
    "POST v1/multiAssetsMargin": (None, account.set_asset_mode, 1),
}


def install(exchange: FuturesExchange) -> None:
    table.install(exchange, table.PUBLIC | _PUBLIC, table.SIGNED | _SIGNED)
