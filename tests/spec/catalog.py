"""The operations of the reference catalogs, each beside the record and method that declare it."""

import re
from dataclasses import dataclass
from functools import reduce

import pytest

from binance_async.core.endpoint import Endpoint
from binance_async.core.operations import registry, untyped
from binance_async.core.products import NAMESPACES, product
from tests.support.shared import load

#: A product's catalogs are named after it, except for these.
CATALOGS = {
    "portfolio": ("portfolio", "portfolio_pro"),
    "subaccounts": ("subaccount",),
    "wallet": ("wallet", "fiat", "pay", "c2c", "rebate"),
}
SPAN = {"beginTime": "start_time", "startTimestamp": "start_time", "endTimestamp": "end_time"}
#: Options have their own words for the lists of a batch.
BATCH = {
    "orders": "batch_orders",
    "orderIds": "order_id_list",
    "clientOrderIds": "client_order_id_list",
}


def snake_case(name):
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def declared(namespace):
    """A product's operations, by the way to each from the product. Shorthands are left out."""
    operations = registry.operations(namespace).items()
    return {name.partition(".")[2]: each for name, each in operations if not each.fixed}


@dataclass
class Operation:
    product: str
    transport: str
    #: ``"GET /path"``, or the method of the WebSocket API.
    key: str
    spec: dict
    samples: list
    #: The method's name, and its record; ``None`` if the package lacks the operation.
    name: str | None
    record: Endpoint | None

    @property
    def function(self):
        public = self.name and not self.name.startswith("_")
        return registry.named(f"{self.product}.{self.name}").method if public else None

    @property
    def params(self):
        # The receive window is an option of the client.
        return [param for param in self.spec["params"] if param["name"] != "recvWindow"]

    def method_of(self, client):
        view = getattr(client, self.product)
        if product(self.product).ws_path:
            view = getattr(view, self.transport)
        return reduce(getattr, self.name.split("."), view)

    def keyword(self, name):
        """Binance's name in snake case, except that the order's own id has one name throughout."""
        if name in SPAN:
            return SPAN[name]
        if self.name.endswith("batch_orders") and name in BATCH:
            return BATCH[name]
        places = self.record.method == "POST"
        if name in (
            "origClientOrderId",
            "listClientOrderId",
            "clientAlgoId",
            "newClientStrategyId",
        ):
            return "client_order_id"
        if name == "newClientOrderId" and places:
            return "client_order_id"
        return snake_case(name.replace("origClient", "client").replace("OrigClient", "Client"))


def _read(namespace, catalog):
    transport = "rest" if catalog.endswith("_rest") else "ws"
    samples = load(f"spec/examples/{catalog}.json")
    if catalog == "coinm_rest":  # Its algo calls have no samples, and are said to be USD-M's.
        theirs = load("spec/examples/usdm_rest.json").items()
        algo = {key.replace("/fapi", "/dapi"): each for key, each in theirs if "lgo" in key}
        samples = algo | samples
    if catalog == "portfolio_rest":  # CM's algo calls are inferred from UM's.
        theirs = {key: each for key, each in samples.items() if "/um/algo/" in key}
        samples |= {key.replace("/um/", "/cm/"): each for key, each in theirs.items()}
    known = {
        each.endpoint.ws if transport == "ws" else each.endpoint.name: (name, each.endpoint)
        for name, each in declared(namespace).items()
    }
    for spec in load(f"spec/{catalog}.json")["operations"]:
        key = spec.get("ws_method") or f"{spec['method']} {spec['path']}"
        if "removed" not in spec and key not in untyped.table():  # Those are in test_untyped.py.
            name, record = known.get(key, (None, None))
            yield Operation(namespace, transport, key, spec, samples.get(key, []), name, record)


def _catalogs(namespace):
    yield from (f"{name}_rest" for name in CATALOGS.get(namespace, (namespace,)))
    if product(namespace).ws_path:
        yield f"{namespace}_ws_api"


OPERATIONS = [
    operation
    for namespace in NAMESPACES
    for catalog in _catalogs(namespace)
    for operation in _read(namespace, catalog)
]


def for_each(wanted=lambda operation: True):
    chosen = [operation for operation in OPERATIONS if wanted(operation)]
    return pytest.mark.parametrize("op", chosen, ids=lambda op: f"{op.product} {op.key}")
