"""Each published sample of each stream, in every variant, is read by a typed stream."""

from tests.streams.test_events import COINM
from tests.support import shared
from tests.support.waiting import drain


async def test_every_sample_is_read_and_names_its_contract_or_pair(sandbox, client):
    samples = shared.load("spec/examples/coinm_streams.json")
    assert {case[4] for case in COINM} == set(samples)
    for method, _, _, name, kind in COINM:
        many = method in ("all_tickers", "all_mini_tickers", "pair_mark_prices")
        for sample in samples[kind]:
            row = sample[0] if isinstance(sample, list) else sample
            async with client.coinm.streams.subscribe(name) as stream:
                sandbox.coinm.publish(name, [row] if many else row)
                events = [item[0] if many else item for item in await drain(stream)]
            (event,) = (each for each in events if each.raw == row)
            assert "USD" in event.symbol, name
            assert "unreadable" not in repr(event), name
