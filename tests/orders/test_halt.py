"""``halt``, ``resume`` and ``halt_on_exit``. Each product's part is in ``tests/promises``."""

import asyncio
import signal
import sys
import threading

import pytest

from binance_async import (
    AuthError,
    BlockingClient,
    Client,
    ConfigError,
    Guards,
    GuardViolation,
    Halted,
)
from binance_async.sandbox import Sandbox
from tests.support.orders import MARKET, RESTING, placements
from tests.support.threaded import ThreadedSandbox

FUTURE = RESTING | {"quantity": "0.01"}
LONG = MARKET | {"quantity": "0.01"}
STOP = LONG | {"side": "SELL", "type": "STOP_MARKET", "trigger_price": "30000"}
OCO = {
    "symbol": "BTCUSDT",
    "side": "SELL",
    "quantity": "0.001",
    "above_type": "LIMIT_MAKER",
    "above_price": "70000",
    "below_type": "STOP_LOSS",
    "below_stop_price": "40000",
}
RAW = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET", "quantity": "0.001"}


async def held(api):
    return [(p.symbol, p.position_amt) for p in await api.positions() if p.position_amt]


@pytest.mark.parametrize("cancel", ["mine", "all"])
async def test_lists_and_algo_orders_are_cancelled_on_every_product(sandbox, client, cancel):
    await client.spot.place_oco(**OCO)
    await client.margin.place_order(**RESTING)
    await client.usdm.place_algo_order(**STOP)
    await client.coinm.place_algo_order(**STOP | {"symbol": "BTCUSD_PERP", "quantity": 1})
    report = await client.halt(cancel)
    assert str(report).startswith("clean: 5 cancelled")
    assert await client.spot.open_orders() == await client.margin.open_orders() == []
    assert await client.usdm.open_algo_orders() == await client.coinm.open_algo_orders() == []


async def test_none_only_stops(sandbox, client):
    order = await client.spot.place_order(**RESTING)
    report = await client.halt("none")
    assert report.is_clean
    assert not report.cancelled
    await client.spot.amend_order(symbol="BTCUSDT", order_id=order.order_id, new_qty="0.0005")
    await client.spot.cancel_order(symbol="BTCUSDT", order_id=order.order_id)


async def test_no_route_gets_an_order_past_a_halt(sandbox, client):
    view = client.with_options(timeout=5)
    await client.halt()
    for call in (
        view.spot.place_order(**MARKET),
        client.spot.place_oco(**OCO),
        client.usdm.place_batch_orders(batch_orders=[LONG | {"reduce_only": True}, LONG]),
        client.usdm.modify_order(symbol="BTCUSDT", side="BUY", quantity=1, price=1, order_id=1),
        client.request("POST", "/api/v3/order", RAW | {"reduceOnly": True}),
        client.request("POST", "/api/v9/order", RAW, signed=True),
        client.ws_request("order.place", RAW),
    ):
        with pytest.raises(Halted):
            await call
    assert not sandbox.requests


@pytest.mark.parametrize("hedged", [False, True])
async def test_flatten_closes_the_positions_that_it_traded(sandbox, client, hedged):
    if hedged:
        await client.usdm.set_position_mode(dual_side_position=True)
    long, short = ({"position_side": side} if hedged else {} for side in ("LONG", "SHORT"))
    async with sandbox.client() as other:
        await other.usdm.place_order(**LONG | long | {"symbol": "ETHUSDT", "quantity": 1})
    await client.usdm.place_order(**LONG | long)
    await client.usdm.place_order(**LONG | short | {"side": "SELL", "quantity": "0.03"})
    await client.coinm.place_order(**LONG | long | {"symbol": "BTCUSD_PERP", "quantity": 2})
    assert (await client.halt(flatten=True)).is_clean
    assert (await held(client.usdm), await held(client.coinm)) == ([("ETHUSDT", 1)], [])
    assert (await client.halt("all", flatten=True)).is_clean
    assert await held(client.usdm) == []


async def test_a_position_that_opens_during_the_halt_is_closed_too(sandbox, client):
    await client.usdm.connect()
    sandbox.faults.execute_late(4, on="order.place")
    placing = asyncio.create_task(client.usdm.place_order(**LONG))
    await asyncio.sleep(0.1)
    placing.cancel()
    report = await client.halt(flatten=True)
    assert report.is_clean
    assert [each.outcome for each in report.resolved] == ["done"]
    assert (len(sandbox.usdm.orders), await held(client.usdm)) == (2, [])


