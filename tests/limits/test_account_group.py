"""Keys that belong to one account."""

import asyncio

import pytest

from binance_async import Client, ConfigError
from tests.support.orders import RESTING


async def test_two_keys_of_one_account_send_140_orders_each(start):
    options = {"account_group": "desk", "max_order_wait": None}
    sandbox, first = await start(options, open_orders=1000)
    sandbox.faults.latency(0.02, inbound=0.02)
    async with sandbox.client(key="ed25519", **options) as second:
        await asyncio.gather(*(c.spot.place_order(**RESTING) for c in [first, second] * 140))
    assert (len(sandbox.orders), set(sandbox.status_counts)) == (280, {200})


async def test_another_group_has_its_own_count(start):
    sandbox, first = await start({"account_group": "one", "max_order_wait": 0}, orders=5)
    other = sandbox.add_account()
    async with sandbox.client(account=other, account_group="two", max_order_wait=0) as second:
        await asyncio.gather(*(c.spot.place_order(**RESTING) for c in [first, second] * 5))
    assert set(sandbox.status_counts) == {200}


@pytest.mark.parametrize("group", ["", "a b", "{a}", "a" * 65, 7])
def test_a_bad_name_is_refused(group):
    with pytest.raises(ConfigError, match="account_group must be"):
        Client(account_group=group)
