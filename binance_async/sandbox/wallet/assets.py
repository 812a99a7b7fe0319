"""Balances across the wallets, fees, and the status of the account and the system."""

from functools import partial

from ..accounts import Account, Balances
from ..futures.account import asset_row
from ..margin.account import summary
from ..sapi import matching
from ..server.operations import Call
from ..spot.symbols import COMMISSION
from ..wire import DAY, ZERO, Json, Time, invalid
from .records import Wallet

_GRANTED = (
    *("enableReading", "enableWithdrawals", "enableInternalTransfer", "enableMargin"),
    *("enableFutures", "permitsUniversalTransfer", "enableSpotAndMarginTrading"),
)
_WITHHELD = (
    *("ipRestrict", "enableVanillaOptions", "enableFixApiTrade", "enableFixReadOnly"),
    "enablePortfolioMarginTrading",
)
_RESTRICTIONS = {
    **dict.fromkeys(_GRANTED, True),
    **dict.fromkeys(_WITHHELD, False),
    "createTime": Time(1_700_000_000_000),
}
_INFO = {
    "vipLevel": 0,
    "isMarginEnabled": True,
    "isFutureEnabled": True,
    "isOptionsEnabled": False,
    "isPortfolioMarginRetailEnabled": False,
}
_TRADING_STATUS = {
    "isLocked": False,
    "plannedRecoverTime": 0,
    "triggerCondition": {"GCR": 150, "IFER": 150, "UFR": 300},
    "updateTime": 0,
}


def _holdings(wallet: Wallet, balances: Balances) -> list[Json]:
    return [
        {
            "asset": asset,
            "free": balance.free,
            "locked": balance.locked,
            **dict.fromkeys(("freeze", "withdrawing", "ipoable"), ZERO),
            "btcValuation": wallet.sapi.worth(asset, balance.free + balance.locked),
        }
        for asset in balances
        if (balance := balances[asset]).free or balance.locked
    ]


def _list_assets(wallet: Wallet, funding: bool, call: Call) -> list[Json]:
    balances = wallet.funding[call.account] if funding else call.account.balances
    rows = matching(_holdings(wallet, balances), call.params, "asset")
    valued = call.params.flag("needBtcValuation")
    return rows if valued else [{**row, "btcValuation": ZERO} for row in rows]


def _wallet_balances(wallet: Wallet, call: Call) -> list[Json]:
    account, unit = call.account, call.params.text("quoteAsset") or "BTC"
    if not wallet.sapi.price(unit):
        raise invalid("quoteAsset")
    cross, isolated = [wallet.margin.sheet(account)], wallet.margin.isolated(account)
    wallets = {
        "Spot": ([account.balances], []),
        "Funding": ([wallet.funding[account]], []),
        "Cross Margin": ([sheet.balances for sheet in cross], cross),
        "Isolated Margin": ([sheet.balances for sheet in isolated], isolated),
        **{p.title: ([p.trader(account).balances], []) for p in wallet.products.values()},
    }
    rows = []
    for name, (sheets, debtors) in wallets.items():
        held = [row for balances in sheets for row in _holdings(wallet, balances)]
        total = sum((wallet.sapi.worth("BTC", row["btcValuation"], unit) for row in held), ZERO)
        total -= sum(wallet.sapi.worth("USDT", sheet.totals()[1], unit) for sheet in debtors)
        row: Json = {"walletName": name, "activate": True, "balance": total}
        if call.params.flag("needBalanceDetail"):
            row["assetBalances"] = [{**each, "assetName": each["asset"]} for each in held]
        rows.append(row)
    return rows


def _state(wallet: Wallet, account: Account, kind: str) -> Json:
    if kind == "MARGIN":
        return summary(wallet.sapi, wallet.margin.sheet(account))
    if kind == "SPOT":
        held = _holdings(wallet, account.balances)
        return {
            "balances": [{key: row[key] for key in ("asset", "free", "locked")} for row in held],
            "totalAssetOfBtc": sum((row["btcValuation"] for row in held), ZERO),
        }
    trader = wallet.usdm.trader(account)
    assets = (asset_row(trader, asset) for asset in trader.balances)
    return {
        "assets": [
            {k: row[k] for k in ("asset", "marginBalance", "walletBalance")} for row in assets
        ],
        "position": [
            {
                "symbol": position.symbol,
                "positionAmt": position.amount,
                "entryPrice": position.entry_price,
                "markPrice": position.contract.mark,
                "unRealizedProfit": position.unrealized,
            }
            for position in trader.positions.values()
            if position.amount
        ],
    }


def _snapshots(wallet: Wallet, call: Call) -> Json:
    """Give the one snapshot that there is: the present."""
    kind = call.params.need_choice("type", ("SPOT", "MARGIN", "FUTURES"))
    row = {"type": kind.lower(), "updateTime": wallet.sapi.clock.now()}
    rows = [{**row, "data": _state(wallet, call.account, kind)}]
    rows = wallet.sapi.during(rows, "updateTime", call.params, 7 * DAY, 30 * DAY)
    return {"code": 200, "msg": "", "snapshotVos": rows}


def _trade_fees(wallet: Wallet, call: Call) -> list[Json]:
    spot = wallet.sapi.spot
    names = [spot.market(call.params).symbol.name] if "symbol" in call.params else spot.listed
    rates = {"makerCommission": COMMISSION, "takerCommission": COMMISSION}
    return [{"symbol": name, **rates} for name in names]


def _system_status(wallet: Wallet, call: Call) -> Json:
    down = wallet.under_maintenance
    return {"status": int(down), "msg": "system_maintenance" if down else "normal"}


def install(wallet: Wallet) -> None:
    serve = wallet.sapi.serve
    serve("POST v3/asset/getUserAsset", partial(_list_assets, wallet, False), 5)
    serve("POST v1/asset/get-funding-asset", partial(_list_assets, wallet, True))
    serve("GET v1/asset/wallet/balance", partial(_wallet_balances, wallet), 60)
    serve("GET v1/accountSnapshot", partial(_snapshots, wallet), 2400)
    serve("GET v1/asset/tradeFee", partial(_trade_fees, wallet))
    serve("GET v1/system/status", partial(_system_status, wallet), security="NONE")
    serve("GET v1/account/status", lambda call: {"data": "Normal"})
    serve("GET v1/account/info", lambda call: _INFO)
    serve("GET v1/account/apiRestrictions", lambda call: _RESTRICTIONS)
    serve("GET v1/account/apiTradingStatus", lambda call: {"data": _TRADING_STATUS})
