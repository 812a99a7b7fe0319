"""Orders that many tests place."""

RESTING = {
    "symbol": "BTCUSDT",
    "side": "BUY",
    "type": "LIMIT",
    "time_in_force": "GTC",
    "quantity": "0.001",
    "price": "40000",
}
MARKET = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET", "quantity": "0.001"}


async def place_prepared(api, **order):
    late = {name: order.pop(name) for name in {"price", "quantity", "client_order_id"} & {*order}}
    return await api.prepare_order(**order).submit(**late)


def sent(sandbox, *names):
    """The requests of those names that reached the sandbox."""
    return [request for request in sandbox.requests if request.name in names]


def placements(sandbox):
    return sent(sandbox, "order.place", "POST /api/v3/order")
