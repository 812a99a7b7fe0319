"""Writes ``BlockingClient``'s stub from the async classes: ``python -m tests.blocking.stub``."""

import ast
import contextlib
import inspect
import re
import sys
import types
import typing
from collections import abc
from functools import cache, cached_property
from importlib import import_module
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

import binance_async
from binance_async import Amount, Client, Time
from binance_async.blocking.proxy import is_live

STUB = Path(binance_async.__file__).parent / "blocking" / "__init__.pyi"
HEAD = """\
# Generated from the async classes by `python -m tests.blocking.stub`. Do not edit.
# ruff: noqa
# fmt: off
"""
DUNDERS = {
    "__aenter__": "__enter__",
    "__aexit__": "__exit__",
    "__aiter__": "__iter__",
    "__anext__": "__next__",
    "aclose": "close",
}
BLOCKING = {
    abc.AsyncIterator: abc.Iterator,
    abc.AsyncGenerator: abc.Iterator,
    contextlib.AbstractAsyncContextManager: contextlib.AbstractContextManager,
}
ALIASES = {"Amount": Amount, "Time": Time}
PUBLIC_HOMES = ["typing", "collections.abc", "pathlib", "os", "pandas", "polars"]


@cache
def namespace(module_name):
    """A module's names, with those that it imports only for type checkers."""
    module = sys.modules[module_name]
    names = dict(vars(module))
    for node in ast.parse(inspect.getsource(module)).body:
        if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
            exec(compile(ast.Module(node.body, []), module_name, "exec"), names)
    return names


def hints_of(function):
    declared = inspect.unwrap(function)
    hints = typing.get_type_hints(declared, namespace(declared.__module__))
    if inspect.isasyncgenfunction(declared) and not inspect.isasyncgenfunction(function):
        entered = get_args(hints["return"])[0]  # It is under @asynccontextmanager.
        hints["return"] = contextlib.AbstractAsyncContextManager[entered]
    return hints


def bindings(kind, known=None):
    """For each base of a class, what its type variables stand for."""
    found = {kind: known or {}}
    for base in vars(kind).get("__orig_bases__", kind.__bases__):
        origin = get_origin(base) or base
        arguments = [(argument, found[kind]) for argument in get_args(base)]
        if inspect.isclass(origin) and origin.__module__.startswith("binance_async"):
            variables = getattr(origin, "__parameters__", ())
            found = bindings(origin, dict(zip(variables, arguments, strict=False))) | found
    return found


