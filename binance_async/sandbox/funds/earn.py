"""Flexible Simple Earn: one product for each asset, all at one rate."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

from ..accounts import Account
from ..product import Platform
from ..sapi import matching, need_amount, numbered_page
from ..server.operations import Call
from ..wallet.records import Wallet
from ..wire import DAY, UNIT, ZERO, Json, Params, Refusal, Time, round_down

_RATE = Decimal("0.0365")
_SUFFIX = "001"
_RECORDS = ("subscription", "redemption", "rewards")


@dataclass(slots=True)
class _Position:
    amount: Decimal = ZERO
    rewards: Decimal = ZERO
    auto_subscribe: bool = True


class Earn:
    def __init__(self, platform: Platform) -> None:
        self._wallet = platform.part(Wallet)
        self._sapi = sapi = self._wallet.sapi
        self._positions: defaultdict[tuple[Account, str], _Position] = defaultdict(_Position)
        self._records: defaultdict[tuple[Account, str], list[Json]] = defaultdict(list)
        path = "v1/simple-earn/flexible"
        sapi.serve(f"GET {path}/list", self._products, 150)
        sapi.serve(f"GET {path}/position", self._holdings, 150)
        sapi.serve(f"POST {path}/subscribe", self._subscribe)
        sapi.serve(f"POST {path}/redeem", self._redeem)
        for kind in _RECORDS:
            sapi.serve(f"GET {path}/history/{kind}Record", partial(self._history, kind), 150)

    def pay_rewards(self, days: int) -> None:
        for (account, asset), position in self._positions.items():
            if reward := round_down(position.amount * _RATE * days / 365):
                position.amount += reward
                position.rewards += reward
                self._record(account, "rewards", asset, rewards=reward, type="REALTIME")

    def _record(self, account: Account, kind: str, asset: str, **fields: object) -> None:
        ids = dict.fromkeys(("productId", "projectId"), asset + _SUFFIX)
        row = {"asset": asset, "time": self._sapi.clock.now(), **ids, **fields}
        self._records[account, kind].append(row)

    def _asset(self, params: Params) -> str:
        product = params.need("productId")
        for asset in self._sapi.assets():
            if product == asset + _SUFFIX:
                return asset
        raise Refusal(-6001, "Daily product not exists.")

    def _terms(self, asset: str) -> Json:
        return {
            "asset": asset,
            "productId": asset + _SUFFIX,
            "latestAnnualPercentageRate": _RATE,
            "canRedeem": True,
        }

    def _products(self, call: Call) -> Json:
        offer: Json = {
            "canPurchase": True,
            "isSoldOut": False,
            "hot": False,
            "status": "PURCHASING",
        }
        offer |= {"minPurchaseAmount": UNIT, "subscriptionStartTime": Time(1_700_000_000_000)}
        rows = (self._terms(asset) | offer for asset in self._sapi.assets())
        return numbered_page(matching(rows, call.params, "asset"), call.params)

    def _holdings(self, call: Call) -> Json:
        unused = ("collateralAmount", "yesterdayRealTimeRewards", "cumulativeBonusRewards")
        rows = (
            self._terms(asset)
            | dict.fromkeys(unused, ZERO)
            | dict.fromkeys(("cumulativeRealTimeRewards", "cumulativeTotalRewards"), held.rewards)
            | {"totalAmount": held.amount, "autoSubscribe": held.auto_subscribe}
            for (account, asset), held in self._positions.items()
            if account is call.account and held.amount
        )
        return numbered_page(matching(rows, call.params, "asset", "productId"), call.params)

    def _subscribe(self, call: Call) -> Json:
        params, account = call.params, call.account
        asset, amount = self._asset(params), need_amount(params)
        automatic = params.flag("autoSubscribe", True)
        balances = self._wallet.spot_or_funding(account, params, "sourceAccount", "FUND")
        if balances[asset].free < amount:
            raise Refusal(-6012, "Balance not enough.")
        balances.transfer(asset, -amount)
        position, number = self._positions[account, asset], self._sapi.new_id()
        position.amount += amount
        position.auto_subscribe = automatic
        source = params.text("sourceAccount") or "SPOT"
        fields = {"type": "NORMAL", "sourceAccount": source, "status": "SUCCESS"}
        self._record(account, "subscription", asset, amount=amount, purchaseId=number, **fields)
        return {"purchaseId": number, "success": True}

    def _redeem(self, call: Call) -> Json:
        params, account = call.params, call.account
        asset = self._asset(params)
        position = self._positions[account, asset]
        amount = position.amount if params.flag("redeemAll") else need_amount(params)
        balances = self._wallet.spot_or_funding(account, params, "destAccount", "FUND")
        if not ZERO < amount <= position.amount:
            raise Refusal(-6006, "Redeem amount error.")
        position.amount -= amount
        balances.transfer(asset, amount)
        number = self._sapi.new_id()
        fields = {"destAccount": params.text("destAccount") or "SPOT", "status": "PAID"}
        self._record(account, "redemption", asset, amount=amount, redeemId=number, **fields)
        return {"redeemId": number, "success": True}

    def _history(self, kind: str, call: Call) -> Json:
        params, filters = call.params, ["asset", "productId", "purchaseId", "redeemId"]
        if params.text("type") != "ALL":
            filters.append("type")
        rows = matching(self._records[call.account, kind], params, *filters)
        return numbered_page(self._sapi.during(rows, "time", params, 30 * DAY, 30 * DAY), params)
