"""The sandbox's COIN-M against Binance's catalog: weights, order counts and fields."""

import asyncio
import json

import pytest

from tests.sandbox import test_usdm_margin_wallet_catalog as usdm
from tests.sandbox.conftest import start  # noqa: F401
from tests.sandbox.raw import missing_fields, order
from tests.support import shared

PERP = {"symbol": "BTCUSD_PERP"}
ORDER = order(quantity="1") | PERP
FIRST = {**PERP, "orderId": 1}
CHANGE = {**FIRST, "side": "BUY", "quantity": "2", "price": "41000"}
STOP = usdm.STOP | PERP | {"quantity": "1"}
PARAMS = usdm.PARAMS | {
    "POST order": ORDER,
    "PUT order": CHANGE,
    "POST batchOrders": {"batchOrders": json.dumps([ORDER])},
    "PUT batchOrders": {"batchOrders": json.dumps([CHANGE])},
    "POST algoOrder": STOP,
    "POST marginType": {"symbol": "BNBUSD_PERP", "marginType": "ISOLATED"},
    "POST positionMargin": {"symbol": "ETHUSD_PERP", "amount": "1", "type": 1},
}
# Only for features that these requests do not use.
UNUSED = {"activatePrice", "priceRate", "modifyId", "code", "msg"}
# Where a sample merges all filters into one, or the rows of both futures products.
MERGED = {
    "GET allOrders": {"goodTillDate", "cumQuote"},
    "GET exchangeInfo": {"limit", "maxQty", "minQty", "stepSize"}
    | {"multiplierDecimal", "multiplierDown", "multiplierUp"},
}


@pytest.fixture
def busy(start):  # noqa: F811
    async def busy():
        raw = await start()
        raw.sandbox.coinm.add_symbol("BNBUSD_PERP")
        raw.sandbox.coinm.pay_funding("BTCUSD_PERP")
        market = order(quantity="1", price=None)
        for route, params in (
            ("POST /dapi/v1/order", ORDER),
            ("PUT /dapi/v1/order", CHANGE | {"price": "42000"}),
            ("POST /dapi/v1/order", market | PERP),
            ("POST /dapi/v1/marginType", {"symbol": "ETHUSD_PERP", "marginType": "ISOLATED"}),
            ("POST /dapi/v1/order", market | {"symbol": "ETHUSD_PERP"}),
            ("POST /dapi/v1/algoOrder", STOP),
            ("POST /dapi/v1/listenKey", {}),
        ):
            assert (await usdm.call(raw, route, params)).status == 200, route
        await asyncio.sleep(121 - raw.sandbox.now() / 1000 % 60)
        return raw

    return busy


def params_of(operation):
    takes_symbol = any(param["name"] == "symbol" for param in operation["params"])
    params = PARAMS.get(usdm.short_name(operation), usdm.BTC if takes_symbol else {})
    return params | PERP if params.get("symbol") == "BTCUSDT" else params


async def test_each_operation_has_its_weight_and_fields_or_is_refused_by_name(busy):
    samples = shared.load("spec/examples/coinm_rest.json")
    raw, served, faults = await busy(), 0, {}
    for operation in shared.load("spec/coinm_rest.json")["operations"]:
        route, params = f"{operation['method']} {operation['path']}", params_of(operation)
        answer = await usdm.call(raw, route, params)
        if answer.status == 404:
            assert (answer.code, route in answer.body["msg"]) == (-1020, True)
            continue
        served += 1
        assert usdm.used_weight(operation, answer) == usdm.weigh(operation["weight"], params), route
        if refusal := usdm.REFUSED.get(usdm.short_name(operation)):
            assert answer.code == refusal
        else:
            assert answer.status == 200, (route, answer.body)
            cost = operation["order_count"]
            counted = int(answer.headers.get("X-MBX-ORDER-COUNT-10S", 0))
            assert counted == (cost if isinstance(cost, int) else cost["10S"]), route
            for sample in samples.get(route, ())[:1]:
                assert type(sample) is type(answer.body), route
                faults[route] = (
                    missing_fields(sample, answer.body)
                    - UNUSED
                    - MERGED.get(usdm.short_name(operation), set())
                )
        if operation["mutates"]:
            raw = await busy()
        else:
            await asyncio.sleep(60)

    assert {route: fields for route, fields in faults.items() if fields} == {}
    assert served == 49


async def test_each_websocket_method_is_served_at_its_weight(busy):
    twins = {op.get("ws_twin"): op for op in shared.load("spec/coinm_rest.json")["operations"]}
    for operation in shared.load("spec/coinm_ws_api.json")["operations"]:
        method = operation["ws_method"]
        socket = await (await busy()).acting_for(key="ed25519").socket("/ws-dapi/v1")

        params = params_of(twins[method]) if method in twins else {}
        reply = await socket.call(method, params, signed=operation["security"] != "NONE")

        assert reply["status"] == 200, (method, reply)
        assert reply["rateLimits"][-1]["count"] == 5 + operation["weight"], method
