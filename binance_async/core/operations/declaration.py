"""The ``@operation`` decorator. It only records; a product's class turns records into methods."""

from collections.abc import Callable, Coroutine, Mapping
from functools import update_wrapper
from inspect import iscoroutinefunction
from types import FunctionType
from typing import Any, Concatenate, ParamSpec, TypedDict, TypeVar, Unpack, cast

from binance_async.core.endpoint import Cap, Effect, Params, Scope, Security
from binance_async.core.operations.encoder import Wire

F = TypeVar("F", bound=Callable[..., Coroutine[Any, Any, Any]])
P = ParamSpec("P")
R = TypeVar("R", bound=Coroutine[Any, Any, Any])


class Facts(TypedDict, total=False):
    """The keywords of ``@operation``. The first group are fields of its ``Endpoint``."""

    ws: str | None
    security: Security
    weight: int | Callable[[Params], int]
    effect: Effect
    orders: int | Mapping[int, int]
    free_on_success: bool
    scope: Scope
    window_seconds: int
    caps: tuple[Cap, ...]
    trust_used_weight: bool
    recovery: Any
    #: Reads the reply, where the return type is not enough.
    returns: Callable[[Any], Any]

    #: The parameters that are not sent under their name in camel case, in their usual form.
    wire: Wire
    #: Parameters that are always sent, under Binance's names.
    fixed: Params
    #: Sees the encoded parameters, and raises ``ConfigError`` if they must not be sent.
    check: Callable[[Params], None]
    #: Given what ``returns`` read and the encoded parameters, gives what the caller gets.
    pick: Callable[[Any, Params], Any]


class Declaration:
    """``function`` has the signature and the docstring, and no body."""

    def __init__(self, function: FunctionType, route: str, facts: Facts) -> None:
        self.function, self.route, self.facts = function, route, facts
        code = self.function.__code__
        keywords = code.co_varnames[1 : 1 + code.co_kwonlyargcount]
        if not iscoroutinefunction(self.function) or code.co_argcount != 1:
            problem = "must be an async method whose parameters are all keyword-only"
        elif code.co_names or code.co_nlocals != 1 + len(keywords):
            problem = "must have no body but its docstring, and no *args or **kwargs"
        elif not (self.route or self.facts.get("ws")):
            problem = "needs a route, or a method of the WebSocket API"
        elif "effect" not in self.facts and not self.route.startswith("GET "):
            problem = "is not a GET, so it must state its effect: a read is sent again if it fails"
        elif unknown := self.facts.get("wire", {}).keys() - keywords:
            problem = f"has no parameter {min(unknown)}, which wire= names"
        else:
            return
        raise TypeError(f"{self.function.__qualname__} {problem}")


def operation(route: str = "", /, **facts: Unpack[Facts]) -> Callable[[F], F]:
    """Declare an operation: ``route`` is ``"GET /path"``, or empty if only ``ws`` has it.

    Wire names and forms come from the parameters, and the model from the return type. A return
    type ``X | list[X]`` gives one row if ``symbol`` is sent. In a declaration that several
    products share, ``{prefix}`` in a route stands for the start of each product's paths.
    """

    def declare(function: F) -> F:
        vars(function)["declaration"] = Declaration(cast(FunctionType, function), route, facts)
        return function

    return declare


def variant(
    method: F, route: str = "", /, *, doc: str = "", note: str = "", **facts: Unpack[Facts]
) -> F:
    """Another product's declaration, with the same signature and the given differences.

    ``doc`` replaces its docstring, and ``note`` adds a paragraph to it.
    """
    declared: Declaration = cast(Any, method).declaration
    original = declared.function
    if note:
        doc = f"{str(original.__doc__).rstrip()}\n\n        {note}"
    function = FunctionType(original.__code__, original.__globals__)
    update_wrapper(function, original)
    function.__kwdefaults__, function.__doc__ = original.__kwdefaults__, doc or original.__doc__
    facts = declared.facts | facts
    vars(function)["declaration"] = Declaration(function, route or declared.route, facts)
    return cast(F, function)


def borrowed(method: Callable[Concatenate[Any, P], R]) -> Callable[Concatenate[Any, P], R]:
    """A declaration, for a class that does not inherit from the one that has it."""
    return method
