"""What the benchmarks share: a certificate, child processes, one event loop and a table."""

import argparse
import asyncio
import contextlib
import json
import os
import platform
import ssl
import subprocess
import sys
import tempfile
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import Any

FAST, PLAIN, FLOOR = "binance_async[fast]", "binance_async", "floor (picows + orjson)"
NEXUS = "NexusTrader"
#: Names the Python of an environment that has NexusTrader, whose pins clash with the other peers'.
_NEXUS_PYTHON = "BENCHMARK_NEXUS_PYTHON"
_CA = "SSL_CERT_FILE"
_SERVER_PEM = "BENCHMARK_SERVER_PEM"


@contextlib.contextmanager
def certificate() -> Iterator[None]:
    """Make a throwaway certificate for 127.0.0.1, which child processes then trust."""
    import trustme

    authority = trustme.CA()
    with tempfile.TemporaryDirectory() as folder:
        os.environ[_CA] = str(Path(folder, "ca.pem"))
        os.environ[_SERVER_PEM] = str(Path(folder, "server.pem"))
        authority.cert_pem.write_to_path(os.environ[_CA])
        issued = authority.issue_cert("127.0.0.1")
        issued.private_key_and_cert_chain_pem.write_to_path(os.environ[_SERVER_PEM])
        yield


def ca_file() -> str:
    return os.environ[_CA]


def server_tls() -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(os.environ[_SERVER_PEM])
    return context


def run(main: Coroutine[Any, Any, Any]) -> Any:
    """Run on asyncio's own loop, as every contender does, or as ``BENCHMARK_LOOP=uvloop`` says."""
    os.environ.setdefault("BINANCE_ASYNC_STATE", "off")
    if os.environ.get("BENCHMARK_LOOP") == "uvloop":
        import uvloop

        return uvloop.run(main)
    return asyncio.run(main)


def available(names: Iterable[str]) -> list[str]:
    """Those of the contenders that can run here."""
    return [name for name in names if name != NEXUS or _NEXUS_PYTHON in os.environ]


def report(result: Any) -> None:
    """In a child: hand one JSON value to the parent."""
    print(json.dumps(result), flush=True)


def cores() -> list[int]:
    """Those that a process can be pinned to."""
    return sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []


@contextlib.contextmanager
def serving(script: str | Path, *arguments: str) -> Iterator[Any]:
    """Run a server for the length of the block, and give what it reports once it listens."""
    command = [sys.executable, str(script), *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        usable = cores()
        try:
            if len(usable) > 1:
                # An exchange does not share the client's core, nor evict what it has cached.
                os.sched_setaffinity(server.pid, usable[-1:])
                os.sched_setaffinity(0, usable[:-1])
            yield json.loads(server.stdout.readline())
        finally:
            if len(usable) > 1:
                os.sched_setaffinity(0, usable)
            server.kill()


def child(script: str | Path, *arguments: str) -> Any:
    """Run one contender in a process of its own, and return the last thing that it reports."""
    done = subprocess.run(
        [sys.executable, str(script), *arguments],
        capture_output=True,
        text=True,
        timeout=600,
    )
    if done.returncode:
        raise SystemExit(f"{' '.join(arguments)} failed:\n{done.stderr[-3000:]}")
    return json.loads(done.stdout.splitlines()[-1])


@contextlib.contextmanager
def on_call(
    script: str | Path, *arguments: str, env: dict[str, str], python: str = sys.executable
) -> Iterator[Callable[[], Any]]:
    """Keep a contender running. Each call gives it a line of input, and returns its report."""
    command, pipe = [python, str(script), *arguments], subprocess.PIPE
    with subprocess.Popen(command, env=os.environ | env, stdin=pipe, stdout=pipe, text=True) as run:

        def take_turn() -> Any:
            print(file=run.stdin, flush=True)
            return json.loads(run.stdout.readline())

        try:
            run.stdout.readline()  # It says when it is ready.
            yield take_turn
        finally:
            run.kill()


def take_turns(script: str, names: Iterable[str], rounds: int, *job: Any) -> dict[str, list[Any]]:
    """What each contender reports from its turns, in a process of its own.

    Short turns in rotation make a machine whose speed wanders treat all alike.
    """
    names = available(names)
    with contextlib.ExitStack() as stack:
        take_turn = {}
        for name in names:
            env = {"BINANCE_ASYNC_WEBSOCKET": "websockets" if name == PLAIN else "picows"}
            python = os.environ[_NEXUS_PYTHON] if name == NEXUS else sys.executable
            contender = on_call(script, "--child", json.dumps([name, *job]), env=env, python=python)
            take_turn[name] = stack.enter_context(contender)
        turns = [[take_turn[name]() for name in names] for _ in range(rounds)]
    return dict(zip(names, map(list, zip(*turns, strict=True)), strict=True))


async def serve_turns(measure: Callable[[], Awaitable[Any]]) -> None:
    """In a child of ``take_turns``, once it is warm."""
    report("ready")
    while await asyncio.to_thread(sys.stdin.readline):
        report(await measure())


def parser(description: str) -> argparse.ArgumentParser:
    """The options of a benchmark whose contenders take turns."""
    options = argparse.ArgumentParser(description=description)
    options.add_argument("--rounds", type=int, default=25)
    options.add_argument("--json", type=Path, help="also write the figures to this file")
    options.add_argument("--child", help=argparse.SUPPRESS)
    return options


def conclude(results: Any, path: Path | None, missed: bool) -> None:
    """Save the figures if ``--json`` asked for that, and fail if a target was missed."""
    if path:
        path.write_text(json.dumps(results, indent=1))
    if missed:
        raise SystemExit("a target was missed")


def print_table(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> None:
    """Print Markdown, ready for the page of figures."""
    for row in (header, ["---"] * len(header), *rows):
        cells = (f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row)
        print(f"| {' | '.join(cells)} |")
    print()


def print_machine(*packages: str) -> None:
    loop = os.environ.get("BENCHMARK_LOOP", "asyncio")
    versions = ", ".join(f"{name} {version(name)}" for name in packages)
    print(f"Python {platform.python_version()}, {loop}, {os.cpu_count()} cores; {versions}\n")


def lead(name: str, ours: float, theirs: float | None, target: float | None) -> bool:
    """Print how many times better our figure is, and return false if that misses its target."""
    if theirs is None:
        print(f"{name}: not measured, since {_NEXUS_PYTHON} is not set")
        return True
    held = target is None or theirs / ours >= target
    verdict = "" if target is None else f" (target {target:.3g}x: {'met' if held else 'MISSED'})"
    print(f"{name}: {theirs / ours:.2f}x{verdict}")
    return held


def percentiles(seconds: list[float]) -> dict[str, float]:
    """The median and the 99th percentile, in microseconds."""
    ordered = sorted(seconds)
    return {f"p{share}": ordered[len(ordered) * share // 100] * 1e6 for share in (50, 99)}


def median_turn(turns: list[dict[str, float]]) -> dict[str, float]:
    return {figure: median(turn[figure] for turn in turns) for figure in turns[0]}