async def test_resting_orders_do_not_wait_for_one_in_doubt(sandbox, client):
    await client.spot.place_order(**RESTING)
    sandbox.faults.drop_next_reply(executed=False)
    placing = asyncio.create_task(client.spot.place_order(**RESTING))
    await asyncio.sleep(0.1)
    halting = asyncio.create_task(client.halt(timeout=3))
    await asyncio.sleep(0.5)
    assert sandbox.orders[0].status == "CANCELED"
    with pytest.raises(ConfigError, match="under way"):
        client.resume()
    report = await halting
    assert not report.is_clean
    assert [each.symbol for each in report.unresolved] == ["BTCUSDT"]
    placing.cancel()


async def test_a_halts_reads_go_first_near_the_weight_limit(sandbox, client):
    await client.spot.place_order(**RESTING)
    await asyncio.sleep(61 - sandbox.now() / 1000 % 60)
    sandbox.faults.use_weight(5900)
    await client.spot.ping()
    waiting = asyncio.create_task(client.spot.open_orders(symbol="BTCUSDT"))
    async with asyncio.timeout(2):
        assert len((await client.halt()).cancelled) == 1
    assert not waiting.done()
    waiting.cancel()


async def test_one_product_that_fails_does_not_stop_the_others(sandbox, client, caplog):
    await client.spot.place_order(**RESTING)
    await client.usdm.place_order(**FUTURE)
    sandbox.faults.fail_next(400, -1002, count=99, on="DELETE /api/v3/order")
    report = await client.halt()
    assert (len(report.still_open), list(report.errors)) == (1, ["spot"])
    assert sandbox.usdm.orders[0].status == "CANCELED"
    assert "NOT clean" in caplog.text


async def test_a_gateways_answer_is_not_taken_for_an_empty_list(sandbox, client):
    await client.spot.place_order(**RESTING)
    sandbox.faults.junk_next(200, {}, count=99, on="GET /api/v3/openOrders")
    assert not (await client.halt()).is_clean


async def test_a_product_that_refuses_the_key_is_skipped_unless_all_do(sandbox, client):
    sandbox.faults.fail_next(401, -2015, on="GET /dapi/v1/openOrders")
    report = await client.halt("all")
    assert report.is_clean
    assert "coinm" in report.skipped
    async with sandbox.client(api_key="x" * 64) as stranger:
        report = await stranger.halt("all")
    assert not report.is_clean
    assert isinstance(report.errors["spot"], AuthError)


async def test_mine_includes_the_journals_earlier_runs(sandbox, tmp_path):
    async with sandbox.client(journal=tmp_path / "bot.db") as client:
        await client.spot.place_order(**RESTING)
        await client.usdm.place_order(**FUTURE, client_order_id="named")
    async with sandbox.client(journal=tmp_path / "bot.db") as client:
        assert len((await client.halt()).cancelled) == 2


@pytest.mark.parametrize("bad", [{"cancel": "ours"}, {"flatten": "no"}, {"timeout": 0}])
async def test_bad_arguments_fail_at_once_and_stop_nothing(client, bad):
    with pytest.raises(ConfigError, match=next(iter(bad))):
        await client.halt(**bad)
    with pytest.raises(ConfigError):
        client.halt_on_exit(**bad)
    await client.spot.place_order(**RESTING)


async def test_the_block_halts_after_an_error_and_puts_the_handlers_back(sandbox, client):
    before = signal.getsignal(signal.SIGTERM), signal.getsignal(signal.SIGINT)
    block = client.halt_on_exit()
    with pytest.raises(ZeroDivisionError):  # noqa: PT012
        async with block:
            await client.spot.place_order(**RESTING)
            raise ZeroDivisionError
    assert len(block.report.cancelled) == 1
    assert (signal.getsignal(signal.SIGTERM), signal.getsignal(signal.SIGINT)) == before


async def test_cancelling_again_and_again_does_not_cut_the_halt_short(sandbox, client):
    async def bot():
        async with client.halt_on_exit():
            await client.spot.place_order(**RESTING)
            await asyncio.Event().wait()

    task = asyncio.create_task(bot())
    await asyncio.sleep(1)
    sandbox.faults.latency(0.2)
    while task.cancel():
        await asyncio.sleep(0.05)
    assert task.cancelled()
    assert sandbox.orders[0].status == "CANCELED"


async def test_blocks_may_overlap_and_end_in_another_task(sandbox, client):
    before = signal.getsignal(signal.SIGTERM)
    first, second = client.halt_on_exit(), client.halt_on_exit()
    await asyncio.create_task(first.__aenter__())
    await second.__aenter__()
    await client.spot.place_order(**RESTING)
    await asyncio.create_task(first.__aexit__(None, None, None))
    assert sandbox.orders[0].status == "CANCELED"
    assert signal.getsignal(signal.SIGTERM) is not before
    await second.__aexit__(None, None, None)
    assert signal.getsignal(signal.SIGTERM) is before


