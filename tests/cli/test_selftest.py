"""`selftest` passes on the sandbox, and fails for each belief that the sandbox breaks."""

import asyncio
from argparse import Namespace
from itertools import count

import pytest

from binance_async import Venue
from binance_async.cli.selftest import suite
from binance_async.cli.settings import may_be_real_money
from tests.cli.conftest import Outcome

ALWAYS = 10**6


@pytest.fixture
def selftest(exchange, capsys):
    """Run the command on the test's own loop, and so on virtual time."""

    async def run(product=None, *, yes=True, as_json=True):
        products = product and [product]
        given = Namespace(env_file=None, timeout=10, product=products, yes=yes, json=as_json)
        return Outcome(await suite.prepare(given).run(), *capsys.readouterr())

    return run


def having(status, done):
    beliefs = (belief for belief in done.json["beliefs"] if belief["status"] == status)
    return {f"{belief['product']}.{belief['name']}": belief["detail"] for belief in beliefs}


def orders(exchange):
    products = (exchange, exchange.usdm, exchange.coinm, exchange.options)
    return [order for product in products for order in product.orders]


def writes(exchange):
    reads = ("GET ", "depth", "order.status", "session.")
    return [request.name for request in exchange.requests if not request.name.startswith(reads)]


@pytest.fixture
async def busy(exchange):
    """The market trades and moves, as `moving=True` would for every symbol."""

    async def move():
        while True:
            for market in (exchange, exchange.usdm):
                market.trade("BTCUSDT", "BUY", "0.001")
                market.step("BTCUSDT")
            exchange.coinm.step("BTCUSD_PERP")
            exchange.options.step("BTC-351228-50000-C")
            await asyncio.sleep(0.7)

    task = asyncio.create_task(move())
    yield
    task.cancel()


async def test_every_belief_holds_on_the_sandbox(selftest, exchange, busy):
    done = await selftest()
    assert (done.code, having("differs", done), having("not tried", done)) == (0, {}, {})
    assert len(having("held", done)) == 78
    assert (len(exchange.orders), len(exchange.usdm.orders)) == (8, 10)
    assert len(exchange.coinm.orders) == 10
    assert {(order.status, order.price < 41_000) for order in orders(exchange)} == {
        ("CANCELED", True)
    }


async def test_a_quiet_market_proves_nothing_about_its_streams(selftest):
    done = await selftest("spot", as_json=False)
    lines = [line for line in done.out.splitlines() if not line.startswith("held ")]
    assert [line.split()[:3] for line in lines] == [
        ["not", "tried", "spot.stream.depth"],
        ["not", "tried", "spot.stream.trade"],
    ]
    assert (done.code, done.err) == (0, "14 held, 2 not tried.\n")


def mute(stream):
    return lambda exchange: exchange.faults.mute(stream, sticky=True)


def weigh(weight, on):
    return lambda exchange: exchange.faults.set_weight(weight, on=on)


def refuse(code, on):
    return lambda exchange: exchange.faults.fail_next(400, code, count=ALWAYS, on=on)


def deliver(*forms):
    return lambda exchange: exchange.usdm.deliver_user_data(*forms)


def falsify_snapshots(exchange):
    quantities = map(str, count(1))

    def falsify(depth):
        return depth | {"bids": [[price, next(quantities)] for price, _ in depth["bids"]]}

    exchange.faults.edit_next_reply(falsify, count=ALWAYS, on="/api/v3/depth")


def on_both(name):
    return [f"{name}.rest", f"{name}.ws"]


