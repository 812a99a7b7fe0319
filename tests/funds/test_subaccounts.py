"""Funds move between a master and its sub-accounts, once."""

import pickle
from decimal import Decimal

import pytest

from binance_async import ApiError, ConfigError, OrderNotPlaced, OutcomeUnknown

TRANSFER = "POST /sapi/v1/sub-account/universalTransfer"
LOOKUP = "GET /sapi/v1/sub-account/universalTransfer"
SPOT = {"from_account_type": "SPOT", "to_account_type": "SPOT", "asset": "USDT"}


@pytest.fixture
async def email(client):
    return (await client.subaccounts.create(sub_account_string="desk")).email


def sent(sandbox, route):
    return [request for request in sandbox.requests if request.name == route]


def held(sandbox, email):
    return sandbox.funds.subaccount(email).balances["USDT"].free


async def test_funds_move_between_accounts_and_their_wallets(sandbox, client, email):
    master, before = client.subaccounts, sandbox.account.balances["USDT"].free
    other = (await master.create(sub_account_string="other")).email

    await master.transfer(to_email=email, amount=100, **SPOT)
    await master.margin_transfer(email=email, asset="USDT", amount=10, type=1)
    await master.futures_transfer(email=email, asset="USDT", amount=20, type=1)
    async with sandbox.client(account=sandbox.funds.subaccount(email)) as sub:
        await sub.subaccounts.transfer_to_sibling(to_email=other, asset="USDT", amount=5)
        receipt = await sub.subaccounts.transfer_to_master(asset="USDT", amount=1)
        assert (await sub.margin.account()).user_assets
        with pytest.raises(ApiError, match="only for master"):
            await sub.subaccounts.accounts()

    assert type(receipt.tran_id) is int
    assert [each.email for each in await master.accounts()] == [email, other]
    assert [(b.asset, b.free) for b in await master.balances(email=email)] == [("USDT", 64)]
    assert (held(sandbox, other), sandbox.account.balances["USDT"].free) == (5, before - 99)


async def test_refused_transfer_moves_nothing(sandbox, client, email):
    before = sandbox.account.balances["USDT"].free
    async with sandbox.client(account=sandbox.add_account()) as stranger:
        with pytest.raises(ApiError, match="does not exist"):
            await stranger.subaccounts.transfer(to_email=email, amount=1, **SPOT)
    with pytest.raises(ApiError, match="insufficient"):
        await client.subaccounts.transfer(from_email=email, amount=1, **SPOT)
    assert (held(sandbox, email), sandbox.account.balances["USDT"].free) == (0, before)


@pytest.mark.parametrize("own_id", [None, "payroll-1"])
async def test_lost_transfer_is_found_in_either_direction(sandbox, client, email, own_id):
    sandbox.faults.drop_next_reply(on=TRANSFER)
    out = await client.subaccounts.transfer(to_email=email, amount=7, client_tran_id=own_id, **SPOT)
    sandbox.faults.drop_next_reply(on=TRANSFER)
    back = await client.subaccounts.transfer(from_email=email, amount=2, **SPOT)

    assert (out.recovered, out.amount, back.recovered, back.amount) == (True, 7, True, 2)
    assert own_id in (None, out.client_tran_id)
    assert (held(sandbox, email), len(sent(sandbox, TRANSFER))) == (5, 2)


async def test_transfer_that_history_lacks_stays_unknown_until_it_shows(sandbox, client, email):
    sandbox.faults.execute_late(60, on=TRANSFER, past_recv_window=True)
    transfer = {"to_email": email, "amount": 7, "client_tran_id": "late", **SPOT}

    with pytest.raises(OutcomeUnknown, match=r"transfer_history\(client_tran_id='late'\)") as lost:
        await client.subaccounts.transfer(**transfer)
    sandbox.advance(60)
    resolution = await client.resolve(pickle.loads(pickle.dumps(lost.value)))

    assert (resolution.outcome, resolution.result.amount) == ("done", 7)
    assert (held(sandbox, email), len(sent(sandbox, TRANSFER))) == (7, 1)


async def test_repeat_of_a_transfer_in_doubt_is_not_sent(sandbox, client, email):
    sandbox.faults.fail_next(503, -1007, on=TRANSFER)
    for _ in range(2):
        with pytest.raises(OutcomeUnknown):
            await client.subaccounts.transfer(to_email=email, amount=7, client_tran_id="a", **SPOT)
    assert len(sent(sandbox, TRANSFER)) == 1


async def test_lost_transfer_that_failed_is_not_reported_as_done(sandbox, client, email):
    sandbox.faults.drop_next_reply(on=TRANSFER)
    sandbox.faults.edit_next_reply(
        lambda page: {"result": [row | {"status": "FAILURE"} for row in page["result"]]}, on=LOOKUP
    )
    with pytest.raises(OrderNotPlaced, match="FAILURE"):
        await client.subaccounts.transfer(to_email=email, amount=7, **SPOT)


async def test_history_crosses_weeks(sandbox, client, email):
    start = sandbox.now()
    for amount in (1, 2, 3):
        await client.subaccounts.transfer(to_email=email, amount=amount, **SPOT)
        sandbox.advance(6 * 86_400)
    rows = client.subaccounts.history.transfers(start=start)
    assert [row.amount async for row in rows] == [Decimal(1), Decimal(2), Decimal(3)]


@pytest.mark.parametrize("moves", [[], [{"symbol": "A"}], {"symbol": "A"}, "A", [{}] * 11])
async def test_bad_list_of_positions_is_refused_unsent(sandbox, client, moves):
    with pytest.raises(ConfigError, match="order_args"):
        await client.subaccounts.move_positions(
            from_user_email="a", to_user_email="b", product_type="UM", order_args=moves
        )
    assert not sandbox.requests


async def test_the_rest_is_refused_by_name(client):
    with pytest.raises(ApiError, match=r"does not model .*managed-subaccount/asset"):
        await client.subaccounts.managed.balances(email="a")
