import gc
import inspect
import os
import queue
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest

from binance_async import BlockingClient, Client, ConfigError, NotFound, OutOfSync
from binance_async.core.operations import registry
from binance_async.core.products import NAMESPACES
from binance_async.sandbox import Limits
from tests.blocking import stub
from tests.support.threaded import ThreadedSandbox

BUY = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET", "quantity": "0.001"}
BID = BUY | {"type": "LIMIT", "time_in_force": "GTC", "price": "45000"}
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")


@pytest.fixture
def exchange(request, monkeypatch):
    with ThreadedSandbox(**getattr(request, "param", {})) as exchange:
        for name, value in exchange.environment.items():
            monkeypatch.setenv(name, value)
        yield exchange


@pytest.fixture
def client(exchange):
    with BlockingClient.from_env() as client:
        yield client


def client_threads():
    return [thread for thread in threading.enumerate() if thread.name == "binance_async"]


def interrupt_when(*conditions):
    """Press Ctrl-C once for each condition, as soon as it holds."""

    def press():
        for holds in conditions:
            while not holds():
                time.sleep(0.005)
            time.sleep(0.05)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=press, daemon=True).start()


def test_calls_give_what_the_async_client_gives(exchange, client):
    order = client.with_options(timeout=5).spot.rest.place_order(**BID)

    assert client.spot.get_order(symbol="BTCUSDT", order_id=order.order_id).status == "NEW"
    assert client.spot.rules("BTCUSDT").tick_size == Decimal("0.01")
    assert client.request("GET", "/api/v3/ping") == {}
    with pytest.raises(NotFound):
        client.spot.get_order(symbol="BTCUSDT", order_id=987_654_321)


def test_every_operation_is_there_with_its_signature_and_docstring(client):
    for namespace in NAMESPACES:
        for name, operation in registry.operations(namespace).items():
            if "._" not in name:
                method = eval(f"client.{name}")
                assert not inspect.iscoroutinefunction(method)
                assert method.__doc__ == operation.method.__doc__
                assert list(inspect.signature(method).parameters) == list(operation.parameters)
    assert dir(client) == [name for name in dir(Client) if not name.startswith("_")]


def test_the_stub_is_current():
    assert stub.STUB.read_text(encoding="utf-8") == stub.Stub().write(), "run tests.blocking.stub"


def test_a_book_stays_current_while_its_reader_sleeps(exchange, client):
    with client.spot.order_book("BTCUSDT") as book:
        price = book.best_bid[0] + Decimal("0.01")
        exchange.run(exchange.sandbox.set_price, "BTCUSDT", price + 100)
        time.sleep(0.4)

        assert book.best_bid[0] > price
        assert next(iter(book)) is book
    with pytest.raises(OutOfSync):
        book.bids(1)


def test_streams_accounts_and_history_are_read_with_for(client):
    with client.spot.streams.trades("BTCUSDT") as trades, client.spot.live_account() as account:
        order = client.spot.place_order(**BUY)

        assert next(trades).quantity == Decimal("0.001")
        assert next(account.fills()).order_id == order.order_id
        assert account.wait_for(order).status == "FILLED"
    assert list(trades) == []
    rows = client.spot.history.my_trades(symbol="BTCUSDT", start=0)
    assert [row.order_id for row in rows] == [order.order_id]


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_history_gives_frames(client, library):
    kind = pytest.importorskip(library).DataFrame
    order = client.spot.place_order(**BUY)

    frame = getattr(client.spot.history.fills(symbols=["BTCUSDT"]), f"to_{library}")()

    assert (type(frame), list(frame["order_id"])) == (kind, [order.order_id])


@pytest.mark.realtime
async def test_it_works_where_a_loop_is_running(exchange):
    with BlockingClient.from_env() as client:
        assert client.spot.place_order(**BUY).status == "FILLED"


def test_any_thread_may_call_it(exchange, client):
    with ThreadPoolExecutor(8) as pool:
        orders = list(pool.map(lambda _: client.spot.place_order(**BID), range(24)))

    assert len({order.order_id for order in orders}) == len(exchange.sandbox.orders) == 24


def test_a_callback_can_read_but_not_wait(exchange, client):
    seen = queue.Queue()

    def on_trade(_):
        seen.put(client.stats().requests)
        try:
            client.spot.place_order(**BUY)
        except ConfigError as error:
            seen.put(error)

    with client.spot.streams.trades("BTCUSDT", on_event=on_trade):
        client.spot.place_order(**BUY)

        assert seen.get(timeout=5) > 0
        assert "nothing was sent" in str(seen.get(timeout=5))
    assert len(exchange.sandbox.orders) == 1