class Stub:
    def __init__(self):
        self.names = {}
        self.imports = {("typing", name): name for name in ("Any", "Literal", "Self", "overload")}
        self.imports |= {("typing", name): name for name in ("Generic", "TypeVar")}
        self.variables = set()
        self.unwritten = []

    def unique(self, name):
        taken = {*self.imports.values(), *self.names.values()}
        return next(n for n in (name, *(f"{name}{i}" for i in range(2, 99))) if n not in taken)

    def imported(self, value, name=None, module=None):
        name = name or value.__name__
        homes = (home for home in PUBLIC_HOMES if vars(import_module(home)).get(name) is value)
        module = module or next(homes, value.__module__)
        if module == "builtins":
            return name
        if (module, name) not in self.imports:
            self.imports[module, name] = self.unique(name)
        return self.imports[module, name]

    def blocking(self, kind):
        if kind not in self.names:
            name = "BlockingClient" if kind is Client else f"_Blocking{kind.__name__}"
            self.names[kind] = self.unique(name)
            self.unwritten.append(kind)
        return self.names[kind]

    def union(self, members, bound, returned):
        parts = []
        for name, alias in ALIASES.items():
            if set(get_args(alias)) <= set(members):
                members = [member for member in members if member not in get_args(alias)]
                parts.append(self.imported(alias, name, "binance_async"))
        return " | ".join([*parts, *(self.text(member, bound, returned) for member in members)])

    def text(self, hint, bound, returned=False):
        """An annotation as source. What is ``returned`` is the blocking twin of what was."""
        origin, arguments = get_origin(hint), get_args(hint)
        if isinstance(hint, TypeVar):
            if hint in bound:
                return self.text(*bound[hint], returned)
            self.variables.add(hint.__name__)
            return f"_{hint.__name__}"
        if isinstance(hint, list):
            return f"[{', '.join(self.text(each, bound) for each in hint)}]"
        if hint in (None, types.NoneType, ..., typing.Self):
            return {...: "...", typing.Self: "Self"}.get(hint, "None")
        if origin in (typing.Union, types.UnionType):
            return self.union(arguments, bound, returned)
        if origin is Literal:
            return f"Literal[{', '.join(map(repr, arguments))}]"
        if returned and inspect.isclass(origin) and issubclass(origin, abc.Awaitable):
            return self.text(arguments[-1], bound, returned)
        if origin is None:
            return self.name(hint, returned)
        arguments = arguments[:1] if returned and origin in BLOCKING else arguments
        inner = ", ".join(self.text(each, bound, returned) for each in arguments)
        return f"{self.name(origin, returned)}[{inner}]"

    def name(self, kind, returned):
        if returned and kind in BLOCKING:
            return self.imported(BLOCKING[kind])
        if returned and inspect.isclass(kind) and is_live(kind):
            return self.blocking(kind)
        return self.imported(kind)

    def function(self, name, function, bound, decorator=""):
        hints, listed = hints_of(function), inspect.signature(function).parameters.values()
        parameters = [
            parameter.replace(
                annotation=Source(self.text(hints[parameter.name], bound))
                if parameter.name in hints
                else parameter.empty,
                default=shown(parameter.default),
            )
            for parameter in listed
        ]
        returns = self.text(hints["return"], bound, returned=True)
        head = f"    def {name}{inspect.Signature(parameters)} -> {returns}:"
        summary = " ".join((inspect.getdoc(function) or "").split("\n\n")[0].split())
        body = f"\n        {summary!r}" if summary and not name.startswith("__") else " ..."
        return [*([f"    @{decorator}"] if decorator else []), head + body]

    def member(self, name, value, bound):
        if isinstance(value, property | cached_property):
            getter = value.fget if isinstance(value, property) else value.func
            return self.function(name, getter, bound, "property")
        if isinstance(value, classmethod):
            return self.function(name, value.__func__, bound, "classmethod")
        if not inspect.isfunction(value):
            return []
        forms = typing.get_overloads(value)
        return [
            line
            for form in forms or [value]
            for line in self.function(name, form, bound, "overload" if forms else "")
        ]

    def write_class(self, kind):
        members, attributes = {}, {}
        for base, bound in bindings(kind).items():
            for name, value in vars(base).items():
                if inspect.getattr_static(kind, name) is value:
                    members[name] = value, bound
            with contextlib.suppress(KeyError, OSError, TypeError):
                source = inspect.getsource(vars(base)["__init__"])
                attributes.update(re.findall(r"self\.([a-z]\w*) = (.*)", source))
        variables = [self.text(each, {}) for each in getattr(kind, "__parameters__", ())]
        bases = f"(Generic[{', '.join(variables)}])" if variables else ""
        lines = [f"class {self.names[kind]}{bases}:"]
        for name, value in sorted(attributes.items()):
            lines.append(f"    {name}: {'int' if value.isdigit() else 'Any'}")
        for name, (value, bound) in sorted(members.items()):
            wanted = name == "__init__" and kind is Client
            if wanted or name in DUNDERS or not name.startswith(("_", "asend", "athrow")):
                lines += self.member(DUNDERS.get(name, name), value, bound)
        return "\n".join(lines)

    def write(self):
        self.blocking(Client)
        classes = [self.write_class(kind) for kind in self.unwritten]  # The list grows meanwhile.
        by_module = {}
        for (module, name), alias in sorted(self.imports.items()):
            by_module.setdefault(module, []).append(name if alias == name else f"{name} as {alias}")
        imports = [f"from {module} import {', '.join(each)}" for module, each in by_module.items()]
        variables = [f"_{name} = TypeVar('_{name}')" for name in sorted(self.variables)]
        head = "\n".join([HEAD, *imports, "", "__all__ = ['BlockingClient']", *variables])
        return "\n\n".join([head, *classes]) + "\n"


class Source(str):
    __repr__ = str.__str__


def shown(default: Any):
    plain = default is inspect.Parameter.empty or type(default) in (types.NoneType, bool, int, str)
    return default if plain else Source("...")


if __name__ == "__main__":
    STUB.write_text(Stub().write(), encoding="utf-8")
