import errno
import sys
from datetime import UTC, datetime

import orjson
import pytest

from binance_async import Client, ConfigError
from binance_async.cli.catalog import PRODUCTS, Catalog
from binance_async.cli.settings import may_be_real_money
from binance_async.cli.values import convert, explain
from binance_async.core.endpoint import READ
from binance_async.core.numbers import Time

pytestmark = pytest.mark.realtime

BUY = "call spot.place_order symbol=BTCUSDT side=BUY type=LIMIT time_in_force=GTC price=45000"
ORDER = f"{BUY} quantity=0.001"
LEG = {"symbol": "BTCUSDT", "side": "BUY", "type": "MARKET"}


@pytest.mark.parametrize(
    "line",
    [
        "--json --venue {} call spot.depth symbol=BTCUSDT limit=2",
        "call --venue {} spot.depth symbol=BTCUSDT --json limit=2",
        "--venue testnet call spot.depth symbol=BTCUSDT limit=2 --json --venue={}",
    ],
)
async def test_common_options_stand_anywhere(cli, sandbox, line):
    bids = (await cli(line.format(sandbox.url))).json["bids"]
    assert bids == [[f"{p:.8f}", f"{q:.8f}"] for p, q in sandbox.book("BTCUSDT").bids[:2]]


@pytest.mark.parametrize("transport", ["rest", "ws"])
async def test_text_stays_text_and_amounts_stay_exact(cli, exchange, transport):
    done = await cli(f"{BUY} quantity=1.10e-3 client_order_id=007 --transport {transport}")
    (sent,) = (request for request in exchange.requests if "quantity" in request.params)
    assert (sent.transport, sent.params["quantity"]) == (transport, "0.00110")
    assert done.json["client_order_id"] == exchange.orders[0].client_order_id == "007"


async def test_lists_flags_and_raw_replies(cli, exchange):
    for symbols in ("BTCUSDT,币安人生USDT", '["BTCUSDT","币安人生USDT"]'):
        done = await cli(f"call spot.ticker_price symbols={symbols} --json")
        assert {row["symbol"] for row in done.json} == {"BTCUSDT", "币安人生USDT"}
    assert (await cli("call spot.account omit_zero_balances=False --raw")).json["canTrade"]
    assert exchange.requests[-1].params["omitZeroBalances"] == "false"


@pytest.mark.parametrize(
    "text", ["2025-01-31", "2025-01-31T00:00Z", "2025-01-31T02:00:00+02:00", "1738281600000"]
)
async def test_times_are_read_in_each_form(cli, text):
    done = await cli(f"call spot.klines symbol=X interval=1M start_time={text} --dry-run")
    assert done.json["params"] == {"symbol": "X", "interval": "1M", "startTime": 1738281600000}


async def test_a_relative_time_counts_back_from_now():
    start = convert("start", "now-7d", Time)
    assert (datetime.now(UTC) - start).days == 7


@pytest.mark.parametrize("text", ["2025-01-31T09:30", "1738281600", "20250131", "01/02/2025"])
async def test_an_ambiguous_time_is_refused(text):
    with pytest.raises(ConfigError, match="start"):
        convert("start", text, Time)


@pytest.mark.parametrize(
    ("line", "hint"),
    [
        ("spot.dept", "Did you mean spot.depth?"),
        ("placeOrder", "spot.place_order or margin.place_order"),
        ("spot._call", "no such operation"),
        ("spot.depth symbl=X", "Did you mean symbol?"),
        ("spot.depth", "needs symbol="),
        ("spot.depth symbol=", "symbol has no value"),
        ("spot.depth symbol=A symbol=B", "given twice"),
        ("spot.depth symbol=A limit=1.5", "whole number"),
        ("spot.account omit_zero_balances=nope", "true or false"),
        ("spot.test_order symbol=A side=BUY type=MARKET quantity=1,5", "finite number"),
        ("usdm.place_batch_orders batch_orders=[{", "not valid JSON"),
        ('usdm.place_batch_orders batch_orders=[{"timeInForce":"GTC"}]', "mean time_in_force?"),
        ("wallet.system_status --transport ws", "does not exist on"),
        ("margin.create_special_key api_name=x", "--reveal"),
        ("spot.ping --timeout nan", "above 0"),
    ],
)
async def test_a_mistake_is_named_and_nothing_is_sent(cli, exchange, line, hint):
    done = await cli(f"call {line}")
    assert (done.code, done.out, exchange.requests) == (2, "", [])
    assert hint in done.err


async def test_operations_are_listed_and_described(cli):
    assert {"spot.depth", "wallet.withdraw"} <= (await cli("call --json")).json.keys()
    assert all(line.startswith("usdm.") for line in (await cli("call usdm")).out.splitlines())
    about = (await cli("call spot.place_order --describe --json")).json
    assert about["parameters"]["side"] == {"required": True, "takes": "BUY, SELL"}
    assert "never sent twice" in (await cli("call spot.place_order --describe")).out


def sample(name, annotation):
    about = explain(annotation)
    if name == "batch_orders":
        return orjson.dumps([{"symbol": "X", "side": "BUY", "quantity": 1}]).decode()
    if name == "legs":
        return orjson.dumps([LEG | {"quantity": 1}]).decode()
    if name == "order_args":
        return orjson.dumps([{"symbol": "X", "quantity": 1, "position_side": "BOTH"}]).decode()
    return {"true or false": "true"}.get(about) or ("now" if "a time" in about else "1")


