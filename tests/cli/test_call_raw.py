"""``call`` with an HTTP method and a path, and with the parts of a product."""

import pytest

pytestmark = pytest.mark.realtime

ORDER = "call POST /api/v3/order symbol=BTCUSDT side=BUY type=MARKET quantity=0.001"
KEYS = "/sapi/v1/sub-account/subAccountApi"


async def test_path_is_called_under_binances_names(cli, exchange):
    assert (await cli("call GET /api/v3/account omitZeroBalances=true")).json["canTrade"]
    assert (await cli("call", "get /api/v3/depth", "symbol=BTCUSDT", "limit=5")).json["bids"]
    assert (await cli(ORDER)).json["orderId"] == exchange.orders[0].order_id


@pytest.mark.parametrize(
    ("line", "write"),
    [
        ("GET /sapi/v1/soft-staking/set softStaking=true", True),
        ("POST /sapi/v9/unknown", True),
        ("POST /sapi/v1/w3w/wallet/prediction/trade/get-quote", False),
    ],
)
async def test_write_by_path_is_not_sent_unasked(cli, exchange, monkeypatch, line, write):
    monkeypatch.setattr("binance_async.cli.call.may_be_real_money", lambda venue: True)
    assert (await cli(f"call {line} --dry-run")).json["write"] is write
    assert not exchange.requests
    assert ((await cli(f"call {line}")).code == 9) is write
    assert (not exchange.requests) is write


async def test_lost_write_by_path_exits_as_unknown(cli, exchange):
    exchange.faults.fail_next(503, -1000, on="POST /api/v3/order")
    assert (await cli(ORDER)).code == 7


async def test_secrets_stay_hidden_by_path(cli, exchange):
    assert (await cli("call POST /fapi/v1/listenKey")).json == {"listenKey": "<hidden>"}
    assert "--reveal" in (await cli(f"call POST {KEYS} email=a")).err
    assert not [each for each in exchange.requests if KEYS in each.name]
    assert (await cli("call POST /fapi/v1/listenKey --reveal")).json["listenKey"] != "<hidden>"


@pytest.mark.parametrize(
    "name", [f"GET {KEYS}", "subaccounts.api_keys", "subaccounts.api_keys --raw"]
)
async def test_secret_inside_a_page_is_hidden(cli, exchange, monkeypatch, name):
    async def answer(session, endpoint, *_):
        return endpoint.parse({"total": 1, "rows": [{"apikey": "k5V49"}]})

    monkeypatch.setattr("binance_async.session.session.Session.call", answer)
    monkeypatch.setattr("binance_async.session.plans.Plans.call", answer)
    assert "<hidden>" in (await cli(f"call {name} email=a")).out
    assert "k5V49" in (await cli(f"call {name} email=a --reveal")).out


@pytest.mark.parametrize(
    "line", ["GET", "/api/v3/time", "GET api/v3/time", "GET /a?b=1", "spot.ping --weight 2"]
)
async def test_bad_request_is_refused_unsent(cli, exchange, line):
    assert (await cli(f"call {line}")).code == 2
    assert not exchange.requests


async def test_part_of_a_product_is_reached(cli, exchange):
    page = (await cli("call earn.flexible.products asset=BTC")).json
    assert page["rows"][0]["product_id"] == "BTC001"