BROKEN = [
    ("spot", lambda exchange: exchange.faults.refuse_connections(999), ["rest", "ws"]),
    ("spot", weigh(7, "/api/v3/depth"), [*on_both("weight"), "weight.counts"]),
    ("spot", weigh(1, "order.place"), on_both("weight.order")),
    ("spot", mute("btcusdt@trade"), ["stream.trade"]),
    ("spot", mute("btcusdt@depth@100ms"), ["stream.depth", "book"]),
    ("spot", mute("user"), ["account.events"]),
    ("spot", falsify_snapshots, ["book"]),
    ("spot", refuse(-2013, "order.status"), on_both("order")),
    ("spot", refuse(-1022, "order.status"), on_both("signed")),
    ("usdm", lambda exchange: exchange.usdm.share_weight(), ["weight.counts"]),
    ("usdm", weigh(3, "DELETE /fapi/v1/order"), [*on_both("weight.order"), "weight.order.both"]),
    ("usdm", mute("btcusdt@depth@100ms"), ["stream.public", "book"]),
    ("usdm", mute("btcusdt@trade"), ["stream.trade"]),
    ("usdm", mute("btcusdt@markPrice@1s"), ["stream.market"]),
    ("coinm", mute("btcusd_perp@markPrice@1s"), ["stream.mark"]),
    ("options", mute("btcusdt@optionMarkPrice"), ["stream.market"]),
    ("options", refuse(-1022, "GET /eapi/v1/mark"), ["symbol"]),
    ("options", deliver("query"), ["account.address"]),
    ("portfolio.cm", mute("user"), ["account.events"]),
    ("portfolio.margin", refuse(-1022, "GET /papi/v1/margin/order"), ["signed.rest"]),
    ("usdm", deliver("path"), ["account.address"]),
    ("usdm", deliver("events"), ["account.address"]),
    ("usdm", deliver(), ["account.events", "account.address"]),
]


@pytest.mark.parametrize(
    ("product", "damage", "names"), BROKEN, ids=[f"{row[0]}.{row[2][0]}" for row in BROKEN]
)
async def test_a_broken_belief_differs_and_no_other(
    selftest, exchange, busy, product, damage, names
):
    damage(exchange)
    done = await selftest(product)
    assert (done.code, set(having("differs", done))) == (1, {f"{product}.{each}" for each in names})
    assert {order.status for order in orders(exchange)} <= {"CANCELED"}


async def test_it_tells_which_forms_of_the_account_address_deliver(selftest, exchange):
    exchange.usdm.deliver_user_data("path")
    detail = having("differs", await selftest("usdm"))["usdm.account.address"]
    assert detail == "delivering: path; silent: query, query with events"


async def test_a_neighbour_that_spends_weight_is_not_a_wrong_weight(selftest, exchange):
    spent = iter([0, 0, 9, 0, 0, 40])

    def spend(depth):
        exchange.faults.use_weight(next(spent, 0))
        return depth

    exchange.faults.edit_next_reply(spend, count=9, on="/api/v3/depth")
    assert having("differs", await selftest("spot")) == {}


@pytest.mark.parametrize("as_json", [True, False])
async def test_nothing_private_is_printed(selftest, exchange, caplog, as_json):
    async with exchange.client() as client:
        account = await client.spot.account(omit_zero_balances=True)
        listen_key = (await client.usdm.create_listen_key()).listen_key
    key = exchange.account.keys["hmac"]
    private = [key.api_key, key.api_secret, listen_key, f"{exchange.usdm.balance():.0f}"]
    private += [f"{balance.free:.0f}" for balance in account.balances if balance.free > 99_999]
    private.append(f"uid {account.uid}")
    exchange.faults.fail_next(400, -2010, " ".join(private), on="POST /api/v3/order")
    done = await selftest(as_json=as_json)
    printed = (done.out + done.err + caplog.text).replace(exchange.url, "")
    assert "OrderRejected -2010" in printed
    assert [secret for secret in private if secret in printed] == []


@pytest.mark.parametrize(
    ("venue", "is_real"),
    [
        *((name, False) for name in ("testnet", "demo", "http://localhost:1", "http://[::1]:1")),
        *((name, True) for name in ("production", "us", "https://api1.binance.com")),
        ("https://testnet.binance.vision.example", True),
        ("https://127.0.0.1.example", True),
        ("https://gateway.example/testnet.binance.vision", True),
    ],
)
def test_only_a_known_practice_venue_may_be_written_to(venue, is_real):
    assert may_be_real_money(Venue._parse(venue)) is is_real


