"""Each history of the funds products keeps to its catalog's paging, and reads its sample's rows."""

import copy
import inspect
from operator import attrgetter
from typing import get_args, get_type_hints

import pytest
from aiohttp import web

from binance_async import Client, Venue
from tests.spec.catalog import OPERATIONS

DAY = 86_400_000
NOW = 1_800_000_000_000
NEEDED = {"token": "RWUSD", "futures_type": 1, "transaction_type": 0}
IN_WALLET = ("fiat_orders", "fiat_payments", "pay_transactions", "c2c_trades", "rebates")
IN_PORTFOLIO = {
    "portfolio": ("negative_interest",),
    "portfolio.cm": ("income",),
    "portfolio.margin": ("borrowings", "repayments", "interest", "liquidations"),
    "portfolio.pro": ("negative_interest", "liquidation_repayments"),
}
BY_ROUTE = {op.key: op for op in OPERATIONS}


def histories():
    client = Client(venue=Venue.at("http://127.0.0.1:1"))
    for product in ("subaccounts", "convert", "earn", "algo", "loans"):
        members = vars(type(getattr(client, product).history))
        yield from ((product, name) for name in members if not name.startswith("_"))
    yield from (("wallet", name) for name in IN_WALLET)
    yield from ((product, name) for product, names in IN_PORTFOLIO.items() for name in names)


def rows_in(reply):
    """The first list in a reply."""
    if isinstance(reply, dict):
        return next(rows for part in reply.values() if (rows := rows_in(part)) is not None)
    return reply if isinstance(reply, list) else None


def page(op, query, times):
    """The sample's first row at each of the times asked for, newest first."""
    paging, reply = op.spec["paging"], copy.deepcopy(op.samples[0])
    start, end = (int(v) for k, v in query.items() if k.startswith(("start", "begin", "end")))
    assert 0 <= end - start <= paging.get("max_range_ms", end)
    assert start >= NOW - paging.get("history_ms", NOW)
    size = int(query.get(paging.get("size_param", ""), paging["max_size"]))
    assert size == paging["max_size"]
    skip = int(query.get("offset", 0))
    if paging["cursor_kind"] == "page":
        skip = (int(query.get(paging["cursor"], 1)) - 1) * size
    rows = rows_in(reply)
    is_time = {k for k, v in rows[0].items() if type(v) is int and 10**12 < v < 2 * 10**12}
    chosen = [(at, t) for at, t in enumerate(times) if start <= t <= end][::-1][skip : skip + size]
    rows[:] = [rows[0] | dict.fromkeys(is_time, t) | {"number": at} for at, t in chosen]
    return reply


@pytest.mark.parametrize(("product", "name"), list(histories()))
async def test_history_yields_each_row_once_within_the_exchanges_bounds(product, name):
    routes, times = set(), []

    async def handle(request):
        if not request.path.startswith(("/sapi/", "/papi/")):
            return web.json_response({"serverTime": NOW})
        op = BY_ROUTE[f"GET {request.path}"]
        if not routes:  # A page and a half, over all the time that is asked for.
            count = op.spec["paging"]["max_size"] * 3 // 2
            times.extend(start + (NOW - DAY - start) * at // count for at in range(count))
        routes.add(op.key)
        return web.json_response(page(op, request.query, times))

    short = name in ("futures_transfers", "position_moves", "c2c_trades")
    start = NOW - (29 if short else 400) * DAY
    runner = web.ServerRunner(web.Server(handle, access_log=None))
    await runner.setup()
    await web.TCPSite(runner, "127.0.0.1", 0).start()
    async with Client("k", "s", venue=f"http://127.0.0.1:{runner.addresses[0][1]}") as client:
        method = getattr(attrgetter(product)(client).history, name)
        parameters = inspect.signature(method).parameters.values()
        needed = {p.name: NEEDED.get(p.name, "A") for p in parameters if p.default is p.empty}
        rows = [row async for row in method(start=start, end=NOW - 1000, **needed)]
    await runner.cleanup()

    assert len(routes) == 1
    assert sorted(row.raw["number"] for row in rows) == list(range(len(times)))
    assert {type(row) for row in rows} == set(get_args(get_type_hints(method)["return"]))
