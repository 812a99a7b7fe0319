import os
from pathlib import Path

import pytest

pytestmark = pytest.mark.realtime


async def examine(cli, options=""):
    done = await cli(f"doctor --json {options}")
    checks = {check["name"]: check for check in done.json["checks"]}
    assert all(check["remedy"] for check in checks.values() if check["status"] in ("warn", "fail"))
    failed = {name for name, check in checks.items() if check["status"] == "fail"}
    assert done.code == (1 if failed else 0)
    return checks, failed


async def test_a_sound_setup_passes_without_a_write(cli, exchange):
    checks, failed = await examine(cli)
    assert not failed
    good = {name for name, check in checks.items() if check["status"] == "ok"}
    assert good >= {
        "key",
        "rest",
        "ws_api",
        "streams",
        "clock",
        "signature",
        "limits",
        "usdm",
        "coinm",
        "options",
    }
    assert "withdrawals off" in checks["permissions"]["remedy"]
    assert all(r.name.startswith("GET") or r.name == "ping" for r in exchange.requests)


async def test_a_wrong_clock_and_a_busy_neighbour_are_noticed(cli, exchange):
    # To the start of a minute, so that the weight window does not end during the test.
    exchange.advance(120 - exchange.now() % 60_000 / 1000)
    exchange.faults.use_weight(5000)
    checks, failed = await examine(cli)
    assert (checks["clock"]["status"], checks["limits"]["status"]) == ("warn", "warn")
    assert "behind" in checks["clock"]["finding"]
    assert not failed


async def test_a_wrong_secret_fails_the_signature(cli, exchange, monkeypatch):
    monkeypatch.setenv("BINANCE_API_SECRET", "not-the-secret")
    checks, failed = await examine(cli)
    assert failed == {"signature"}
    assert "-1022" in checks["signature"]["finding"]


async def test_an_unreadable_key_does_not_stop_the_other_checks(cli, exchange, monkeypatch):
    monkeypatch.delenv("BINANCE_API_SECRET")
    monkeypatch.setenv("BINANCE_PRIVATE_KEY", "missing.pem")
    checks, failed = await examine(cli)
    assert (failed, checks["rest"]["status"]) == ({"key"}, "ok")


@pytest.mark.skipif(os.name != "posix", reason="needs file modes")
async def test_a_key_file_that_others_can_read_is_noticed(cli, exchange, monkeypatch):
    key, path = exchange.account.keys["ed25519"], Path("key.pem")
    path.write_text(key.private_key)
    path.chmod(0o644)
    monkeypatch.delenv("BINANCE_API_SECRET")
    monkeypatch.setenv("BINANCE_API_KEY", key.api_key)
    monkeypatch.setenv("BINANCE_PRIVATE_KEY", str(path))
    assert "-> chmod 600 key.pem" in (await cli("doctor")).out


async def test_blocked_streams_are_told_from_the_rest(cli, exchange):
    exchange.faults.refuse_connections(60, "streams")
    assert (await examine(cli, "--timeout 0.5"))[1] == {"streams"}


async def test_a_product_whose_host_refuses_is_only_a_warning(cli, exchange):
    exchange.faults.fail_next(451, count=9, on="GET /dapi/v1/time")
    checks, failed = await examine(cli)
    assert (failed, checks["coinm"]["status"], checks["usdm"]["status"]) == (set(), "warn", "ok")


async def test_a_ban_is_reported_with_its_length(cli, exchange):
    exchange.faults.ban(300)
    checks, _ = await examine(cli, "--timeout 0.5")
    assert "banned: wait" in checks["rest"]["remedy"]
    assert checks["signature"]["status"] == "skip"
