"""Conversions at the spot price, less a spread."""

from collections import defaultdict
from decimal import Decimal
from itertools import permutations
from typing import NamedTuple

from ..accounts import Account, Balances
from ..product import Platform
from ..sapi import matching
from ..server.operations import Call
from ..wallet.records import Wallet
from ..wire import (
    DAY,
    UNIT,
    Json,
    Refusal,
    Time,
    bad_combination,
    invalid,
    neither,
    round_down,
    round_up,
)

_AFTER_SPREAD = Decimal("0.999")
_MOST = Decimal(1_000_000_000)
_VALID_MS = {"10s": 10_000, "30s": 30_000, "1m": 60_000}


class _Quote(NamedTuple):
    account: Account
    balances: Balances
    terms: Json
    expires: int


class Conversions:
    def __init__(self, platform: Platform) -> None:
        self._wallet = platform.part(Wallet)
        self._sapi = sapi = self._wallet.sapi
        self._quotes: dict[str, _Quote] = {}
        self._done: defaultdict[Account, list[Json]] = defaultdict(list)
        sapi.serve("GET v1/convert/exchangeInfo", self._pairs, 3000, security="NONE")
        sapi.serve("GET v1/convert/assetInfo", self._assets, 100)
        sapi.serve("POST v1/convert/getQuote", self._quote, 200, "UID")
        sapi.serve("POST v1/convert/acceptQuote", self._accept, 500, "UID")
        sapi.serve("GET v1/convert/orderStatus", self._status, 100, "UID")
        sapi.serve("GET v1/convert/tradeFlow", self._history, 3000, "UID")

    def _pairs(self, call: Call) -> list[Json]:
        limits = {f"{end}AssetMinAmount": UNIT for end in ("from", "to")}
        limits |= {f"{end}AssetMaxAmount": _MOST for end in ("from", "to")}
        assets = filter(self._sapi.price, self._sapi.assets())
        rows = ({"fromAsset": a, "toAsset": b, **limits} for a, b in permutations(assets, 2))
        return matching(rows, call.params, "fromAsset", "toAsset")

    def _assets(self, call: Call) -> list[Json]:
        return [{"asset": asset, "fraction": 8} for asset in self._sapi.assets()]

    def _quote(self, call: Call) -> Json:
        params, sapi = call.params, self._sapi
        source, target = params.need("fromAsset"), params.need("toAsset")
        if source == target or not (sapi.price(source) and sapi.price(target)):
            raise Refusal(345122, "This symbol is not supported.")
        paid, got = params.decimal("fromAmount"), params.decimal("toAmount")
        if paid is not None and got is not None:
            raise bad_combination()
        ratio = sapi.price(source) / sapi.price(target) * _AFTER_SPREAD
        if paid is not None:
            got = round_down(paid * ratio)
        elif got is not None:
            paid = round_up(got / ratio)
        else:
            raise neither("fromAmount", "toAmount")
        if not got:
            raise invalid("fromAmount")
        expires = sapi.clock.now() + _VALID_MS[params.choice("validTime", _VALID_MS) or "10s"]
        balances = self._wallet.spot_or_funding(call.account, params, "walletType", "FUNDING")
        terms: Json = {"ratio": ratio, "inverseRatio": 1 / ratio}
        terms |= {"fromAmount": paid, "toAmount": got}
        if balances[source].free >= paid:
            terms["quoteId"] = number = str(sapi.new_id())
            assets = {"fromAsset": source, "toAsset": target}
            self._quotes[number] = _Quote(call.account, balances, terms | assets, expires)
        return terms | {"validTimestamp": Time(expires)}

    def _accept(self, call: Call) -> Json:
        number, now = call.params.need("quoteId"), self._sapi.clock.now()
        quote = self._quotes.get(number)
        if quote is None or quote.account is not call.account or now > quote.expires:
            raise Refusal(345103, "The quote has expired, or has been used.")
        terms = quote.terms
        quote.balances.transfer(terms["fromAsset"], -terms["fromAmount"])
        quote.balances.transfer(terms["toAsset"], terms["toAmount"])
        del self._quotes[number]
        order = {"orderId": self._sapi.new_id(), "createTime": now, "orderStatus": "SUCCESS"}
        self._done[call.account].append(terms | order)
        return order | {"orderId": str(order["orderId"])}

    def _status(self, call: Call) -> Json:
        if "orderId" not in call.params and "quoteId" not in call.params:
            raise neither("orderId", "quoteId")
        for row in matching(self._done[call.account], call.params, "orderId", "quoteId"):
            return {name: value for name, value in row.items() if name != "quoteId"}
        raise Refusal(-2013, "Order does not exist.")

    def _history(self, call: Call) -> Json:
        params = call.params
        span = {name: params.need_integer(name) for name in ("startTime", "endTime")}
        rows = self._sapi.during(self._done[call.account], "createTime", params, 0, 30 * DAY)
        limit = params.limit(100)
        return {"list": rows[:limit], **span, "limit": limit, "moreData": len(rows) > limit}
