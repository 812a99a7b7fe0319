"""Coins and their networks, deposits and withdrawals."""

import hashlib
import re
from datetime import UTC, datetime
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from ..accounts import Account
from ..sapi import matching, need_amount, offset_page
from ..server.operations import Call
from ..wire import DAY, UNIT, ZERO, Json, Refusal, Time
from .records import Wallet, Withdrawal

_ADDRESS = re.compile(r"^[0-9A-Za-z]{1,128}$")
_MOST = Decimal(9_999_999_999)
_PROCESSING_MS = 60_000
_BAD_SPAN = -4047


class Network(NamedTuple):
    name: str
    fee: Decimal

    @property
    def least(self) -> Decimal:
        return self.fee * 2


# The first of each is the default.
_FEES = {
    "BTC": {"BTC": "0.0001", "BSC": "0.00001"},
    "ETH": {"ETH": "0.001", "BSC": "0.0001"},
    "BNB": {"BSC": "0.0005"},
    "USDT": {"ETH": "4", "TRX": "1", "BSC": "0.1"},
}


def _networks(coin: str) -> list[Network]:
    return [Network(name, Decimal(fee)) for name, fee in _FEES.get(coin, {"BSC": "0.01"}).items()]


def find_network(wallet: Wallet, coin: str, name: str | None) -> Network:
    if coin not in wallet.sapi.assets():
        raise Refusal(-4018, "We don't have this asset.")
    for network in _networks(coin):
        if name in (None, network.name):
            return network
    raise Refusal(-4019, f"The current currency is not open on the network {name}.")


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()


def _address(account: Account, network: Network) -> str:
    # Valid on no real chain, so that nothing can be sent to it by mistake.
    return "sandbox" + _digest(account.uid, network.name)[:32]


def record_deposit(
    wallet: Wallet, account: Account, coin: str, amount: Decimal, network: Network, time: Time
) -> str:
    number = wallet.sapi.new_id()
    account.balances.transfer(coin, amount)
    row = {
        "id": str(number),
        "coin": coin,
        "amount": amount,
        "network": network.name,
        "status": 1,
        "address": _address(account, network),
        "addressTag": "",
        "txId": _digest(number),
        "insertTime": time,
        "completeTime": time,
        "confirmTimes": "1/1",
        **dict.fromkeys(("transferType", "unlockConfirm", "walletType", "travelRuleStatus"), 0),
    }
    wallet.deposits[account].append(row)
    return _digest(number)


def _deposit_address(wallet: Wallet, call: Call) -> Json:
    coin = call.params.need("coin")
    network = find_network(wallet, coin, call.params.text("network"))
    return {"coin": coin, "address": _address(call.account, network), "tag": "", "url": ""}


def _deposit_addresses(wallet: Wallet, call: Call) -> list[Json]:
    coin, name = call.params.need("coin"), call.params.text("network")
    find_network(wallet, coin, name)
    return [
        {"coin": coin, "address": _address(call.account, each), "tag": "", "isDefault": int(not n)}
        for n, each in enumerate(_networks(coin))
        if name in (None, each.name)
    ]


def _deposits(wallet: Wallet, call: Call) -> list[Json]:
    rows = matching(wallet.deposits[call.account], call.params, "coin", "status", "txId")
    rows = wallet.sapi.during(rows, "insertTime", call.params, 90 * DAY, 90 * DAY, _BAD_SPAN)
    return offset_page(rows, call.params)


def _withdraw(wallet: Wallet, call: Call) -> Json:
    """Pay out. A ``withdrawOrderId`` that was used before pays again: nothing promises less."""
    params, account = call.params, call.account
    coin, address, amount = params.need("coin"), params.need("address"), need_amount(params)
    network = find_network(wallet, coin, params.text("network"))
    label = params.text("withdrawOrderId")
    wallet_type = int(params.choice("walletType", ("0", "1")) or 0)
    balances = wallet.funding[account] if wallet_type else account.balances
    if wallet.under_maintenance:
        raise Refusal(-4019, "The current currency is not open for withdrawal.")
    if not _ADDRESS.fullmatch(address):
        raise Refusal(-4007, "Address validation is not passed.")
    if params.values.get("addressTag"):
        raise Refusal(-4106, f"The network {network.name} takes no address tag.")
    if amount < network.least:
        raise Refusal(-4022, f"Not less than the minimum pick-up quantity {network.least}.")
    if amount > balances[coin].free:
        raise Refusal(-4026, "The user has insufficient balance available.")
    balances.transfer(coin, -amount)
    name, now = _digest(wallet.sapi.new_id())[:32], wallet.sapi.clock.now()
    wallet.withdrawals.append(
        Withdrawal(
            name, account, coin, network.name, address, amount, network.fee, label, wallet_type, now
        )
    )
    return {"id": name}


