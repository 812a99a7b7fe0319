"""What ``@operation`` refuses, and what the registry finds."""

import inspect
import subprocess
import sys
from decimal import Decimal

import pytest

from binance_async import ConfigError
from binance_async.core.endpoint import WRITE, Endpoint, nothing
from binance_async.core.operations import operation, registry
from binance_async.core.products import NAMESPACES


async def withdraw(self, *, coin: str) -> None:
    """Has only a docstring, as it should."""


async def positional(self, coin: str) -> None: ...


async def open_ended(self, **params: str) -> None: ...


async def with_body(self, *, coin: str) -> None:
    print(coin)


@pytest.mark.parametrize(
    ("declare", "function", "complaint"),
    [
        *((operation(f"{verb} /x"), withdraw, "its effect") for verb in ("POST", "PUT", "DELETE")),
        (operation(ws="order.place"), withdraw, "its effect"),
        (operation(effect=WRITE), withdraw, "needs a route"),
        (operation("GET /x", wire={"cion": "coin"}), withdraw, "no parameter cion"),
        (operation("GET /x"), positional, "keyword-only"),
        (operation("GET /x"), open_ended, "kwargs"),
        (operation("GET /x"), with_body, "no body"),
    ],
)
def test_a_bad_declaration_is_refused_where_it_stands(declare, function, complaint):
    with pytest.raises(TypeError, match=complaint):
        declare(function)


def test_a_bare_endpoint_cannot_be_taken_for_a_read_either():
    with pytest.raises(TypeError, match="its effect"):
        Endpoint("POST", "/x", returns=nothing)


@pytest.mark.parametrize("product", NAMESPACES)
def test_every_operation_is_found_by_its_name_route_and_websocket_method(product):
    for name, each in registry.operations(product).items():
        endpoint = each.endpoint
        assert registry.named(endpoint.operation) is each, name
        assert inspect.iscoroutinefunction(each.method), name
        if endpoint.path and not each.fixed:
            assert registry.by_route(endpoint.name) is each, name
        if endpoint.ws:
            assert registry.find(NAMESPACES[product], endpoint.ws) is each, name
    assert registry.named(f"{product}.nothing") is registry.named("nothing.depth") is None


async def test_a_method_behaves_alike_on_its_first_call_and_its_second(client):
    held = client.spot.my_filters
    for _ in range(2):
        with pytest.raises(TypeError, match=r"my_filters.* missing .* 'symbol'"):
            held()
        with pytest.raises(ConfigError, match="symbol cannot be sent"):
            await held(symbol=object())


def test_parameters_can_be_encoded_in_parts():
    place = registry.named("spot.place_order")
    fixed = place.encode(symbol="BTCUSDT", client_order_id="a")
    varying = place.encoder(["price", "quantity"])(price=Decimal("1E-7"))
    assert fixed | varying == {"symbol": "BTCUSDT", "newClientOrderId": "a", "price": "0.0000001"}


def test_a_product_loads_when_it_is_asked_for_and_no_other_does():
    program = (
        "import sys; from binance_async.core.operations import registry;"
        "loaded = lambda: [n for n in registry.NAMESPACES if f'binance_async.{n}' in sys.modules];"
        "print(loaded(), registry.by_route('GET /api/v3/order').name, loaded())"
    )
    said = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert said.strip() == "[] spot.get_order ['spot']"
