import asyncio
import gc

import pytest

from binance_async import OrderNotPlaced
from binance_async.orders.recovery.evidence import Evidence
from tests.support.orders import RESTING, sent


async def test_a_sleeping_watch_keeps_none_of_its_answers(sandbox, client):
    sandbox.faults.cut_next(executed=False)
    with pytest.raises(OrderNotPlaced):
        await client.spot.place_order(**RESTING)
    lookups = len(sent(sandbox, "GET /api/v3/order"))
    while len(sent(sandbox, "GET /api/v3/order")) < lookups + 2:
        await asyncio.sleep(0.5)
    await asyncio.sleep(0.1)

    gc.collect()
    assert not [each for each in gc.get_objects() if type(each) is Evidence and each.watching]
