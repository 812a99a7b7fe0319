"""A released name is permanent. ``python -m tests.test_public_names`` rewrites the list."""

import inspect
import re
import textwrap
from enum import Enum
from importlib import import_module
from pathlib import Path

from binance_async import Model
from binance_async import sandbox as sandbox_package
from binance_async.core.products import NAMESPACES
from binance_async.sandbox import ledger

LIST = Path(__file__).with_name("public_names.txt")
PACKAGES = ["", *(f".{name}" for name in NAMESPACES), ".sandbox", ".otel", ".cli"]


def members(kind):
    """What this package gives a class: its attributes and fields, and those set on instances."""
    if issubclass(kind, Enum):
        return list(kind.__members__)
    names = set()
    for base in kind.__mro__:
        if base.__module__.startswith("binance_async"):
            names |= {*vars(base), *inspect.get_annotations(base)}
            init = vars(base).get("__init__")
            if inspect.isfunction(init) and init.__code__.co_filename == inspect.getfile(base):
                names.update(re.findall(r"self\.(\w+)(?=[:,]| =)", inspect.getsource(init)))
    return sorted(name for name in names if not name.startswith("_"))


def surface():
    lines, seen = [], set()

    def add(name, value):
        # The fields of replies are held against Binance's samples in tests/spec.
        detailed = inspect.isclass(value) and value not in seen and Model not in value.__mro__[1:]
        if detailed:
            seen.add(value)
        words = " ".join([f"{name}:", *members(value)]) if detailed else name
        lines.extend(textwrap.wrap(words.rstrip(":"), 100, subsequent_indent="    "))

    for package in PACKAGES:
        module = import_module(f"binance_async{package}")
        lines.append(f"\n# {module.__name__}")
        for name in module.__all__:
            add(name, getattr(module, name))
    lines.append("\n# Members of a Sandbox")
    for name in ("usdm", "coinm", "options", "portfolio", "margin", "wallet", "funds"):
        add(name, type(getattr(sandbox_package.Sandbox(), name)))
    return "\n".join(lines).lstrip() + "\n"


def test_the_public_names_are_the_listed_ones():
    assert surface().splitlines() == LIST.read_text(encoding="utf-8").splitlines()


async def test_the_sandboxs_records_have_what_their_types_promise(sandbox, client):
    order = {"symbol": "BTCUSDT", "side": "BUY", "quantity": "0.01"}
    await client.spot.place_order(**order, type="MARKET")
    await client.usdm.place_order(**order, type="MARKET")
    await client.usdm.place_algo_order(**order, type="STOP_MARKET", trigger_price=60_000)
    async with client.spot.streams.trades("BTCUSDT"):
        sockets = sandbox.connections
    usdm = sandbox.usdm
    for kind, records in {
        ledger.Order: sandbox.orders,
        ledger.Fill: sandbox.fills,
        ledger.FuturesOrder: usdm.orders,
        ledger.FuturesFill: usdm.fills,
        ledger.AlgoOrder: usdm.algo_orders,
        ledger.Position: [usdm.position("BTCUSDT")],
        ledger.Connection: sockets,
    }.items():
        assert [name for name in members(kind) if not any(hasattr(r, name) for r in records)] == []


if __name__ == "__main__":
    LIST.write_text(surface(), encoding="utf-8")
