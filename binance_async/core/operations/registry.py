"""Every operation, by its name, its route or its WebSocket method. Products load when asked for."""

from collections.abc import Callable, Coroutine
from importlib import import_module
from typing import Any, TypeVar, cast

from binance_async.core.endpoint import Endpoint
from binance_async.core.operations.bound import Operation, Prefix
from binance_async.core.products import NAMESPACES, namespaces_of, product, product_at

T = TypeVar("T")

#: By the attribute of the client, and then by the whole name.
_by_name: dict[str, dict[str, Operation]] = {}
#: By the product's record, and the route or the WebSocket method.
_by_address: dict[tuple[str, str], Operation] = {}


def register(owner: type, name: str, prefix: str, record_name: str) -> None:
    """Give ``owner`` a method for each declaration that it has or inherits, as ``name.method``."""
    namespace = name.partition(".")[0]
    record, paths = product(record_name or namespace), Prefix(prefix)
    for key, member in _members(owner).items():
        if declaration := getattr(member, "declaration", None):
            operation = Operation(f"{name}.{key}", declaration, paths, record)
            setattr(owner, key, operation.method)
            _by_name.setdefault(namespace, {})[operation.name] = operation
            endpoint = operation.endpoint
            for address in () if operation.fixed else {endpoint.name, endpoint.ws or endpoint.name}:
                _by_address.setdefault((record.name, address), operation)


def check_registered(owner: type) -> None:
    """Refuse a declaration that is added to a product's class afterwards: it would send nothing."""
    declared = {key: m for key, m in _members(owner).items() if hasattr(m, "declaration")}
    late = [key for key, member in declared.items() if not hasattr(member, "operation")]
    if late and len(late) < len(declared):
        raise TypeError(f"{owner.__name__}.{late[0]} must be in the class that names its product")


def _members(owner: type) -> dict[str, Any]:
    return {key: value for base in owner.__mro__[::-1] for key, value in vars(base).items()}


def operations(namespace: str) -> dict[str, Operation]:
    """The operations under one attribute of the client, by name. Private methods are included."""
    if namespace not in NAMESPACES:
        return {}
    import_module(f"binance_async.{namespace}")
    return _by_name[namespace]


def named(name: str) -> Operation | None:
    """The operation of a name such as ``"spot.place_order"``."""
    return operations(name.partition(".")[0]).get(name)


def find(record: str, address: str) -> Operation | None:
    """A product's operation at ``"GET /path"``, or at a method of its WebSocket API."""
    for namespace in namespaces_of(record):
        if (record, address) not in _by_address:
            operations(namespace)
    return _by_address.get((record, address))


def by_route(route: str) -> Operation | None:
    """The operation at ``"GET /path"``, whichever product has it."""
    return find(product_at(route.partition(" ")[2]).name, route)


def endpoint_of(method: Callable[..., Coroutine[Any, Any, T]]) -> Endpoint[T]:
    """The endpoint behind a product's method, such as ``SpotApi.depth`` or ``self.depth``."""
    return cast(Endpoint[T], cast(Any, method).operation.endpoint)