async def test_on_production_it_only_reads_even_with_yes(selftest, exchange, monkeypatch):
    monkeypatch.setattr(suite, "may_be_real_money", lambda venue: True)
    done = await selftest()
    assert (done.code, writes(exchange)) == (0, [])
    assert "only reads" in having("not tried", done)["usdm.account.address"]
    assert "usdm.signed.ws" in having("held", done)


@pytest.mark.parametrize(("typed", "placed"), [(None, 0), ("\n", 0), ("y\n", 6)])
async def test_it_asks_before_it_writes(selftest, exchange, terminal, typed, placed):
    if typed:
        terminal(typed)
    done = await selftest("spot", yes=False)
    assert (done.code, len(exchange.orders), "[y/N]" in done.err) == (0, placed, bool(typed))
    assert bool(writes(exchange)) == bool(placed)


async def test_without_keys_the_public_beliefs_are_tried(selftest, monkeypatch):
    monkeypatch.delenv("BINANCE_API_KEY")
    monkeypatch.delenv("BINANCE_API_SECRET")
    done = await selftest("spot")
    assert (done.code, "spot.book" in having("held", done)) == (0, True)
    assert "no key" in having("not tried", done)["spot.order.ws"]


async def test_a_key_of_the_other_testnet_is_no_wrong_belief(selftest, exchange):
    exchange.faults.fail_next(401, -2015, count=ALWAYS, on="GET /fapi/v1/order")
    done = await selftest("usdm")
    assert (done.code, orders(exchange)) == (0, [])
    assert "refuses the key" in having("not tried", done)["usdm.signed.rest"]


async def test_it_trades_in_hedge_mode_and_leaves_other_orders_alone(selftest, exchange):
    async with exchange.client() as client:
        await client.usdm.set_position_mode(dual_side_position=True)
        terms = {"symbol": "BTCUSDT", "side": "BUY", "quantity": "0.001", "price": "40000"}
        await client.usdm.place_order(
            **terms, type="LIMIT", time_in_force="GTC", position_side="LONG"
        )
    assert "usdm.order.ws" in having("held", await selftest("usdm"))
    assert [order.status for order in orders(exchange)] == ["NEW"] + ["CANCELED"] * 8


@pytest.mark.parametrize("status", [429, 403])
async def test_it_stops_at_the_first_sign_of_a_limit(selftest, exchange, status):
    exchange.faults.edit_next_reply(lambda reply: reply, count=2, on="/api/v3/depth")
    exchange.faults.fail_next(status, on="/api/v3/depth")
    done = await selftest()
    assert (done.code, done.json["complete"], exchange.requests[-1].status) == (1, False, status)


LOSSES = {
    "order's reply": lambda faults, on: faults.drop_next_reply(on=on),
    "connection": lambda faults, on: faults.cut_next(on=on),
    "late execution": lambda faults, on: faults.execute_late(20, on=on, past_recv_window=True),
    "cancel": lambda faults, on: faults.drop_next_reply(
        executed=False, on=on.replace("POST", "DELETE")
    ),
}


@pytest.mark.parametrize("is_interrupted", [False, True])
@pytest.mark.parametrize("loss", LOSSES)
async def test_a_lost_reply_leaves_no_order(selftest, exchange, loss, is_interrupted):
    route = "POST /fapi/v1/order"
    LOSSES[loss](exchange.faults, route)
    exchange.faults.latency(0.1)
    running = asyncio.create_task(selftest("usdm"))
    while is_interrupted and not running.done():
        if any(request.name == route for request in exchange.requests):
            running.cancel()
        await asyncio.sleep(0.1)
    done = await running
    await asyncio.sleep(30)
    assert {order.status for order in orders(exchange)} == {"CANCELED"}
    assert done.json["complete"] is not is_interrupted
    assert "usdm.cleanup" in having("held", done)


async def test_an_order_that_cannot_be_cancelled_is_named(selftest, exchange):
    exchange.faults.fail_next(400, -1002, count=ALWAYS, on="DELETE /api/v3/order")
    done = await selftest("spot")
    detail = having("differs", done)["spot.cleanup"]
    assert (done.code, len(exchange.orders)) == (1, 1)
    assert exchange.orders[0].client_order_id in detail
