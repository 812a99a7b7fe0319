"""Turning small spot balances into BNB."""

from decimal import Decimal
from functools import partial

from ..server.operations import Call
from ..wire import DAY, ZERO, Json, Refusal, not_modelled, round_down
from .records import Wallet

_FEE = Decimal("0.02")
_MOST_IN_BTC = Decimal("0.001")


def _sum(rows: list[Json], key: str) -> Decimal:
    return sum((row[key] for row in rows), ZERO)


def _quotes(wallet: Wallet, call: Call) -> list[Json]:
    if call.params.choice("accountType", ("SPOT", "MARGIN")) == "MARGIN":
        raise not_modelled("the accountType 'MARGIN' for dust")
    rows, balances = [], call.account.balances
    for asset in balances:
        free = balances[asset].free
        in_btc = wallet.sapi.worth(asset, free)
        if asset != "BNB" and 0 < in_btc < _MOST_IN_BTC:
            gross = round_down(wallet.sapi.worth(asset, free, "BNB"))
            fee = round_down(gross * _FEE)
            amounts = {"amountFree": free, "toBTC": in_btc, "toBNB": gross, "exchange": fee}
            names = {"asset": asset, "assetFullName": asset}
            rows.append({**names, **amounts, "toBNBOffExchange": gross - fee})
    return rows


def _convertible(wallet: Wallet, call: Call) -> Json:
    rows = _quotes(wallet, call)
    totals = {"totalTransferBtc": _sum(rows, "toBTC"), "totalTransferBNB": _sum(rows, "toBNB")}
    return {"details": rows, **totals, "dribbletPercentage": _FEE}


def _convert(wallet: Wallet, call: Call) -> Json:
    quotes = {row["asset"]: row for row in _quotes(wallet, call)}
    assets = dict.fromkeys(call.params.need("asset").split(","))
    if not assets.keys() <= quotes.keys():
        raise Refusal(-5005, "Only assets worth less than 0.001 BTC can be converted.")
    number, now, balances = wallet.sapi.new_id(), wallet.sapi.clock.now(), call.account.balances
    rows = []
    for asset in assets:
        amount, net, fee = (
            quotes[asset][k] for k in ("amountFree", "toBNBOffExchange", "exchange")
        )
        balances.transfer(asset, -amount)
        balances.transfer("BNB", net)
        amounts = {"amount": amount, "transferedAmount": net, "serviceChargeAmount": fee}
        rows.append({"fromAsset": asset, "operateTime": now, **amounts})
    net, fee = _sum(rows, "transferedAmount"), _sum(rows, "serviceChargeAmount")
    wallet.conversions[call.account].append(
        {
            "transId": number,
            "operateTime": now,
            "totalTransferedAmount": net,
            "totalServiceChargeAmount": fee,
            "userAssetDribbletDetails": [
                {**row, "transId": number, "targetAsset": "BNB"} for row in rows
            ],
        }
    )
    results = [{**row, "tranId": number} for row in rows]
    return {"totalServiceCharge": fee, "totalTransfered": net + fee, "transferResult": results}


def _log(wallet: Wallet, call: Call) -> Json:
    spot = call.params.choice("accountType", ("SPOT", "MARGIN")) != "MARGIN"
    rows, always = wallet.conversions[call.account] if spot else [], 36_500 * DAY
    rows = wallet.sapi.during(rows, "operateTime", call.params, always, always)
    return {"total": len(rows), "userAssetDribblets": rows[:100]}


def install(wallet: Wallet) -> None:
    wallet.sapi.serve("POST v1/asset/dust-btc", partial(_convertible, wallet))
    wallet.sapi.serve("POST v1/asset/dust", partial(_convert, wallet), 10, "UID")
    wallet.sapi.serve("GET v1/asset/dribblet", partial(_log, wallet))
