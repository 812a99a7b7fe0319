"""Endpoint records for ``client.request`` and ``client.ws_request``."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any
from urllib.parse import quote

import orjson

from binance_async.core.encoding import encode_untyped
from binance_async.core.endpoint import (
    API_KEY,
    PUBLIC,
    READ,
    SIGNED,
    WRITE,
    Endpoint,
    Params,
    plain_json,
)
from binance_async.core.errors import ConfigError
from binance_async.core.operations import registry
from binance_async.core.products import product_at, products
from binance_async.core.venue import Venue

if TYPE_CHECKING:
    from binance_async.core.operations.untyped import Untyped

METHODS = ("GET", "POST", "PUT", "DELETE", "PATCH")


def product_of(path: str, venue: Venue) -> str:
    if not isinstance(path, str) or not re.fullmatch(r"/[^?#\s]*", path):
        raise ConfigError("path must start with / and hold no query: pass parameters in params")
    return product_at(path, venue.name).name


def check_ws_product(name: str) -> None:
    names = [record.name for record in products() if record.ws_path]
    if name not in names:
        raise ConfigError(f"only {', '.join(names[:-1])} and {names[-1]} have a WebSocket API")


def rest_request(
    method: str, path: str, params: Any, body: Any, venue: Venue
) -> tuple[str, Endpoint[Any], Params, Params]:
    """The product and the endpoint of a request, and its query and form."""
    product = product_of(path, venue)
    query, form = encode_untyped(params), encode_untyped(body)
    endpoint = rest_endpoint(method, path, product)
    if form and endpoint.method == "GET":
        raise ConfigError("a GET takes no body: pass its parameters in params")
    if listed := _listed(endpoint.name, product):
        query, form = listed.with_lists_styled(query), listed.with_lists_styled(form)
    return product, endpoint, query, form


def _listed(route: str, product: str) -> "Untyped | None":
    """The line of an operation that has no typed method. A venue may use its path otherwise."""
    from binance_async.core.operations.untyped import table

    row = table().get(route)
    return row if row and product_at(row.endpoint.path).name == product else None


def rest_endpoint(method: str, path: str, product: str) -> Endpoint[Any]:
    method = str(method).upper()
    if method not in METHODS:
        raise ConfigError(f"method must be one of {', '.join(METHODS)}")
    route = f"{method} {path}"
    if known := _listed(route, product) or registry.find(product, route):
        return known.endpoint
    effect = READ if method == "GET" else WRITE
    return Endpoint(method, quote(path, safe="/%:@,;=+"), effect=effect, returns=plain_json)


def ws_endpoint(method: str, product: str) -> Endpoint[Any]:
    if not isinstance(method, str) or not method:
        raise ConfigError("method must be a name such as 'order.place'")
    if (known := registry.find(product, method)) and known.endpoint.ws == method:
        return known.endpoint
    # Nothing says that an unknown method is safe to repeat.
    return Endpoint("", "", ws=method, effect=WRITE, returns=plain_json)


def untyped(
    endpoint: Endpoint[Any], params: Params, signed: bool | None, weight: int | None, send_key: bool
) -> Endpoint[Any]:
    """``endpoint`` as the caller wants it: plain JSON back, and no lookup unless asked for."""
    if weight is not None and (type(weight) is not int or weight < 0):
        raise ConfigError("weight must be a whole number, 0 or more")
    if "signature" in params:
        raise ConfigError("leave signature out of the parameters: signed=True adds it")
    security = endpoint.security
    if signed:
        security = SIGNED
    elif security is PUBLIC or (security is SIGNED and signed is not None):
        security = API_KEY if send_key else PUBLIC
    return replace(
        endpoint,
        returns=plain_json,
        raw=True,
        security=security,
        weight=_weigh(endpoint, params) if weight is None else weight,
    )


def _weigh(endpoint: Endpoint[Any], params: Params) -> int:
    """Weight rules expect numbers and lists, which a caller may have written as text."""
    parsed = dict(params)
    for name, value in params.items():
        if isinstance(value, str):
            with suppress(orjson.JSONDecodeError):
                parsed[name] = orjson.loads(value)
    return endpoint.weigh(parsed)
