"""Each operation, on each transport: its keywords reach the wire, and its replies can be read."""

import json
from types import UnionType
from typing import get_origin, get_type_hints

from binance_async.core.endpoint import Inside
from binance_async.core.reply_models import Order, OrderList
from tests.spec import views
from tests.spec.arguments import as_text, examples, needed
from tests.spec.catalog import for_each

# What the client fills in so that it can find a write again.
GENERATED = ("ClientOrderId", "clientAlgoId", "withdrawOrderId", "clientTranId", "StrategyId")
GENERATED += ("clientOrderId",)
# What may be dropped with the object around a result: a status, a count, or an echo of the request.
ENVELOPE = {"code", "message", "success", "status", "type", "total", "futuresType"}


@for_each(lambda op: op.function)
async def test_keywords_reach_the_wire_and_replies_are_readable(op, server, client):
    method, samples = op.method_of(client), list(successes(op))
    server.replies[op.key] = samples[0] if samples else {}

    for params, flag in calls(op):
        keywords, expected = examples(op, params, flag)
        server.requests.pop(op.key, None)
        await method(**keywords)
        check_request(op, server.requests[op.key], expected)

    for sample in samples:
        server.replies[op.key] = sample
        keywords, _ = examples(op, needed(op))
        await check_reply(op, method, keywords, sample)


def calls(op):
    """Every parameter at once, as few as can be, and each flag alone in both of its states."""
    if op.name == "cancel_batch_orders":  # It takes one kind of id at a time.
        symbol, *lists = op.params
        yield from (([symbol, ids], True) for ids in lists)
        return
    yield op.params, True
    yield needed(op), False
    for param in op.params:
        if not param["required"] and (param["type"] == "BOOL" or "TRUE" in param.get("enum", ())):
            yield [*needed(op), param], False


def check_request(op, request, expected):
    sent, security = dict(request.params), op.spec["security"]
    stamp = [sent.pop(name, None) for name in ("timestamp", "signature")]
    assert all(stamp) if security == "SIGNED" else not any(stamp)
    assert request.api_key == (None if security == "NONE" else "recorded-key")

    known = {param["name"] for param in op.params}
    for name in set(sent) - set(expected):
        assert name in known
        assert name.endswith(GENERATED), f"{name} was sent unasked"
        del sent[name]
    if op.transport == "rest":
        expected = {name: as_text(value) for name, value in expected.items()}
    # As text, so that 1 does not pass for true.
    assert json.dumps(sent, sort_keys=True) == json.dumps(expected, sort_keys=True)


def successes(op):
    for sample in op.samples:
        reply = sample.get("result") if op.transport == "ws" else sample
        if reply is None or (isinstance(reply, dict) and int(reply.get("code", 0)) < 0):
            continue
        if isinstance(reply, list) and op.name.endswith("batch_orders"):
            reply = [without(row, "code", "msg") for row in reply]
        if f"{op.product}.{op.name}".endswith("margin.cancel_all_orders"):
            reply = [part for row in reply for part in order_and_list(row)]
        yield reply


def without(row, *keys):
    """Some samples merge the alternatives for a row into one object."""
    return {key: value for key, value in row.items() if key not in keys}


def order_and_list(row):
    of_order = {key for keys in Order._keys.values() for key in keys}
    shared = ("symbol", "orderListId", "isIsolated")
    return without(row, *(set(row) - of_order)), without(row, *(of_order - set(shared)))


async def check_reply(op, method, keywords, sample):
    kind = get_type_hints(op.function)["return"]
    if op.name == "cancel_order" and "orderReports" in sample:
        report = sample["orderReports"][-1]
        order = await method(**keywords, order_id=report["orderId"])
        assert (order.order_id, order.status) == (report["orderId"], report["status"])
        assert order.order_list.client_order_id == sample["listClientOrderId"]
        views.check(OrderList(sample), OrderList, sample, op.name)
        return

    if op.name == "cancel_batch_orders":  # An order that has no row would be looked up.
        keywords |= {"order_id_list": [row["orderId"] for row in sample]}
    one_or_all = get_origin(kind) is UnionType
    if one_or_all and isinstance(sample, dict):
        keywords |= {"symbol": "BTCUSDT"}
    result = await method(**keywords)
    if kind is type(None):
        assert result is None
        assert set(sample) <= {"code", "msg", "success"}, "the reply says more than that it worked"
        return
    if isinstance(op.record.returns, Inside):
        assert set(sample) - ENVELOPE == {op.record.returns.key}, "the envelope says more"
        sample = sample[op.record.returns.key]
    if one_or_all:
        assert isinstance(result, list) == isinstance(sample, list)
    elif isinstance(result, list) and isinstance(sample, dict):
        sample = [sample]
    elif op.key in ("sor.order.place", "GET /papi/v1/cm/openOrder"):
        (sample,) = sample
    views.check(result, kind, sample, op.name)
