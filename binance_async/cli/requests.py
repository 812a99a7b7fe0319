"""What ``call`` is about to send: a typed method, or an HTTP method and a path."""

import argparse
from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from functools import partial, reduce
from typing import Any, get_args, get_type_hints

from binance_async.cli.catalog import Operation
from binance_async.cli.parsing import split_pairs
from binance_async.client import Client
from binance_async.core.endpoint import READ, Endpoint, Params
from binance_async.core.errors import ConfigError
from binance_async.core.model import Model
from binance_async.session import raw, verdict

# For a reply that has no model to say which of its keys are secret.
_USUAL_SECRETS = frozenset({"listenKey", "secretKey"})


@dataclass(frozen=True)
class Request:
    name: str
    endpoint: Endpoint[Any]
    params: Params
    send: Callable[[], Coroutine[Any, Any, Any]]
    client_order_id: str | None
    #: The type of the typed method's result, if there is one.
    returns: Any

    @property
    def is_write(self) -> bool:
        return self.endpoint.effect != READ

    @property
    def returns_secret(self) -> bool:
        return bool(getattr(self.returns, "_secret", None))

    @property
    def secret_keys(self) -> frozenset[str]:
        return _USUAL_SECRETS | _secret_keys(self.returns, set())


def _secret_keys(kind: Any, seen: set[Any]) -> set[str]:
    """Binance's names for the secrets in a type, at any depth."""
    keys, parts = set[str](), get_args(kind)
    if isinstance(kind, type) and issubclass(kind, Model) and kind not in seen:
        seen.add(kind)
        keys = {str(key) for name in kind._secret for key in kind._keys[name]}
        parts = tuple(get_type_hints(kind).values())
    return keys.union(*(_secret_keys(part, seen) for part in parts))


def typed_request(
    args: argparse.Namespace, client: Client, operation: Operation, arguments: dict[str, Any]
) -> Request:
    if args.signed or args.weight is not None:
        raise ConfigError(f"--signed and --weight are for paths: {operation.name} knows its own")
    endpoint, params = operation.request(arguments)
    api: Any = reduce(getattr, operation.product.split("."), client)
    if via := args.transport:
        if not (endpoint.ws if via == "ws" else endpoint.path):
            raise ConfigError(f"{operation.name} does not exist on --transport {via}")
        api = getattr(api, via, api)
    send = partial(getattr(api, operation.method), **arguments)
    client_order_id = arguments.get("client_order_id")
    return Request(operation.name, endpoint, params, send, client_order_id, operation.returns)


def is_raw(args: argparse.Namespace) -> bool:
    """Whether the words begin like ``GET /path``, or like a path that lacks its method."""
    first = args.operation or ""
    return first.startswith("/") or first.partition(" ")[0].upper() in raw.METHODS


def raw_request(args: argparse.Namespace, client: Client) -> Request:
    typed: list[str] = args.operation.split(maxsplit=1) + args.pairs
    method, *words = typed
    if method.startswith("/") or not words:
        raise ConfigError("give an HTTP method and then a path, as in: call GET /api/v3/time")
    if args.transport == "ws" or args.describe:
        raise ConfigError("a path takes neither --transport ws nor --describe: try --dry-run")
    path, given = words[0], split_pairs(words[1:])
    _, endpoint, params, _ = raw.rest_request(method, path, given, None, client.venue)
    signed = args.signed or None
    raw.untyped(endpoint, params, signed, args.weight, False)  # Refuses bad input before we ask.
    send = partial(client.request, method, path, given, signed=signed, weight=args.weight)
    client_order_id = verdict.client_id(params)
    return Request(endpoint.name, endpoint, params, send, client_order_id, endpoint.returns)
