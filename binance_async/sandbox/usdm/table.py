"""Every futures operation: its route, its WebSocket method, its handler and its weight."""

from collections.abc import Callable
from functools import partial

from ..accounts import Feed
from ..clock import Clock
from ..meters import Charge, Limits, Meter, Rule, Window, order_rule, weight_rule
from ..operations import Call, Operation
from ..wire import Params
from . import account, queries, trading
from . import market_data as data
from .exchange import Exchange
from .trading import Handler

Weight = int | Callable[[Params], int]

_ON_BOTH_COUNTS = ("order.place", "order.modify", "order.cancel")


class FuturesMeter(Meter):
    """The usual budgets, and the one that the two funding endpoints share."""

    def __init__(self, clock: Clock, limits: Limits) -> None:
        orders = [
            order_rule(limits.usdm_orders, limits.usdm_orders_window),
            order_rule(limits.usdm_minute_orders, 60),
        ]
        super().__init__(clock, weight_rule(limits.usdm_weight, limits.usdm_weight_window), orders)
        self._funding = Window(Rule("RAW_REQUESTS", 500, 300))
        self.socket_weight = Window(self.weight.rule)

    def ip_charges(self, operation: Operation, weight: int, transport: str) -> list[Charge]:
        charges = super().ip_charges(operation, weight, transport)
        if self.socket_weight and transport == "rest" and operation.ws in _ON_BOTH_COUNTS:
            charges.append((self.socket_weight, weight))
        if operation.route and operation.route.startswith("GET /fapi/v1/funding"):
            charges.append((self._funding, 1))
        return charges


def _by_symbol(one: int, every: int) -> Weight:
    return lambda params: one if "symbol" in params else every


def _by_limit(*steps: tuple[int, int]) -> Weight:
    return lambda params: next(w for most, w in steps if params.limit(most=steps[-1][0]) <= most)


_PUBLIC: list[tuple[str, str | None, Callable[[Exchange, Params], object], Weight]] = [
    ("v1/ping", None, data.ping, 1),
    ("v1/time", None, data.server_time, 1),
    ("v1/exchangeInfo", None, data.exchange_info, 1),
    ("v1/depth", "depth", data.depth, _by_limit((50, 2), (100, 5), (500, 10), (1000, 20))),
    ("v1/trades", None, data.recent_trades, 5),
    ("v1/historicalTrades", None, data.historical_trades, 200),
    ("v1/aggTrades", None, data.agg_trades, 20),
    ("v1/klines", None, data.klines, _by_limit((99, 1), (499, 2), (1000, 5), (1500, 10))),
    ("v1/premiumIndex", None, data.premium_index, _by_symbol(1, 10)),
    ("v1/fundingRate", None, data.funding_rates, 0),
    ("v1/fundingInfo", None, data.funding_info, 0),
    ("v1/openInterest", None, data.open_interest, 1),
    ("v1/ticker/24hr", None, data.ticker_24hr, _by_symbol(1, 40)),
    ("v1/ticker/price", None, data.ticker_price, _by_symbol(1, 2)),
    ("v2/ticker/price", "ticker.price", data.ticker_price, _by_symbol(1, 2)),
    ("v1/ticker/bookTicker", "ticker.book", data.book_ticker, _by_symbol(2, 5)),
]

