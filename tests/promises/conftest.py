from contextlib import AsyncExitStack

import pytest

from binance_async.sandbox import Limits, Sandbox
from tests.promises.rows import ROWS
from tests.support.orders import place_prepared


def pytest_generate_tests(metafunc):
    """A module's ``NEEDS`` names the fields without which a row is left out of it."""
    needs = f"{getattr(metafunc.module, 'NEEDS', '')} {getattr(metafunc.function, 'needs', '')}"
    rows = [row for row in ROWS if all(getattr(row, each) for each in needs.split())]
    metafunc.parametrize("row", rows, ids=lambda row: f"{row.name} {row.label}".strip())


class Desk:
    """One product on one sandbox."""

    def __init__(self, row, sandbox, stack):
        self.row, self.sandbox, self.faults, self._stack = row, sandbox, sandbox.faults, stack

    def client(self, **options):
        client = self.sandbox.client(**options)
        self._stack.push_async_callback(client.close)
        return client

    def place(self, client, **changes):
        row = self.row
        if row.prepared:
            return place_prepared(row.api(client), **row.order | changes)
        return getattr(row.api(client), row.place)(**row.order | row.scope | changes)

    def cancel(self, client, order):
        row = self.row
        return getattr(row.api(client), row.cancel)(**row.named(order) | row.scope)

    def live_account(self, client, **options):
        return self.row.api(client).live_account(**self.row.live | options)

    @property
    def orders(self):
        return list(self.row.ledger(self.sandbox))

    @property
    def refusals(self):
        return self.sandbox.status_counts[429] + self.sandbox.status_counts[418]


@pytest.fixture
async def start(row):
    """Starts a sandbox for the row, which allows ``orders`` in a window of ``seconds``."""
    async with AsyncExitStack() as stack:

        async def start(orders=None, seconds=10):
            limits = {row.order_limit: orders, f"{row.order_limit}_window": seconds}
            sandbox = Sandbox(limits=Limits(**limits) if orders else None)
            await stack.enter_async_context(sandbox)
            row.prepare(sandbox)
            return Desk(row, sandbox, stack)

        yield start


@pytest.fixture
async def desk(start):
    return await start()


@pytest.fixture
def client(desk):
    return desk.client()
