"""Runs the beliefs of each product in order, tidies up, and prints the findings."""

import argparse
import asyncio
import platform
from collections import Counter
from collections.abc import Iterable
from contextlib import aclosing, suppress
from dataclasses import asdict, dataclass, field, replace
from operator import attrgetter
from typing import Any

from binance_async import __version__
from binance_async.cli import output
from binance_async.cli.exits import Exit
from binance_async.cli.selftest.account import Account
from binance_async.cli.selftest.findings import Belief, Finding, Status, is_limit, judge
from binance_async.cli.selftest.market import Market
from binance_async.cli.selftest.orders import Orders
from binance_async.cli.selftest.probe import Probe
from binance_async.cli.selftest.products import PRODUCTS, AccountOnly, Product
from binance_async.cli.selftest.weights import Weights
from binance_async.cli.settings import may_be_real_money, read_settings
from binance_async.client import Client
from binance_async.core.errors import ConfigError

# A used-up limit is a reason to stop, not to wait for the next minute.
_MAX_WAIT_SECONDS = 5
_BELIEF_SECONDS = 60
_NO_KEY = "there is no key that can sign"


def prepare(args: argparse.Namespace) -> "Suite":
    """Decide whether orders may be placed, asking if need be. Nothing is sent."""
    settings = read_settings(args)
    client = Client(**settings)
    can_sign = bool(settings.get("api_secret") or settings.get("private_key"))
    venue = client.venue.name
    question = f"Place and cancel a few smallest orders on {venue}, far from the market?"
    if may_be_real_money(client.venue):
        no_writes = "money may be real here, so it only reads"
    elif not can_sign:
        no_writes = _NO_KEY
    else:
        no_writes = "" if args.yes or output.ask(question) else "orders were not allowed: see --yes"
    products = [row for name, row in PRODUCTS.items() if name in (args.product or PRODUCTS)]
    return Suite(client, products, args.timeout, args.json, "" if can_sign else _NO_KEY, no_writes)


@dataclass
class Suite:
    client: Client
    products: list[Product]
    timeout: float
    as_json: bool
    #: Why signed calls, or orders, are left out. Empty if they are not.
    no_signing: str
    no_writes: str
    _findings: list[Finding] = field(default_factory=list)
    _orders: dict[str, Orders] = field(default_factory=dict)
    #: Why no further belief is tried.
    _stopped: str = ""

    async def run(self) -> Exit:
        """Cancelling this ends the checks, but not the removal of their orders."""
        async with self.client:
            checks = asyncio.create_task(self._check_products())
            with suppress(asyncio.CancelledError):
                await asyncio.wait([checks])
            is_complete = not checks.cancel()
            if not is_complete:
                output.note("Stopping, once no order is left.")
            cleanup = asyncio.create_task(self._clean_up(checks))
            while not cleanup.done():
                try:
                    await asyncio.wait([cleanup])
                except asyncio.CancelledError:
                    output.note("Still making sure that no order is left.")
        for finding in cleanup.result():
            self._record(finding)
        if is_complete:
            checks.result()
        return self._conclude(is_complete and not self._stopped)

    async def _check_products(self) -> None:
        client = self.client.with_options(max_wait=_MAX_WAIT_SECONDS)
        for row in self.products:
            try:
                api = attrgetter(row.name)(client)
            except ConfigError:
                why = "this venue does not have the product"
                self._record(Finding(row.name, "rest", "REST answers", "not tried", why))
                continue
            if (product := await self._with_symbol(row, api)) is None:
                continue
            probe = Probe(product, client.venue._hosts(api._product), self.timeout)
            if product.market:
                api = AccountOnly(api, getattr(client, product.market))
            orders = self._orders[product.name] = Orders(product, api)
            market = Market(product, api, probe.transports)
            account = Account(product, api, probe, orders)
            weights = Weights(product, api, probe, orders)
            async with aclosing(probe):
                if product.market:
                    no_key = await self._try(product, account.reads(), self.no_signing)
                    await self._try(product, account.writes(), self.no_writes or no_key)
                    continue
                no_answer = await self._try(product, market.hosts(), "")
                await self._try(product, weights.of_reads(), no_answer)
                await self._try(product, market.streams(), no_answer)
                no_key = await self._try(product, account.reads(), no_answer or self.no_signing)
                await self._try(product, weights.of_orders(), self.no_writes or no_key)
                await self._try(product, account.writes(), self.no_writes or no_key)

    async def _with_symbol(self, product: Product, api: Any) -> Product | None:
        """The product with a symbol to try it on, or ``None`` if none was found."""
        find, symbol = product.find_symbol, ""
        if find is None:
            return product

        async def check() -> str:
            nonlocal symbol
            symbol = await find(api)
            return symbol

        await self._try(product, [Belief("symbol", "a contract is listed and marked", check)], "")
        return replace(product, symbol=symbol) if symbol else None

    async def _try(self, product: Product, beliefs: Iterable[Belief], skip: str) -> str:
        """Try each, unless there is a reason to ``skip``. Return the reason to skip what needs
        the first of them, which is empty if that one held."""
        findings = []
        for belief in beliefs:
            reason = skip or self._stopped
            status, detail = ("not tried", reason) if reason else await self._outcome(belief)
            findings.append(Finding(product.name, belief.name, belief.statement, status, detail))
            self._record(findings[-1])
        first = findings[0]
        return "" if first.status == "held" else skip or f"it needs {product.name}.{first.name}"

    async def _outcome(self, belief: Belief) -> tuple[Status, str | None]:
        try:
            async with asyncio.timeout(_BELIEF_SECONDS):
                return "held", await belief.check()
        except Exception as error:  # Whatever the exchange sent, it belongs in the report.
            if is_limit(error):
                self._stopped = "it stopped at a rate limit"
            return judge(error)

    async def _clean_up(self, checks: "asyncio.Task[None]") -> list[Finding]:
        await asyncio.wait([checks])
        used = {name: orders for name, orders in self._orders.items() if orders.client_ids}
        swept = await asyncio.gather(*(orders.sweep() for orders in used.values()))
        findings = []
        for (name, orders), is_clean in zip(used.items(), swept, strict=True):
            left = ", ".join(orders.unsettled) or "selftest-..."
            detail = None if is_clean else f"look for client ids {left}, and cancel them"
            status: Status = "held" if is_clean else "differs"
            findings.append(Finding(name, "cleanup", "no order is left open", status, detail))
        return findings

    def _record(self, finding: Finding) -> None:
        self._findings.append(finding)
        if not self.as_json:
            output.say(str(finding))

    def _conclude(self, is_complete: bool) -> Exit:
        counts = Counter(finding.status for finding in self._findings)
        ok = is_complete and counts["held"] > 0 and not counts["differs"]
        summary = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
        output.note(summary + ("." if is_complete else "; stopped before the end."))
        if self.as_json:
            output.say_json(
                {
                    "ok": ok,
                    "complete": is_complete,
                    "venue": self.client.venue.name,
                    "version": __version__,
                    "python": platform.python_version(),
                    "beliefs": [asdict(finding) for finding in self._findings],
                }
            )
        return Exit.OK if ok else Exit.FAILED
