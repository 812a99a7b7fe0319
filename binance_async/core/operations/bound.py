"""A declaration as one product has it: its name, its endpoint and its method."""

from collections.abc import Callable, Iterable
from dataclasses import fields, is_dataclass, replace
from functools import cached_property, update_wrapper
from inspect import get_annotations
from types import FunctionType, UnionType
from typing import Any, get_args

from binance_async.core.endpoint import Endpoint, Params
from binance_async.core.errors import NotFound
from binance_async.core.operations.declaration import Declaration
from binance_async.core.operations.encoder import Parameter, compile_function, parameters_of
from binance_async.core.operations.layouts import VARYING, Layouts
from binance_async.core.products.record import Product

_PREFIX = "{prefix}"


class Prefix:
    """Puts one product's path prefix into routes, those inside a ``recovery`` included."""

    def __init__(self, text: str) -> None:
        self._text = text
        # What two declarations share, such as a lookup, they still share afterwards.
        self._copies: dict[int, Any] = {}

    def fill(self, value: Any) -> Any:
        if isinstance(value, str) and _PREFIX in value:
            if not self._text:
                raise TypeError(f"{value} is in a class that states no prefix")
            return value.replace(_PREFIX, self._text)
        if not self._text or not is_dataclass(value) or isinstance(value, type):
            return value
        if id(value) not in self._copies:
            parts = {f.name: self.fill(getattr(value, f.name)) for f in fields(value) if f.init}
            self._copies[id(value)] = replace(value, **parts)
        return self._copies[id(value)]


class Operation:
    """One typed method of one product."""

    def __init__(
        self, name: str, declaration: Declaration, prefix: Prefix, product: Product
    ) -> None:
        #: As a user reaches it from the client, such as ``"spot.place_order"``.
        self.name = name
        self.declaration = declaration
        self.product = product
        facts: dict[str, Any] = dict(declaration.facts)
        self._wire = facts.pop("wire", {})
        #: Set on a shorthand for another operation, such as ``borrow`` for ``borrow_repay``.
        self.fixed: Params = facts.pop("fixed", {})
        self._check = facts.pop("check", None)
        self._pick = facts.pop("pick", None)
        if "returns" not in facts:
            returns = get_annotations(declaration.function, eval_str=True)["return"]
            if type(returns) is UnionType:
                returns, self._pick = get_args(returns)[1], self._pick or _one_or_all
            facts["returns"] = returns
        facts["recovery"] = prefix.fill(facts.get("recovery"))
        facts["ws"] = facts.get("ws") if product.ws_path else None
        verb, _, path = prefix.fill(declaration.route).partition(" ")
        self.endpoint: Endpoint[Any] = Endpoint(verb, path, operation=name, **facts)
        self.method = self._uncompiled_method()

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        return parameters_of(self.declaration.function, self._wire)

    @cached_property
    def required(self) -> list[Parameter]:
        optional = self.declaration.function.__kwdefaults__ or {}
        return [each for keyword, each in self.parameters.items() if keyword not in optional]

    @cached_property
    def _encode(self) -> Callable[..., Params]:
        encode = self.encoder(self.parameters)
        encode.__qualname__ = self.name  # For the error that an unknown keyword gets.
        return encode

    def encoder(self, keywords: Iterable[str]) -> Callable[..., Params]:
        """Compile a function that encodes these keywords, all optional, and checks nothing more."""
        chosen = [self.parameters[keyword] for keyword in keywords]
        encode: Callable[..., Params] = compile_function(
            "def encode(", chosen, ["return _wire"], {}
        )
        return encode

    def encode(self, **arguments: Any) -> Params:
        """What the method would send for these arguments, before ids and the timestamp."""
        params = self._encode(**arguments) | self.fixed
        if self._check:
            self._check(params)
        return params

    def result(self, reply: Any, params: Params) -> Any:
        """What the method returns for the JSON of a reply."""
        parsed = self.endpoint.parse(reply)
        return self._pick(parsed, params) if self._pick else parsed

    def _uncompiled_method(self) -> FunctionType:
        """A coroutine function with the declared signature, whose first call gives it its code."""
        declared = self.declaration.function
        own = declared.__code__
        code = _first_call.__code__.replace(
            co_name=own.co_name,
            co_argcount=1,
            co_kwonlyargcount=own.co_kwonlyargcount,
            co_nlocals=own.co_nlocals,
            co_varnames=own.co_varnames,
        )
        method = FunctionType(code, {"_compile": self._compile})
        update_wrapper(method, declared)
        method.__kwdefaults__ = declared.__kwdefaults__
        vars(method)["operation"] = self
        return method

    def _compile(self) -> FunctionType:
        layouts, layout = None, "None"
        if self.endpoint.ws == "order.place":
            lasting = [k for k, each in self.parameters.items() if each.wire_name not in VARYING]
            layouts, layout = Layouts(lasting, self._encode), "_layout"
        send = f"await self._plans.call(_endpoint, _wire, {layout})"
        tail = [
            *(["_wire |= _fixed"] if self.fixed else []),
            *(["_check(_wire)"] if self._check else []),
            f"return _pick({send}, _wire)" if self._pick else f"return {send}",
        ]
        namespace = self.method.__globals__
        namespace.update(
            _endpoint=self.endpoint, _fixed=self.fixed, _check=self._check, _pick=self._pick
        )
        head = f"async def {self.method.__name__}(self, "
        # Replacing the code, not the function, also serves whoever holds the method already.
        self.method.__code__ = compile_function(
            head, self.parameters.values(), tail, namespace, layouts
        ).__code__
        return self.method


async def _first_call() -> Any:
    """The code of every method until it is called. It runs with that method's arguments."""
    return await _compile()(**locals())  # type: ignore[name-defined]  # noqa: F821


def _one_or_all(rows: list[Any], params: Params) -> Any:
    if "symbol" not in params:
        return rows
    if not rows:
        raise NotFound(f"the exchange has no data for {params['symbol']}")
    return rows[0]
