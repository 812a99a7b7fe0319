"""What ``@operation`` refuses, and what the registry finds."""

import inspect
import subprocess
import sys
from decimal import Decimal

import pytest

from binance_async import ConfigError
from binance_async.core.endpoint import READ, WRITE, Endpoint, nothing
from binance_async.core.operations import endpoint_of, operation, registry, variant
from binance_async.core.products import NAMESPACES
from binance_async.futures.api import FuturesApi
from binance_async.spot import Spot
from binance_async.usdm import Usdm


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


def test_a_declaration_that_no_product_would_bind_is_refused():
    with pytest.raises(TypeError, match="names its product"):

        class Later(Spot):
            @operation("GET /api/v3/new")
            async def new(self) -> None: ...


def test_a_variant_has_its_own_prefix_and_facts_and_leaves_the_original_alone(monkeypatch):
    monkeypatch.setattr(registry, "_by_name", {})
    monkeypatch.setattr(registry, "_by_address", {})

    class Other(FuturesApi, product="usdm.other", prefix="/fapi/v9"):
        depth = variant(FuturesApi.depth, ws=None, weight=7, doc="Weight 7.")

    depth, original = endpoint_of(Other.depth), endpoint_of(Usdm.depth)
    assert (depth.name, depth.ws, depth.weight) == ("GET /fapi/v9/depth", None, 7)
    assert (depth.operation, Other.depth.__doc__) == ("usdm.other.depth", "Weight 7.")
    assert (original.name, original.ws) == ("GET /fapi/v1/depth", "depth")
    assert inspect.signature(Other.depth) == inspect.signature(Usdm.depth)
    routes = set(routes_in(endpoint_of(Other.cancel_order).recovery))
    assert routes == {"GET /fapi/v9/order", "GET /fapi/v9/allOrders"}


def routes_in(value):
    if isinstance(value, str) and value.startswith("GET "):
        yield value
    elif type(value).__module__.startswith("binance_async.orders"):
        for name in dir(value):
            if not name.startswith("__") and name != "item":  # Most are their own item.
                yield from routes_in(getattr(value, name, None))


@pytest.mark.parametrize("product", NAMESPACES)
def test_every_lookup_is_a_read_of_the_writes_own_product(product):
    for name, each in registry.operations(product).items():
        for route in routes_in(each.endpoint.recovery):
            lookup = registry.find(each.product.name, route)
            assert lookup is not None, f"{name} is looked up at {route}, which nothing declares"
            assert lookup.endpoint.effect is READ, name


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
            assert registry.find(each.product.name, endpoint.name) is each, name
            assert registry.by_route(endpoint.name).endpoint.name == endpoint.name, name
        if endpoint.ws:
            assert registry.find(each.product.name, endpoint.ws) is each, name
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
