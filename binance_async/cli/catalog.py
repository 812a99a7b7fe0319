"""The typed methods, found by name and read through their signatures."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import Any, Literal, get_type_hints

from binance_async.cli import output
from binance_async.cli.parsing import split_pairs
from binance_async.cli.values import convert, explain, nearest, suggest
from binance_async.core.endpoint import Endpoint, Params
from binance_async.core.errors import ConfigError
from binance_async.core.operations import registry
from binance_async.core.products import NAMESPACES

PRODUCTS = tuple(NAMESPACES)


@dataclass(frozen=True)
class Operation:
    #: Such as ``spot.depth``.
    name: str
    function: Callable[..., Any]

    @property
    def product(self) -> str:
        return self.name.rpartition(".")[0]

    @property
    def method(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def doc(self) -> str:
        return (inspect.getdoc(self.function) or "").replace("``", "`")

    @property
    def returns(self) -> Any:
        return get_type_hints(self.function)["return"]

    def parameters(self) -> dict[str, tuple[Any, bool]]:
        """The annotation of each, and whether it is required."""
        hints = get_type_hints(self.function)
        return {
            name: (hints[name], parameter.default is parameter.empty)
            for name, parameter in inspect.signature(self.function).parameters.items()
            if name != "self"
        }

    def read(self, words: list[str]) -> dict[str, Any]:
        """Turn ``name=value`` words into keyword arguments."""
        pairs, known = split_pairs(words), self.parameters()
        for name in pairs:
            if name not in known:
                hint = suggest(name, known) or f" It takes {', '.join(known) or 'none'}."
                raise ConfigError(f"{self.name} has no parameter {name}.{hint}")
        if missing := [name for name, (_, needed) in known.items() if needed and name not in pairs]:
            raise ConfigError(f"{self.name} needs {' '.join(f'{name}=...' for name in missing)}")
        return {name: convert(name, text, known[name][0]) for name, text in pairs.items()}

    def request(self, arguments: dict[str, Any]) -> tuple[Endpoint[Any], Params]:
        """What the method would send."""
        declared = registry.operations(self.name.partition(".")[0])[self.name]
        return declared.endpoint, declared.encode(**arguments)


class Catalog:
    """The methods of every product's ``api``, or of its ``history``."""

    def __init__(self, part: Literal["api", "history"]) -> None:
        self._part = part

    def of(self, products: Iterable[str]) -> dict[str, Operation]:
        methods = _operations if self._part == "api" else _histories
        found = [Operation(*pair) for name in products for pair in sorted(methods(name).items())]
        return {each.name: each for each in found if not each.method.startswith("_")}

    def find(self, name: str) -> Operation:
        product = name.partition(".")[0]
        known = self.of([product] if product in PRODUCTS else PRODUCTS)
        if name in known:
            return known[name]
        methods = nearest(name.rpartition(".")[2], {each.method for each in known.values()})
        near = [each.name for m in methods for each in known.values() if each.method == m]
        hint = f" Did you mean {' or '.join(near[:4])}?" if near else ""
        raise ConfigError(f"there is no such operation.{hint} Leave the name out for a list.")

    def browse(self, name: str | None, describe: bool, as_json: bool) -> bool:
        """List or describe, if that is what the arguments ask for."""
        if name is None or name in PRODUCTS:
            _list(self.of([name] if name else PRODUCTS), as_json)
        elif describe:
            _describe(self.find(name), as_json)
        else:
            return False
        return True


def _operations(product: str) -> dict[str, Any]:
    return {name: each.method for name, each in registry.operations(product).items()}


def _histories(product: str) -> dict[str, Any]:
    """Those of a product and of its parts, such as ``portfolio.um``."""
    package = import_module(f"binance_async.{product}")
    found = {}
    for part in {product, *(name.rpartition(".")[0] for name in _operations(product))}:
        owner = getattr(package, f"{part.rpartition('.')[2].title()}History", None)
        for name, method in inspect.getmembers(owner, inspect.isfunction):
            found[f"{part}.{name}"] = method
    return found


def _list(operations: dict[str, Operation], as_json: bool) -> None:
    summaries = {
        name: " ".join(operation.doc.split()).partition(". ")[0].removesuffix(".")
        for name, operation in operations.items()
    }
    if as_json:
        output.say_json(summaries)
    else:
        output.say_pairs(summaries)


def _describe(operation: Operation, as_json: bool) -> None:
    parameters = {
        name: {"required": required, "takes": explain(annotation)}
        for name, (annotation, required) in operation.parameters().items()
    }
    if as_json:
        output.say_json({"name": operation.name, "doc": operation.doc, "parameters": parameters})
        return
    output.say(f"{operation.name}\n\n{operation.doc}\n")
    output.say_pairs(
        {
            f"  {name}": f"{'required' if about['required'] else '':8}  {about['takes']}"
            for name, about in parameters.items()
        }
    )