_SIGNED: list[tuple[str, str | None, Handler, Weight]] = [
    ("POST v1/order/test", None, trading.test, 1),
    ("DELETE v1/order", "order.cancel", trading.cancel, 1),
    ("DELETE v1/batchOrders", None, trading.cancel_batch, 1),
    ("DELETE v1/allOpenOrders", None, trading.cancel_all, 1),
    ("POST v1/countdownCancelAll", None, trading.countdown, 10),
    ("DELETE v1/algoOrder", "algoOrder.cancel", trading.cancel_algo, 1),
    ("DELETE v1/algoOpenOrders", None, trading.cancel_all_algos, 1),
    ("GET v1/order", "order.status", queries.get_order, 1),
    ("GET v1/openOrder", None, queries.open_order, 1),
    ("GET v1/openOrders", None, queries.open_orders, _by_symbol(1, 40)),
    ("GET v1/allOrders", None, queries.all_orders, 5),
    ("GET v1/orderAmendment", None, queries.amendments, 1),
    ("GET v1/algoOrder", None, queries.get_algo, 1),
    ("GET v1/openAlgoOrders", None, queries.open_algos, _by_symbol(1, 40)),
    ("GET v1/allAlgoOrders", None, queries.all_algos, 5),
    ("GET v1/userTrades", None, queries.my_trades, 5),
    ("GET v1/income", None, queries.income, 30),
    ("GET v2/account", "account.status", partial(account.account, version=2), 5),
    ("GET v3/account", "v2/account.status", partial(account.account, version=3), 5),
    ("GET v2/balance", "account.balance", account.balance, 5),
    ("GET v3/balance", "v2/account.balance", account.balance, 5),
    ("GET v2/positionRisk", "account.position", partial(account.position_risk, version=2), 5),
    ("GET v3/positionRisk", "v2/account.position", partial(account.position_risk, version=3), 5),
    ("GET v1/accountConfig", None, account.config, 5),
    ("GET v1/symbolConfig", None, account.symbol_config, 5),
    ("GET v1/leverageBracket", None, account.brackets, 1),
    ("GET v1/commissionRate", None, account.commission, 20),
    ("GET v1/rateLimit/order", None, account.order_limits, 1),
    ("POST v1/leverage", None, account.set_leverage, 1),
    ("POST v1/marginType", None, account.set_margin_type, 1),
    ("POST v1/positionMargin", None, account.move_margin, 1),
    ("GET v1/positionSide/dual", None, account.position_mode, 30),
    ("POST v1/positionSide/dual", None, account.set_position_mode, 1),
    ("GET v1/multiAssetsMargin", None, account.asset_mode, 30),
    ("POST v1/multiAssetsMargin", None, account.set_asset_mode, 1),
]


def operations(exchange: Exchange) -> list[Operation]:
    def public(
        path: str, ws: str | None, handler: Callable[[Exchange, Params], object], weight: Weight
    ) -> Operation:
        return Operation(
            f"GET /fapi/{path}",
            ws,
            lambda call: handler(exchange, call.params),
            "API_KEY" if handler is data.historical_trades else "NONE",
            weight,
            housekeeping=handler in (data.server_time, data.exchange_info),
        )

    def signed(
        route: str,
        ws: str | None,
        handler: Handler,
        weight: Weight,
        orders: int | dict[int, int] = 0,
    ) -> Operation:
        def serve(call: Call) -> object:
            return handler(exchange, exchange.holder(call.account), call.params)

        return Operation(route.replace(" ", " /fapi/"), ws, serve, "SIGNED", weight, orders=orders)

    def listen_key(verb: str, action: str, handler: Callable[[Feed], object]) -> Operation:
        return Operation(
            f"{verb} /fapi/v1/listenKey",
            f"userDataStream.{action}",
            lambda call: handler(exchange.holder(call.account).balances.feed),
            "API_KEY",
            housekeeping=True,
        )

    batch_cost = {exchange.limits.usdm_orders_window: 5, 60: 1}
    return [
        *(public(*row) for row in _PUBLIC),
        signed("POST v1/order", "order.place", trading.place, 0, 1),
        signed("PUT v1/order", "order.modify", trading.modify, 0, 1),
        signed("POST v1/algoOrder", "algoOrder.place", trading.place_algo, 0, 1),
        signed("POST v1/batchOrders", None, trading.batch(trading.place), 5, batch_cost),
        signed("PUT v1/batchOrders", None, trading.batch(trading.modify), 5, batch_cost),
        *(signed(*row) for row in _SIGNED),
        listen_key("POST", "start", exchange.listen_keys.start),
        listen_key("PUT", "ping", exchange.listen_keys.renew),
        listen_key("DELETE", "stop", exchange.listen_keys.stop),
    ]
