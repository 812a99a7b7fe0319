"""How to find the writes that only ``client.request`` sends."""

from binance_async.orders.recovery.base import UNFINDABLE, Recovery
from binance_async.orders.recovery.lookup import Lookup
from binance_async.orders.recovery.placements import Placement

_STOCK_ORDER = "GET /sapi/v1/equity/order/detail"
_SUBSCRIPTIONS = "GET /sapi/v1/onchain-yields/locked/history/subscriptionRecord"

# Binance does not say how soon either read shows a write, so neither can rule one out.
_KINDS = {
    "POST /sapi/v1/equity/order/place": Placement(
        Lookup(
            _STOCK_ORDER,
            _STOCK_ORDER,
            scope=(),
            by_client_id="clientOrderId",
            keyword="clientOrderId",
            complete=False,
            created="createdAt",
        ),
        "clientOrderId",
        id_length=32,
    ),
    "POST /sapi/v1/onchain-yields/locked/subscribe": Placement(
        Lookup(
            _SUBSCRIPTIONS,
            _SUBSCRIPTIONS,
            scope=(),
            by_client_id="clientId",
            keyword="clientId",
            rows="rows",
            complete=False,
            id="purchaseId",
            client_id="clientId",
        ),
        "clientId",
        failed=("FAILED",),
    ),
}


def kind_at(route: str) -> Recovery:
    return _KINDS.get(route, UNFINDABLE)
