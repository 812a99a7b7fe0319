"""The items of a batch and their results, whatever the product calls its parameters."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import Any, TypeVar

from binance_async.core.encoding import batch, listed
from binance_async.core.endpoint import Params
from binance_async.core.errors import BinanceError, ConfigError
from binance_async.core.model import camel_case
from binance_async.core.refusals import error_for

T = TypeVar("T")

_MAX_CANCELS = 10


def _check_size(items: Sequence[Any], most: int) -> None:
    if not 0 < len(items) <= most:
        raise ConfigError(f"a batch holds 1 to {most} orders, not {len(items)}")


def items_of(
    orders: Iterable[Mapping[str, Any]],
    shape: Any,
    most: int,
    id_name: str = "clientOrderId",
    keyword: str = "batch_orders",
    check: Callable[[Mapping[str, Any]], None] | None = None,
) -> list[Params]:
    """Check orders against their ``shape``, a ``TypedDict``, and give them Binance's names."""
    items = listed(orders) or []
    if not all(isinstance(item, Mapping) for item in items):
        raise ConfigError(f"{keyword} must be a list of dicts, one for each order")
    _check_size(items, most)
    names = {name: camel_case(name) for name in shape.__annotations__}
    if "client_order_id" in names:
        names["client_order_id"] = id_name
    for at, item in enumerate(items):
        if check is not None:
            check(item)
        if unknown := [name for name in item if name not in names]:
            raise ConfigError(
                f"{keyword}[{at}] has the unknown key {unknown[0]!r}: "
                f"the keys are {', '.join(names)}"
            )
        if missing := sorted(name for name in shape.__required_keys__ if item.get(name) is None):
            raise ConfigError(f"{keyword}[{at}] lacks {', '.join(missing)}")
    return batch({names[name]: value for name, value in item.items()} for item in items)


def check_cancels(params: Params, names: Collection[str]) -> None:
    """A batch of cancels has exactly one of the lists that ``names`` holds."""
    lists = [params[name] for name in names if name in params]
    if len(lists) != 1:
        raise ConfigError("give one of order_id_list and client_order_id_list")
    _check_size(lists[0], _MAX_CANCELS)


def results_of(model: Callable[[Any], T]) -> Callable[[Any], list[T | BinanceError]]:
    """The ``returns`` of a batch: each row as a ``model``, or as the error that it met."""

    def result(row: Any) -> T | BinanceError:
        # Recovery from a lost reply puts errors of its own among the rows.
        if isinstance(row, BinanceError):
            return row
        code = int(row.get("code", 0))
        return error_for(code, row.get("msg", ""), trading=True) if code < 0 else model(row)

    return lambda rows: [result(row) for row in rows]