@posix
def test_ctrl_c_during_an_order_waits_for_its_outcome(exchange, client):
    exchange.run(exchange.sandbox.faults.delay_next_reply, 0.4, on="order.place")
    interrupt_when(lambda: exchange.sandbox.orders)

    with pytest.raises(KeyboardInterrupt) as interrupt:
        client.spot.place_order(**BUY)

    assert interrupt.value.outcome.status == "FILLED"
    assert interrupt.value.outcome.client_order_id == exchange.sandbox.orders[0].client_order_id


@posix
def test_after_a_second_ctrl_c_the_order_can_be_recovered(exchange, client, caplog):
    exchange.run(exchange.sandbox.faults.drop_next_reply, on="order.place")
    interrupt_when(lambda: exchange.sandbox.orders, lambda: "interrupt again" in caplog.text)

    with pytest.raises(KeyboardInterrupt):
        client.spot.place_order(**BUY)

    assert [past.result.status for past in client.recover()] == ["FILLED"]


@posix
@pytest.mark.parametrize("exchange", [{"limits": Limits(daily_orders=1)}], indirect=True)
def test_ctrl_c_keeps_a_queued_order_from_leaving(exchange, client):
    patient = client.with_options(max_order_wait=None)
    patient.spot.place_order(**BID)
    interrupt_when(lambda: True)

    with pytest.raises(KeyboardInterrupt) as interrupt:
        patient.spot.place_order(**BID)

    assert not hasattr(interrupt.value, "outcome")
    assert client.recover() == []
    assert len(exchange.sandbox.orders) == 1


@posix
def test_ctrl_c_in_a_loop_loses_no_item(client):
    with client.spot.live_account() as account:
        interrupt_when(lambda: True)
        with pytest.raises(KeyboardInterrupt):
            next(account.fills())

        order = client.spot.place_order(**BUY)

        assert next(account.fills()).order_id == order.order_id


def test_closing_ends_the_readers_and_the_thread(client):
    trades = client.spot.streams.trades("BTCUSDT").__enter__()
    history = client.spot.history.klines(symbol="BTCUSDT", interval="1m")
    with ThreadPoolExecutor(1) as pool:
        read = pool.submit(list, trades)
        client.close()

        assert read.result(5) == []
    assert client_threads() == []
    assert client.stats().requests >= 0
    trades.close()
    for call in (client.spot.ping, client.usdm.ping, history.__next__):
        with pytest.raises(ConfigError, match="closed"):
            call()


def test_a_client_that_nothing_refers_to_closes(exchange, tmp_path):
    BlockingClient.from_env(journal=tmp_path / "bot.db").spot.place_order(**BUY)
    gc.collect()

    assert client_threads() == []
    BlockingClient.from_env(journal=tmp_path / "bot.db").close()


FORGETFUL = """
import os
from binance_async import BlockingClient, ConfigError

used, unused = BlockingClient.from_env(), BlockingClient.from_env()
book = used.spot.order_book("BTCUSDT").__enter__()
spot = unused.spot
if os.fork() == 0:
    print(spot.depth(symbol="BTCUSDT").bids != [])
    try:
        used.spot.ping()
    except ConfigError as error:
        print("forked" in str(error))
else:
    os.wait()
    print(book.in_sync)
"""


@posix
def test_a_program_that_forks_and_never_closes_still_exits(exchange):
    command = [
        sys.executable,
        "-W",
        "default::ResourceWarning",
        "-W",
        "ignore::DeprecationWarning",
        "-c",
        FORGETFUL,
    ]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)

    assert (done.stdout.split(), done.stderr, done.returncode) == (["True"] * 3, "", 0)


TERMINATED = """
import time
from binance_async import BlockingClient

with BlockingClient.from_env() as client, client.halt_on_exit():
    client.spot.place_order(**%r)
    print("placed", flush=True)
    time.sleep(60)
"""


@posix
@pytest.mark.parametrize(("number", "code"), [("SIGTERM", 143), ("SIGINT", -2)])
def test_a_signal_halts_a_sleeping_script(exchange, number, code):
    command, pipe = [sys.executable, "-c", TERMINATED % BID], subprocess.PIPE
    with subprocess.Popen(command, stdout=pipe, stderr=pipe) as script:
        script.stdout.readline()
        script.send_signal(getattr(signal, number))

        assert script.wait(30) == code
    assert [order.status for order in exchange.sandbox.orders] == ["CANCELED"]
