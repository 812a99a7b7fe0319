"""What each call costs one account on one product, and what replies say has been used."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

from binance_async.core.endpoint import Endpoint, Params, Scope
from binance_async.core.products.record import Product
from binance_async.limits.budgets import UNIT_SECONDS, Budget, Host, Usage
from binance_async.limits.window import UNLIMITED, Charge, Precaution, Slots, Window

_SAPI_LIMITS = {"ip": 12_000, "account": 180_000}
_SAPI_HEADERS = {"ip": "X-SAPI-USED-IP-WEIGHT-", "account": "X-SAPI-USED-UID-WEIGHT-"}
_READ_HEADROOM = 0.02
# Each REST request in flight holds a connection.
_REST_IN_FLIGHT = 64
_MAX_CACHED_CHARGES = 4096
# A count, a limit or a window beyond these is junk.
_MAX_COUNT = 1_000_000_000
_MAX_LIMIT = 10**15
_MAX_SECONDS = 31 * 86_400


class Meter:
    """``cover`` adds a fleet's leases to a charge."""

    def __init__(
        self,
        host: Host,
        product: Product,
        rest_url: str,
        account: str,
        cover: Callable[[Charge], Charge] = tuple,
    ) -> None:
        self._host = host
        self._product = product
        self._rest_host = urlsplit(rest_url).netloc
        self._account = account
        self._cover = cover
        name, weight = product.budgets, product.weight
        self._weight = self._socket_weight = host.budget(
            f"{name} weight", weight, header="X-MBX-USED-WEIGHT-", headroom=_READ_HEADROOM
        )
        #: A gate with no count. Orders and cancels over REST may draw on the socket's weight too,
        #: so after a 429 only one of their own kind can show that the rest may follow.
        self.rest_trading: list[Window] = []
        if product.socket_weight_apart:
            self.rest_trading += host.budget(
                f"{name} REST trading", ((UNLIMITED, 60),)
            ).windows.values()
            self._socket_weight = host.budget(
                f"{name} socket weight", weight, header="", headroom=_READ_HEADROOM
            )
        self._raw = host.budget(f"{name} requests", product.raw_requests)
        self.orders = host.budget(
            f"{name} orders", product.orders, account=account, header="X-MBX-ORDER-COUNT-"
        )
        self.connections = host.budget(f"{name} connections", ((300, 300),))
        #: What the entries of a ``rateLimits`` list are about. Only a socket's have counts.
        self._by_type = {
            "REQUEST_WEIGHT": self._socket_weight,
            "RAW_REQUESTS": self._raw,
            "ORDERS": self.orders,
            "CONNECTIONS": self.connections,
        }
        self._in_use = dict.fromkeys((self._weight, *self._by_type.values()))
        self._slots = Slots(_REST_IN_FLIGHT)
        #: A socket's and REST's, by endpoint. Where the weight varies, by endpoint and weight.
        self._charges: tuple[dict[object, Charge], ...] = {}, {}
        #: By type, interval and number. Three lookups cost less than one with a tuple.
        self._by_entry: dict[str, dict[str, dict[int, Window]]] = {}
        self._version = host.version

    def charge(self, endpoint: Endpoint[Any], params: Params, on_rest: bool) -> Charge:
        if self._version != self._host.version:
            self._version = self._host.version
            self._charges = {}, {}
            self._by_entry.clear()
        known = self._charges[1 if on_rest else 0]
        key = endpoint if type(endpoint.weight) is int else (endpoint, endpoint.weigh(params))
        charge = known.get(key)
        if charge is None:
            if len(known) > _MAX_CACHED_CHARGES:  # Each raw request has its own record.
                known.clear()
            price = self._price(endpoint, endpoint.weigh(params), on_rest)
            charge = known[key] = self._cover(price)
        if not endpoint.caps:
            return charge
        for cap in endpoint.caps:
            name = f"{cap.bucket or endpoint.name} per {cap.seconds} s"
            if cap.per_param:
                name += f" for {params.get(cap.per_param)}"
            budget = self._own_budget(name, cap.requests, cap.seconds, cap.scope, None)
            charge += self._cover(_on(budget, 1))
        return charge

    def connect_charge(self, url: str, to_api: bool) -> Charge:
        """Handshakes have a firewall gate of their own, since a proxy may refuse them alone."""
        charge, host = _on(self.connections, 1), urlsplit(url).netloc
        if to_api and self._product.connect_weight:
            charge += self._weight_charge(self._product.connect_weight, False, on_rest=False)
        charge += _on(self._firewall(f"{host} {'API' if to_api else 'stream'} handshakes"), 0)
        if host == self._rest_host:
            charge += _as_precaution(self._firewall(host), 0)
        return self._cover(charge)

    def weight_windows(self) -> list[Window]:
        """Those of both transports."""
        budgets = dict.fromkeys((self._weight, self._socket_weight))
        return [window for budget in budgets for window in budget.windows.values()]

    def _price(self, endpoint: Endpoint[Any], weight: int, on_rest: bool) -> Charge:
        if self._product.per_endpoint:
            scope = endpoint.scope
            limit, header = _SAPI_LIMITS[scope], _SAPI_HEADERS[scope]
            budget = self._own_budget(endpoint.name, limit, endpoint.window_seconds, scope, header)
            charge = _on(budget, weight, endpoint.free_on_success)
        else:
            charge = self._weight_charge(weight, endpoint.free_on_success, on_rest)
        charge += _on(self._raw, 1)
        if orders := endpoint.orders:
            for seconds, window in self.orders.windows.items():
                cost = orders if isinstance(orders, int) else orders.get(seconds, 1)
                charge += ((window, cost, False),)
        if on_rest:
            charge += (*_on(self._firewall(self._rest_host), 0), (self._slots, 1, True))
            if endpoint.prefers_ws:
                charge += tuple((window, 0, False) for window in self.rest_trading)
        return charge

    def _weight_charge(self, weight: int, refundable: bool, on_rest: bool) -> Charge:
        """Where each transport reports its own count, sources differ on whether the two are one.
        So a call needs room in both, until a reply on the other transport gives its true count."""
        own, other = self._weight, self._socket_weight
        if not on_rest:
            own, other = other, own
        charge = _on(own, weight, refundable)
        if other is own:
            return charge
        for seconds, window in own.windows.items():
            window.sibling = other.windows.get(seconds)
        return charge + _as_precaution(other, weight, refundable) if weight else charge

    def _firewall(self, name: str) -> Budget:
        return self._host.budget(f"{name} firewall", ((UNLIMITED, 60),))

    def _own_budget(
        self, name: str, limit: int, seconds: int, scope: Scope, header: str | None
    ) -> Budget:
        account = self._account if scope == "account" else ""
        budget = self._host.budget(name, ((limit, seconds),), account=account, header=header)
        self._in_use[budget] = None
        return budget

    def read_headers(self, charge: Charge, headers: Mapping[str, str]) -> dict[Any, int]:
        counts = {}
        for limit, cost, _ in charge:
            text = limit.header and headers.get(limit.header)
            # A USD-M order has no weight, and its reply may give 0 whatever has been used.
            if text and len(text) < 10 and text.isdecimal() and (cost or text != "0"):
                counts[limit] = int(text)
        return counts

    def read_entries(self, entries: Any) -> dict[Window, int]:
        """The counts in a ``rateLimits`` list. Limits that differ from ours are learned."""
        reports, known = {}, self._by_entry
        try:
            for entry in entries:
                window = known[entry["rateLimitType"]][entry["interval"]][entry["intervalNum"]]
                count = entry["count"]
                if window.size != entry["limit"] or count < 0 or count >= _MAX_COUNT:
                    break
                reports[window] = count
            else:
                return reports
        except (KeyError, TypeError):
            pass
        return self.learn(entries)

    def learn(self, entries: Any, *, complete: bool = False) -> dict[Window, int]:
        """Adopt the limits in a ``rateLimits`` list, and return its counts.

        A ``complete`` list names every window of the budgets that it names at all, and holds for
        both transports.
        """
        reports = {}
        for budget, by_length in self._sort_entries(entries).items():
            told = {seconds: int(entry["limit"]) for seconds, entry in by_length.items()}
            self._resize(budget, told, complete)
            if complete and budget is self._socket_weight:
                self._resize(self._weight, told, complete)
            for seconds, entry in by_length.items():
                window = budget.windows[seconds]
                of_type = self._by_entry.setdefault(entry["rateLimitType"], {})
                of_type.setdefault(entry["interval"], {})[entry["intervalNum"]] = window
                if type(count := entry.get("count")) is int and 0 <= count < _MAX_COUNT:
                    reports[window] = count
        return reports

    def _sort_entries(self, entries: Any) -> dict[Budget, dict[int, Any]]:
        found: dict[Budget, dict[int, Any]] = {}
        for entry in entries if isinstance(entries, list) else ():
            with suppress(KeyError, TypeError, ValueError):  # Junk, or a kind that is new to us.
                seconds = UNIT_SECONDS[entry["interval"]] * int(entry["intervalNum"])
                if 0 < int(entry["limit"]) <= _MAX_LIMIT and 0 < seconds <= _MAX_SECONDS:
                    found.setdefault(self._by_type[entry["rateLimitType"]], {})[seconds] = entry
        return found

    def _resize(self, budget: Budget, told: dict[int, int], complete: bool) -> None:
        known = {seconds: size for size, seconds in budget.sizes}
        sizes = told if complete else known | told
        if sizes != known:
            self._host.learn(budget, [(size, seconds) for seconds, size in sizes.items()])

    def usage(self, now: float) -> list[Usage]:
        with self._host.limiter.lock:
            return [usage for budget in self._in_use for usage in budget.usage(now)]


def _on(budget: Budget, cost: int, refundable: bool = False) -> Charge:
    return tuple((window, cost, refundable) for window in budget.windows.values())


def _as_precaution(budget: Budget, cost: int, refundable: bool = False) -> Charge:
    windows = budget.windows.values()
    return tuple((window.twin or Precaution(window), cost, refundable) for window in windows)