def _as_text(time: int) -> str:
    return f"{datetime.fromtimestamp(time // 1000, UTC):%Y-%m-%d %H:%M:%S}"


def _describe(withdrawal: Withdrawal, now: int) -> Json:
    done = now >= withdrawal.time + _PROCESSING_MS
    row = {
        "id": withdrawal.id,
        "coin": withdrawal.coin,
        "network": withdrawal.network,
        "address": withdrawal.address,
        "amount": withdrawal.amount - withdrawal.fee,
        "transactionFee": withdrawal.fee,
        "status": 6 if done else 4,
        "applyTime": withdrawal.time,
        "transferType": 0,
        "walletType": withdrawal.wallet_type,
        "confirmNo": int(done),
        "info": "",
        "txKey": "",
    }
    if done:
        row["txId"] = _digest(withdrawal.id)
        row["completeTime"] = _as_text(withdrawal.time + _PROCESSING_MS)
    if withdrawal.withdraw_order_id:
        row["withdrawOrderId"] = withdrawal.withdraw_order_id
    return row


def _withdrawals(wallet: Wallet, call: Call) -> list[Json]:
    params, now = call.params, wallet.sapi.clock.now()
    ids, span = params.text("idList"), (7 if "withdrawOrderId" in params else 90) * DAY
    own = (each for each in wallet.withdrawals if each.account is call.account)
    rows = [_describe(each, now) for each in own if not ids or each.id in ids.split(",")]
    rows = matching(rows, params, "coin", "status", "withdrawOrderId")
    rows = offset_page(wallet.sapi.during(rows, "applyTime", params, span, span, _BAD_SPAN), params)
    return [{**row, "applyTime": _as_text(row["applyTime"])} for row in rows]


def _network_row(coin: str, network: Network, is_open: bool) -> Json:
    texts = "depositDesc", "withdrawDesc", "specialTips", "specialWithdrawTips", "memoRegex"
    return {
        "coin": coin,
        "network": network.name,
        "name": network.name,
        "isDefault": network == _networks(coin)[0],
        "depositEnable": True,
        "withdrawEnable": is_open,
        "addressRegex": _ADDRESS.pattern,
        "withdrawFee": network.fee,
        "withdrawMin": network.least,
        "withdrawMax": _MOST,
        "minConfirm": 1,
        "unLockConfirm": 0,
        "estimatedArrivalTime": 1,
        **dict.fromkeys(("withdrawIntegerMultiple", "withdrawInternalMin", "depositDust"), UNIT),
        **dict.fromkeys(("resetAddressStatus", "sameAddress", "withdrawTag", "busy"), False),
        **dict.fromkeys((*texts, "contractAddress", "contractAddressUrl"), ""),
    }


def _coins(wallet: Wallet, call: Call) -> list[Json]:
    balances, is_open = call.account.balances, not wallet.under_maintenance
    return [
        {
            "coin": coin,
            "name": coin,
            "free": balances[coin].free,
            "locked": balances[coin].locked,
            **dict.fromkeys(("freeze", "withdrawing", "ipoing", "ipoable", "storage"), ZERO),
            "depositAllEnable": True,
            "withdrawAllEnable": is_open,
            "trading": True,
            "isLegalMoney": False,
            "networkList": [_network_row(coin, each, is_open) for each in _networks(coin)],
        }
        for coin in wallet.sapi.assets()
    ]


def _asset_detail(wallet: Wallet, call: Call) -> Json:
    return {
        coin: {
            "minWithdrawAmount": _networks(coin)[0].least,
            "withdrawFee": float(_networks(coin)[0].fee),
            "depositStatus": True,
            "withdrawStatus": not wallet.under_maintenance,
        }
        for coin in wallet.sapi.assets()
        if call.params.text("asset") in (None, coin)
    }


def install(wallet: Wallet) -> None:
    serve = wallet.sapi.serve
    serve("GET v1/capital/config/getall", partial(_coins, wallet), 10)
    serve("GET v1/asset/assetDetail", partial(_asset_detail, wallet))
    serve("GET v1/capital/deposit/address", partial(_deposit_address, wallet), 10)
    serve("GET v1/capital/deposit/address/list", partial(_deposit_addresses, wallet), 10)
    serve("GET v1/capital/deposit/hisrec", partial(_deposits, wallet))
    serve("POST v1/capital/withdraw/apply", partial(_withdraw, wallet), 900, "UID")
    serve(
        "GET v1/capital/withdraw/history",
        partial(_withdrawals, wallet),
        18_000,
        "UID",
        weight_window=1,
    )
