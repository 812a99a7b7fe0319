"""Every operation is declared, with the catalog's security, weights, order counts and caps."""

import inspect
from itertools import product

import pytest

from binance_async.core.encoding import is_amount
from binance_async.core.endpoint import CANCEL, ORDER, READ, Cap
from binance_async.core.products import NAMESPACES
from tests.spec.catalog import OPERATIONS, declared

# These back user_events(): a subscription without a reader would be of no use.
WITHOUT_METHOD = {
    "userDataStream.subscribe",
    "userDataStream.subscribe.signature",
    "userDataStream.subscribe.listenToken",
    "userDataStream.unsubscribe",
}
# They change state, but a second time changes nothing more.
REPEATABLE = ("session_log", "keep_alive_", "create_listen_", "create_risk_listen_key")
# Listed as required, though the exchange takes another parameter in their place.
OPTIONAL = {("modify_order", "price"), ("place_legacy_oco", "stopPrice")}
OPTIONAL |= {("um.modify_order", "price"), ("cm.modify_order", "price")}
OPTIONAL |= {("margin.open_orders", "symbol")}  # The catalog's note describes a call without it.

pytestmark = pytest.mark.parametrize("package", NAMESPACES)


def operations(package):
    return [op for op in OPERATIONS if op.product == package]


def test_every_operation_has_a_record_and_a_method(package):
    assert [op.key for op in operations(package) if op.record is None] == []
    assert {op.key for op in operations(package) if op.function is None} <= WITHOUT_METHOD


def test_nothing_is_declared_that_the_catalog_lacks(package):
    names = {op.name for op in operations(package)}
    assert set(declared(package)) == names
    for op in operations(package):
        twin = op.spec.get("ws_twin" if op.transport == "rest" else "rest_twin")
        rest = op.record.name if op.record.path else None
        assert (op.record.ws if op.transport == "rest" else rest) == twin, op.key


def test_records_agree_with_the_catalog(package):
    for op in operations(package):
        spec, record = op.spec, op.record
        orders = spec["order_count"]
        if isinstance(orders, dict):
            orders = {{"10S": 10, "1M": 60}[window]: count for window, count in orders.items()}
        assert record.security.value == spec["security"], op.key
        assert record.scope == scope(spec["weight_scope"]), op.key
        assert record.orders == orders, op.key
        assert record.free_on_success == spec["free_on_success"], op.key
        assert record.window_seconds == spec.get("weight_window_seconds", 60), op.key
        assert list(record.caps) == caps(spec), op.key
        if op.transport == "rest":
            assert record.trust_used_weight != spec.get("weight_header_unreliable", False), op.key


def scope(name):
    return "account" if name == "UID" else "ip"


def caps(spec):
    return [
        Cap(
            cap["requests"],
            cap["per_seconds"],
            scope(cap["scope"]),
            cap.get("bucket"),
            cap.get("per_param"),
        )
        for cap in spec.get("own_limits", ())
        if "per_seconds" in cap
    ]


def test_only_what_is_safe_to_repeat_counts_as_a_read(package):
    for op in operations(package):
        effect = op.record.effect
        safe = not op.spec["mutates"] or op.name.startswith(REPEATABLE)
        assert (effect is READ) == safe, op.key
        places = bool(op.spec["order_count"]) or op.name == "amend_order"
        places |= op.product in ("algo", "convert") and "place_" in op.name  # These count none.
        places |= op.name in ("place_block_order", "accept_block_order")
        assert (effect is ORDER) == places, op.key
        assert (effect is CANCEL) == ("cancel_" in op.name and not places), op.key


def weigh(rule, params, defaults):
    if isinstance(rule, int):
        return rule
    if "if" in rule:
        holds = params.get(rule["if"]) in rule["in"] if "in" in rule else rule["if"] in params
        return weigh(rule["then" if holds else "else"], params, defaults)
    if "per" in rule:
        return min(rule["each"] * len(params[rule["per"]]), rule["cap"])
    value = params.get(rule["by"], defaults[rule["by"]])
    size = len(value) if isinstance(value, list) else value
    return next(weight for bound, weight in rule["steps"] if bound is None or size <= bound)


def probes(op):
    """Every mix of the parameters that a rule may read, with values on both sides of each step."""
    choices = {}
    for param in op.params:
        name = param["name"]
        if f"'{name}'" in str(op.spec["weight"]):
            by_type = {
                "ARRAY": [["X"] * count for count in range(1, 103)],
                "INT": range(1, 1503),
                "BOOL": [True, False],
            }
            choices[name] = [None, *by_type.get(param["type"], param.get("enum", ["X"]))]
    for values in product(*choices.values()):
        params = {k: value for k, value in zip(choices, values, strict=True) if value is not None}
        if not {"symbol", "symbols"} <= set(params):  # The exchange takes one or the other.
            yield params


def test_weights_agree_on_every_branch(package):
    for op in operations(package):
        defaults = {param["name"]: param.get("default") for param in op.params}
        twins = [each for each in OPERATIONS if each.record is op.record]
        for params in probes(op):
            # Where the two transports differ, the greater weight is reserved on both.
            wanted = max(weigh(each.spec["weight"], params, defaults) for each in twins)
            if op.key.startswith("GET") and op.key.endswith("margin/openOrders"):
                wanted = wanted if "symbol" in params else 2000  # One for each symbol that trades.
            assert op.record.weigh(params) == wanted, op.key


def test_amounts_and_only_amounts_are_encoded_as_such(package):
    def is_decimal(param):
        return param["type"] == "DECIMAL" or param["name"].endswith("IcebergQty")

    operations_by_name = declared(package)
    for op in operations(package):
        kinds = {p.wire_name: p.kind for p in operations_by_name[op.name].parameters.values()}
        for param in op.params:
            assert (kinds[param["name"]] == "amount") == is_decimal(param), (op.key, param["name"])
            for each in param.get("fields", ()):  # The items of a batch are known by their names.
                assert is_amount(each["name"]) == is_decimal(each), (op.key, each["name"])


def test_signatures_are_explicit_and_name_every_parameter(package):
    for op in operations(package):
        if op.function is None:
            continue
        _, *keywords = inspect.signature(op.function).parameters.values()
        by_name = {keyword.name: keyword for keyword in keywords}
        assert sorted(by_name) == sorted(op.keyword(param["name"]) for param in op.params), op.key
        assert op.function.__doc__, op.key
        for param in op.params:
            keyword = by_name[op.keyword(param["name"])]
            assert keyword.kind is keyword.KEYWORD_ONLY, op.key
            if (op.name, param["name"]) not in OPTIONAL:
                assert (keyword.default is not None) == param["required"], (op.key, keyword.name)
