"""Every product that takes orders, as one row. Each test of this package runs on each row."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain
from operator import attrgetter
from types import SimpleNamespace

from binance_async.sandbox.funds.algo import Schedules
from tests.support.orders import RESTING


@dataclass(frozen=True)
class Row:
    #: The way to its methods from the client, such as "usdm" or "portfolio.um".
    name: str
    #: The route that places an order. As ``on=`` of a fault, it names both transports.
    route: str
    #: The keywords of an order that rests on the book. It may be placed many times over.
    order: dict
    #: The sandbox's record of the orders that arrived, each with ``.status``.
    ledger: Callable
    #: Makes the oldest resting order fill. Left out, the product has no live account.
    fill: Callable | None = None
    #: The field of ``Limits`` that caps its orders, which has a ``_window`` beside it.
    order_limit: str | None = "orders"
    #: The fleet's test takes real time, so a row that adds no budget stays out of it.
    in_fleet: bool = True
    #: Keywords that choose the account, in every call.
    scope: dict = field(default_factory=dict)
    #: The keywords of ``live_account``.
    live: dict = field(default_factory=dict)
    #: Gives the sandbox what the product needs before it can trade.
    prepare: Callable = lambda sandbox: None
    #: The names of its methods, where they are not the usual ones.
    place: str = "place_order"
    cancel: str = "cancel_order"
    #: The keywords that name an order in a cancel, given the reply that placed it.
    named: Callable = lambda order: {
        "symbol": order.symbol,
        "client_order_id": order.client_order_id,
    }
    #: Orders go by ``prepare_order`` and ``submit``.
    prepared: bool = False
    #: Whether its lookups can show that an order was never placed.
    proves_absence: bool = True
    #: Tells apart rows of one product.
    label: str = ""

    def api(self, client):
        return attrgetter(self.name)(client)


def needs(fields):
    """Leave out of a test the rows that lack one of these fields, as ``NEEDS`` does of a module."""
    return lambda test: setattr(test, "needs", fields) or test


def _schedules(sandbox):
    """TWAP and VP orders have no order id, and spell their status otherwise."""
    rows = chain(*sandbox._platform.part(Schedules)._orders.values())
    return [
        SimpleNamespace(
            order_id=None,
            client_order_id=row["clientAlgoId"],
            status=row["algoStatus"].replace("CANCELLED", "CANCELED"),
        )
        for row in rows
    ]


def _spot_falls(sandbox):
    sandbox.set_price("BTCUSDT", 39_000)


_USDM = {
    "route": "POST /fapi/v1/order",
    "order": RESTING | {"quantity": "0.01"},
    "ledger": attrgetter("usdm.orders"),
    "order_limit": "usdm_orders",
}
_COINM = _USDM | {
    "route": "POST /dapi/v1/order",
    "order": RESTING | {"symbol": "BTCUSD_PERP", "quantity": 1},
    "ledger": attrgetter("coinm.orders"),
}
_MARGIN = {
    "route": "POST /sapi/v1/margin/order",
    "order": RESTING,
    "ledger": attrgetter("margin.orders"),
    "fill": _spot_falls,
    "order_limit": "margin_orders",
}
_CALL = "BTC-351228-50000-C"
_OPTIONS = {
    "route": "POST /eapi/v1/order",
    "order": RESTING | {"symbol": _CALL, "price": 4000, "quantity": "0.01"},
    "ledger": attrgetter("options.orders"),
    "order_limit": "options_orders",
}
_PORTFOLIO = {"order_limit": "portfolio_orders"}
_PREPARED = {"prepared": True, "in_fleet": False, "label": "prepared"}
_TWAP = {
    "order": {"symbol": "BTCUSDT", "side": "BUY", "quantity": "1", "duration": 600},
    "ledger": _schedules,
    "order_limit": None,
    "place": "place_twap_order",
    "named": lambda order: {"client_order_id": order.client_order_id},
    "proves_absence": False,
}

ROWS = [
    Row("spot", "POST /api/v3/order", RESTING, attrgetter("orders"), _spot_falls),
    Row("margin", **_MARGIN),
    Row(
        "margin",
        **_MARGIN,
        scope={"is_isolated": True},
        live={"symbol": "BTCUSDT"},
        prepare=lambda sandbox: sandbox.margin.set_balance("USDT", 10_000, symbol="BTCUSDT"),
        in_fleet=False,
        label="isolated",
    ),
    Row("usdm", **_USDM, fill=lambda sandbox: sandbox.usdm.set_price("BTCUSDT", 39_000)),
    Row("coinm", **_COINM, fill=lambda sandbox: sandbox.coinm.set_price("BTCUSD_PERP", 39_000)),
    Row("options", **_OPTIONS, fill=lambda sandbox: sandbox.options.set_price(_CALL, 3900)),
    Row("algo.spot", "POST /sapi/v1/algo/spot/newOrderTwap", **_TWAP),
    Row("algo.usdm", "POST /sapi/v1/algo/futures/newOrderTwap", **_TWAP),
    Row(
        "portfolio.um",
        **_USDM | _PORTFOLIO | {"route": "POST /papi/v1/um/order"},
        fill=lambda sandbox: sandbox.usdm.set_price("BTCUSDT", 39_000),
    ),
    Row(
        "portfolio.cm",
        **_COINM | _PORTFOLIO | {"route": "POST /papi/v1/cm/order"},
        fill=lambda sandbox: sandbox.coinm.set_price("BTCUSD_PERP", 39_000),
        in_fleet=False,
    ),
    Row(
        "portfolio.margin",
        **_MARGIN | _PORTFOLIO | {"route": "POST /papi/v1/margin/order"},
        in_fleet=False,
    ),
    # Each transport alone.
    Row("spot.rest", "POST /api/v3/order", RESTING, attrgetter("orders"), in_fleet=False),
    Row("usdm.rest", **_USDM, in_fleet=False),
    Row("usdm.ws", **_USDM | {"order_limit": None}),
    Row("coinm.rest", **_COINM, in_fleet=False),
    # Prepared orders.
    Row("spot", "POST /api/v3/order", RESTING, attrgetter("orders"), **_PREPARED),
    Row("usdm", **_USDM, **_PREPARED),
    Row("coinm", **_COINM, **_PREPARED),
    Row("options", **_OPTIONS, **_PREPARED),
]
