"""The soak test in small: it passes, and it fails for the right reason without each safeguard."""

import asyncio
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import pytest

from benchmarks.soak import injector, restarts
from benchmarks.soak.records import Check
from benchmarks.soak.resources import BACK_ENDS
from benchmarks.soak.run import Settings, soak
from benchmarks.soak.safeguards import SAFEGUARDS
from binance_async.sandbox.replay.virtual_time import VirtualTimeLoop

SMALL = Settings(
    orders=50, think_seconds=0.5, samples=0, settle_seconds=30, bots=(("spot", "hmac", None),)
)
SPOT_ON_REST = ("spot", "hmac", "rest")


def case(kind, *findings, **changes):
    """One bot meets the fault that a safeguard is for. Without it, these must be found."""
    return replace(SMALL, kinds=(kind,), **changes), set(findings)


CASES = {
    "send-once": case("cut", Check.DOUBLED),
    "wait-for-expiry": case("execute_late", Check.WRONG_NOT_PLACED),
    "wait-for-engine": case("slow_engine", Check.DOUBLED, orders=5),
    "reply-names-order": case("junk_cancel", Check.WRONG_CHANGED, orders=10),
    "tell-ids-apart": case("execute_late", Check.WRONG_PLACED, id_styles=("reused",) * 3),
    "limiter": case("overrun", Check.EARNED_BAN, orders=1, id_styles=("made up",)),
    "ban-gate": case("ban", Check.SENT_IN_BAN, orders=1),
    "firewall-pause": case("firewall", Check.SENT_TO_FIREWALL, orders=1, bots=(SPOT_ON_REST,) * 2),
    "fill-recovery": case("end_user_streams", Check.MISSED_FILL, Check.STALE_ACCOUNT),
    "fill-memory": case("end_user_streams", Check.REPEATED_FILL),
    "book-sequence": case("lose_events", Check.BOOK, think_seconds=1, settle_seconds=420),
    "max-age": case("slow_link", Check.STALE_BOOK, Check.STALE_ACCOUNT, orders=150),
    "silence-check": case("mute", Check.STALE_BOOK, silent_seconds=10, orders=100),
    "order-receipts": case("mute", Check.STALE_ACCOUNT, silent_seconds=10),
    "let-go": case("raise_weight", Check.MEMORY, orders=150, think_seconds=0.1, samples=4),
    "close": case("raise_weight", Check.LEAKED_TASK, Check.LEAKED_SOCKET, orders=1),
}
# A bot that acts on one wrong verdict earns others.
WRONG_VERDICTS = {Check.DOUBLED, Check.WRONG_PLACED, Check.WRONG_NOT_PLACED}
WRONG_VERDICTS |= {Check.WRONG_CHANGED, Check.WRONG_UNCHANGED}


def _run_alone(settings):
    with asyncio.Runner(loop_factory=VirtualTimeLoop) as runner:
        return runner.run(soak(settings))


async def run(settings):
    if not settings.samples:
        return await soak(settings)
    # A sample follows the package's globals, and in this process those lead to pytest's own data.
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return await asyncio.get_running_loop().run_in_executor(pool, _run_alone, settings)


async def test_every_promise_holds_through_every_fault():
    rare = ("orders recovered", "OrderNotPlaced", "fills found over REST")
    rare += ("amendments", "replacements")
    report = await run(
        Settings(orders=400, seed=1, think_seconds=1.5, samples=4, until_counted=rare)
    )

    assert report.findings == {}
    assert report.faults.keys() == injector.fault_names()
    hard_things = [*rare, "gaps", "cancels", "books compared", "prepared orders sent"]
    assert [name for name in hard_things if not report.counts[name]] == []
    assert report.statuses[418] > 0 < report.statuses[429]
    assert len(set().union(*(sample.back_ends for sample in report.samples))) == len(BACK_ENDS)


@pytest.mark.parametrize("safeguard", SAFEGUARDS)
async def test_the_audit_fails_without(safeguard):
    settings, expected = CASES[safeguard]

    found = (await run(replace(settings, without=(safeguard,)))).findings.keys()

    assert expected <= found <= (WRONG_VERDICTS if expected <= WRONG_VERDICTS else expected)


async def test_muted_streams_and_moved_addresses_are_found_within_ten_seconds():
    kinds, bots = ("mute", "move_address"), (("usdm", "hmac", None),)
    report = await run(replace(SMALL, kinds=kinds, bots=bots, orders=150, silent_seconds=10))

    assert report.findings == {}
    assert report.counts["gaps"] >= 4


@pytest.mark.parametrize("one_weight_count", [False, True])
async def test_a_used_up_weight_earns_no_ban_under_either_futures_rule(one_weight_count):
    bots = (("usdm", "hmac", "rest"), ("usdm", "hmac", "ws"))
    changes = {"orders": 1, "id_styles": ("made up",), "one_weight_count": one_weight_count}
    report = await run(replace(SMALL, kinds=("overrun",), bots=bots, **changes))

    assert report.findings == {}
    assert report.statuses[429] > 0


needs_signals = pytest.mark.skipif(os.name != "posix", reason="needs signals and a fork server")


@needs_signals
def test_every_promise_holds_through_kills_and_restarts():
    report = restarts.soak(restarts.Settings(stops=len(restarts.MOMENTS), seed=1))

    assert report.findings == {}
    hard_things = ["ended by kill -9", "ended by SIGTERM, after a halt", "fills"]
    hard_things += ["resolved by recover as done", "resolved by recover as not_done"]
    assert [name for name in hard_things if not report.counts[name]] == []
    assert report.counts["halts"] > report.counts["halts that said not clean"]


@needs_signals
def test_the_audit_of_restarts_fails_without_a_journal():
    settings = restarts.Settings(
        stops=6, moments=("in_doubt", "in_fill"), kinds=(), without=("journal",)
    )

    found = restarts.soak(settings).findings.keys()

    assert found == {Check.DOUBLED, Check.UNACCOUNTED, Check.MISSED_FILL, Check.LEFT_OPEN}