async def test_every_operation_can_be_typed_and_shows_its_request():
    writes = set()
    for operation in Catalog("api").of(PRODUCTS).values():
        known = operation.parameters()
        words = [f"{name}={sample(name, kind)}" for name, (kind, _) in known.items()]
        if operation.method == "place_batch_orders":
            words = [f"batch_orders={orjson.dumps([LEG | {'quantity': 1}]).decode()}"]
        arguments = operation.read(words)
        if operation.method == "cancel_batch_orders":
            del arguments["order_id_list"]
        if operation.request(arguments)[0].effect != READ:
            writes.add(operation.name)
    # By the record, and not by the name or the verb.
    assert {"margin.borrow", "wallet.withdraw", "usdm.request_order_download"} <= writes
    assert not {"spot.test_order", "wallet.funding_assets", "spot.depth"} & writes


@pytest.mark.parametrize(
    ("venue", "real"),
    [
        *((name, True) for name in ("production", "US", "https://API.binance.com.:443/")),
        *((f"https://{host}", True) for host in ("api4.binance.com", "fapi.binance.com")),
        *((f"https://{host}", True) for host in ("api.binance.us", "127.0.0.1.example")),
        *((name, False) for name in ("testnet", "demo", "https://testnet.binance.vision")),
        *((f"http://{host}:1", False) for host in ("127.0.0.1", "localhost", "[::1]")),
    ],
)
async def test_money_counts_as_real_unless_it_is_known_not_to_be(venue, real):
    assert may_be_real_money(Client(venue=venue).venue) is real


@pytest.mark.parametrize("venue", ["", "--venue us", "--venue https://api.binance.com"])
@pytest.mark.parametrize("typed", [None, "", "\n", "n\n", "yep\n"])
async def test_an_unconfirmed_real_write_is_not_sent(cli, terminal, stopped, venue, typed):
    if typed is not None:
        terminal(typed)
    done = await cli(f"{ORDER} {venue} --json")
    assert (done.code, done.json["error"], stopped) == (9, "Declined", [])
    assert ("--yes" if typed is None else "quantity = 0.001") in done.err


async def test_a_confirmed_write_is_sent(cli, exchange, terminal, monkeypatch):
    monkeypatch.setattr("binance_async.cli.call.may_be_real_money", lambda venue: True)
    assert (await cli("call spot.account")).code == 0
    assert (await cli(ORDER)).code == 9
    assert (await cli(f"{ORDER} --yes")).code == 0
    terminal("Y\n")
    assert (await cli(ORDER)).code == 0
    assert len(exchange.orders) == 2


async def test_each_kind_of_error_has_its_exit_code(cli, exchange, dead_venue, monkeypatch):
    refused = await cli(f"{BUY} quantity=0.0000001 --json")
    assert (refused.code, refused.json["error"], refused.json["code"]) == (
        3,
        "OrderRejected",
        -1013,
    )
    assert (await cli(f"{ORDER} --transport rest --venue {dead_venue}")).code == 6
    exchange.faults.fail_next(504, executed=True)
    assert (await cli("call wallet.transfer type=MAIN_MARGIN asset=USDT amount=1")).code == 7
    monkeypatch.setenv("BINANCE_API_SECRET", "another")
    assert (await cli("call spot.account")).code == 4
    exchange.faults.ban(100)
    banned = await cli("call spot.ping --json")
    assert (banned.code, round(banned.json["retry_after"], -1)) == (5, 100)


@pytest.mark.parametrize(
    ("full", "line", "code"),
    [
        ("stdout", ORDER, 7),
        ("stdout", "call spot.ping", 1),
        ("stdout", f"{BUY} quantity=0.0000001 --json", 3),
        ("stderr", f"{BUY} quantity=0.0000001", 3),
    ],
)
async def test_a_full_disk_does_not_hide_what_became_of_a_write(cli, exchange, full, line, code):
    def refuse(text):
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(getattr(sys, full), "write", refuse)
        assert (await cli(line)).code == code


async def test_a_batch_that_partly_fails_says_so(cli, exchange):
    batch = [LEG | {"quantity": 0.01, "reduce_only": False}, LEG | {"quantity": "0"}]
    done = await cli(f"call usdm.place_batch_orders batch_orders={orjson.dumps(batch).decode()}")
    assert (done.code, len(exchange.usdm.orders)) == (8, 1)
    assert ["error" in item for item in done.json] == [False, True]


async def test_half_a_cancel_replace_shows_both_halves(cli, exchange):
    await cli(ORDER)
    done = await cli(
        "call spot.cancel_replace_order symbol=BTCUSDT side=BUY type=LIMIT_MAKER price=60000 "
        "quantity=0.001 cancel_order_id=1 cancel_replace_mode=STOP_ON_FAILURE --json"
    )
    assert (done.code, done.json["cancel_response"]["status"]) == (8, "CANCELED")
    assert done.json["new_order_response"]["code"] == -2010


async def test_a_recovered_order_is_marked(cli, exchange):
    exchange.faults.cut_next(on="order.place")
    assert (await cli(ORDER)).json["recovered"] is True


async def test_a_secret_in_a_reply_is_hidden_unless_asked_for(cli, exchange):
    key = (await cli("call usdm.create_listen_key --reveal")).json["listen_key"]
    for options in ("", "--raw", "--json --verbose"):
        done = await cli(f"call usdm.create_listen_key {options}")
        assert "<hidden>" in done.out
        assert key not in done.out + done.err


async def test_the_exchange_cannot_drive_the_terminal(cli, exchange):
    exchange.faults.fail_next(400, -1100, "[/bold] \x1b[2J")
    done = await cli("call spot.depth symbol=BTCUSDT")
    assert "[/bold]" in done.err
    assert "\x1b" not in done.err
