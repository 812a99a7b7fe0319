"""Every operation, as the tables beside this file list it.

A changed effect or a misspelt parameter shows here in any clone. After a deliberate change, run
``python -m tests.operations.test_tables`` and read the diff.
"""

from pathlib import Path

import pytest

from binance_async.core.operations import registry
from binance_async.core.products import NAMESPACES

HERE = Path(__file__).parent
HEADER = "# method | route | WebSocket method | security | effect | weight | wire names\n"
# Values of the parameters that weights depend on, so that a rule shows as numbers.
PROBES = ({}, {"symbol": "A"}, {"symbols": ["A"] * 30}, {"limit": 1}, {"limit": 5000})


def row(operation):
    endpoint = operation.endpoint
    weights = [endpoint.weigh(params) for params in PROBES]
    weight = str(weights[0]) if isinstance(endpoint.weight, int) else "/".join(map(str, weights))
    weight += " account" * (endpoint.scope == "account")
    weight += f" orders={endpoint.orders}" * bool(endpoint.orders)
    effect = endpoint.effect.name + " recovered" * (endpoint.recovery is not None)
    names = [each.wire_name for each in operation.parameters.values()]
    names += [f"{name}={value}" for name, value in operation.fixed.items()]
    route = endpoint.name if endpoint.path else "-"
    cells = (route, endpoint.ws or "-", endpoint.security.name, effect, weight, " ".join(names))
    return " | ".join((operation.name.partition(".")[2], *cells)).rstrip() + "\n"


def table(product):
    return HEADER + "".join(sorted(map(row, registry.operations(product).values())))


@pytest.mark.parametrize("product", NAMESPACES)
def test_the_operations_are_the_listed_ones(product):
    assert table(product).splitlines() == (HERE / f"{product}.txt").read_text().splitlines()


if __name__ == "__main__":
    for name in NAMESPACES:
        (HERE / f"{name}.txt").write_text(table(name))