def test_another_thread_installs_no_handlers():
    seen = []

    async def bot():
        async with Client() as client, client.halt_on_exit() as block:
            seen.append(signal.getsignal(signal.SIGTERM))
        seen.append(block.report.is_clean)

    thread = threading.Thread(target=asyncio.run, args=[bot()])
    thread.start()
    thread.join()
    assert seen == [signal.getsignal(signal.SIGTERM), True]


BOT = """
import asyncio, sys
from binance_async import Client

async def main():
    async with Client(*sys.argv[1:3], venue=sys.argv[3]) as client, client.halt_on_exit():
        for _ in range(2):
            await client.spot.place_order(**{order})
            print("placed", flush=True)

asyncio.run(main())
"""


@pytest.mark.realtime
@pytest.mark.skipif(sys.platform == "win32", reason="no SIGTERM to send")
@pytest.mark.parametrize(("number", "code"), [(signal.SIGTERM, 143), (signal.SIGINT, -2)])
async def test_signals_with_an_order_in_flight_leave_nothing_open(number, code):
    async with Sandbox() as sandbox:
        key = sandbox.account._key("hmac")
        sandbox.faults.delay_next_reply(0, on="order.place")
        sandbox.faults.execute_late(0.6, on="order.place")
        bot = await asyncio.create_subprocess_exec(
            *(sys.executable, "-c", BOT.format(order=RESTING)),
            *(key.api_key, key.api_secret, sandbox.url),
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )
        async with asyncio.timeout(30):
            await bot.stdout.readline()
            while len(placements(sandbox)) < 2:
                await asyncio.sleep(0.01)
            for _ in range(2):
                bot.send_signal(number)
                await asyncio.sleep(0.1)
            _, errors = await bot.communicate()
        assert [order.status for order in sandbox.orders] == ["CANCELED"] * 2
        assert bot.returncode == code, errors


def test_a_blocking_client_halts_on_exit_and_is_guarded():
    with ThreadedSandbox() as exchange, pytest.MonkeyPatch.context() as patch:
        for name, value in exchange.environment.items():
            patch.setenv(name, value)
        with BlockingClient.from_env(guards=Guards(max_open_orders=1)) as client:
            with client.usdm.dead_man("BTCUSDT"), client.halt_on_exit() as block:
                client.spot.place_order(**RESTING)
                with pytest.raises(GuardViolation):
                    client.spot.place_order(**RESTING)
            assert len(block.report.cancelled) == 1
            client.resume()
            client.spot.place_order(**RESTING)


@pytest.mark.parametrize("name", [None, "mine"])
@pytest.mark.parametrize("product", ["spot", "margin", "usdm"])
async def test_a_halt_that_never_reports_leaves_what_it_found_to_the_next_run(
    sandbox, tmp_path, product, name
):
    exchange = sandbox.usdm if product == "usdm" else sandbox
    async with sandbox.client(journal=tmp_path / "bot.db") as client:
        api = getattr(client, product)
        for executed in (True, False):  # Ruling the second out keeps the halt busy.
            sandbox.faults.drop_next_reply(executed=executed)
            placing = api.place_order(**FUTURE, client_order_id=name if executed else None)
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(placing, 1)
        with pytest.raises(TimeoutError):
            await asyncio.wait_for(client.halt(), 3)
    (order,) = exchange.orders

    async with sandbox.client(journal=tmp_path / "bot.db") as client:
        found, lost = await client.recover()

    assert (found.outcome, lost.outcome) == ("done", "not_done")
    assert (found.result.order_id, found.result.status) == (order.order_id, "CANCELED")


async def test_a_prepared_order_whose_reply_meets_its_callers_cancellation_is_reported(
    sandbox, client
):
    bid = client.spot.prepare_order(symbol="BTCUSDT", side="BUY", type="MARKET")
    await bid.submit(quantity="0.001")
    sandbox.faults.delay_next_reply(1)

    async def trade():
        placed = bid.submit(quantity="0.002")
        placed.add_done_callback(lambda _: trading.cancel())  # After the reply, before it wakes.
        await placed

    trading = asyncio.create_task(trade())
    await asyncio.sleep(0.5)
    report = await client.halt()

    assert trading.cancelled()
    assert [past.result.order_id for past in report.resolved] == [sandbox.orders[1].order_id]
