"""An argument for each parameter of a catalog, and what the wire must then carry."""

import json
from datetime import UTC, datetime, timedelta
from decimal import Decimal

from binance_async.core.products import product


def example(op, param, number, flag=True):
    """Return the argument and its JSON. No two of a call are alike, so that a swap shows."""
    kind, name = param["type"], param["name"]
    if param.get("enum") == ["TRUE", "FALSE"]:
        return flag, str(flag).upper()
    if kind == "BOOL":
        return flag, str(flag).lower() if product(op.product).text_flags else flag
    # Two iceberg quantities are listed as integers, though they are amounts like the others.
    if kind == "DECIMAL" or name.endswith("IcebergQty"):
        return Decimal(f"{number + 10}E-9"), f"0.0000000{number + 10}"
    if kind == "INT":
        return 100 + number, 100 + number
    if kind == "TIME":
        moment = datetime(2024, 1, 1, tzinfo=UTC) + timedelta(milliseconds=number)
        return moment, 1_704_067_200_000 + number
    if kind == "ARRAY":
        return _list(op, param, number)
    if param.get("wire") == "json":
        return {"answer": number}, {"answer": number}
    return f"text{number}", f"text{number}"


def _list(op, param, number):
    if param["items"] == "OBJECT":
        item, wire = examples(op, param["fields"])
        return [item], [{name: as_text(value) for name, value in wire.items()}]
    items = [number, number + 50] if param["items"] == "INT" else [f"a{number}", f"b{number}"]
    return tuple(items), items if param["wire"] == "json" else ",".join(items)


def examples(op, params, flag=True):
    """Return the keyword arguments for ``params``, and the parameters that they must become."""
    pairs = {param["name"]: example(op, param, at, flag) for at, param in enumerate(params)}
    keywords = {op.keyword(name): argument for name, (argument, _) in pairs.items()}
    wires = {name: wire for name, (_, wire) in pairs.items()}
    for name in (param["name"] for param in params if param.get("wire") == "indexed"):
        wires |= {f"{name}[0].{field}": value for field, value in wires.pop(name)[0].items()}
    return keywords, wires


def as_text(value):
    return value if isinstance(value, str) else json.dumps(value, separators=(",", ":"))


def needed(op):
    """The fewest parameters that make a call."""
    ids = ("orderIdList", "orderIds") if op.name.endswith("batch_orders") else ()
    return [param for param in op.params if param["required"] or param["name"] in ids]
