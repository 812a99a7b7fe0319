"""The operations that have no typed method. ``untyped.txt`` gives each one line."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple, cast

import orjson

from binance_async.core.encoding import Indexed, Repeated, commas
from binance_async.core.endpoint import Cap, Effect, Endpoint, Params, Scope, Security, plain_json
from binance_async.core.errors import ConfigError


class Untyped(NamedTuple):
    endpoint: Endpoint[Any]
    #: The style of each list parameter that is not sent as JSON.
    lists: Mapping[str, str]

    def with_lists_styled(self, params: Params) -> Params:
        styled = self.lists.keys() & params.keys()
        return params | {name: _styled(params[name], name, self.lists[name]) for name in styled}


@cache
def table() -> dict[str, Untyped]:
    """By route, such as ``"GET /path"``."""
    lines = files(__package__).joinpath("untyped.txt").read_text(encoding="utf-8").splitlines()
    rows = (_read(line) for line in lines if line and not line.startswith("#"))
    return {row.endpoint.name: row for row in rows}


def _read(line: str) -> Untyped:
    method, path, security, weight, scope, effect, *extras = line.split()
    caps = (extra.removesuffix("s").split("/") for extra in extras if "/" in extra)
    endpoint = Endpoint(
        method,
        path,
        returns=plain_json,
        security=Security(security),
        weight=int(weight),
        scope=cast(Scope, scope),
        effect=Effect[effect],
        caps=tuple(Cap(int(requests), int(seconds), "account") for requests, seconds in caps),
    )
    return Untyped(endpoint, dict(extra.split("=") for extra in extras if "=" in extra))


def _styled(value: Any, name: str, style: str) -> Any:
    if isinstance(value, str) and value.startswith("["):  # The command line gives lists as JSON.
        with suppress(orjson.JSONDecodeError):
            value = orjson.loads(value)
    if not isinstance(value, list):
        return value
    if style == "comma":
        return commas(value)
    if not value or (style == "indexed" and not all(type(item) is dict and item for item in value)):
        raise ConfigError(
            f"{name} must list one or more {'dicts' if style == 'indexed' else 'items'}"
        )
    return Indexed(value) if style == "indexed" else Repeated(value)
