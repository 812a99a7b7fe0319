"""Universal transfers between the spot, funding, margin and futures wallets."""

import itertools
from functools import partial

from ..accounts import Account
from ..engine.orders import Trader
from ..sapi import need_amount, numbered_page
from ..server.operations import Call
from ..wire import DAY, Json, Params, bad_combination, invalid, not_modelled
from .records import Transfer, Wallet

_ISOLATED = "ISOLATEDMARGIN"
# Each wallet's name in a transfer's type, and in margin's history.
_LABELS = {
    "MAIN": "SPOT",
    "FUNDING": "FUNDING",
    "MARGIN": "CROSS_MARGIN",
    _ISOLATED: "ISOLATED_MARGIN",
}
_PRODUCTS = ("CMFUTURE", "OPTION", "PORTFOLIO_MARGIN")  # Refused by name until one registers.


def _labels(wallet: Wallet) -> dict[str, str]:
    return _LABELS | {name: product.label for name, product in wallet.products.items()}


def _read_type(wallet: Wallet, params: Params) -> tuple[str, str]:
    kind = params.need("type")
    if any(name in kind and name not in wallet.products for name in _PRODUCTS):
        raise not_modelled(f"the transfer type '{kind}'")
    joined = kind.replace("ISOLATED_MARGIN", _ISOLATED)
    names = _labels(wallet)
    for source, target in itertools.product(names, names):
        ends = {source, target}
        allowed = ends <= {_ISOLATED, "MAIN", "MARGIN"} if _ISOLATED in ends else source != target
        if allowed and joined == f"{source}_{target}":
            return source, target
    raise invalid("type")


def trader_of(
    wallet: Wallet, account: Account, name: str, symbol: str | None, create: bool
) -> Trader:
    if name in wallet.products:
        return wallet.products[name].trader(account)
    if name.endswith("MARGIN"):
        return wallet.margin.sheet(account, symbol, create=create)
    return Trader(account, account.balances if name == "MAIN" else wallet.funding[account])


def _transfer(wallet: Wallet, call: Call) -> Json:
    params, account = call.params, call.account
    source, target = _read_type(wallet, params)
    asset, amount = params.need("asset"), need_amount(params)
    from_symbol = params.need("fromSymbol") if source == _ISOLATED else None
    to_symbol = params.need("toSymbol") if target == _ISOLATED else None
    if from_symbol and from_symbol == to_symbol:
        raise bad_combination()
    # Nothing may be refused once the source has paid.
    if target in ("MARGIN", _ISOLATED):
        wallet.margin.check_asset(asset, to_symbol)
    trader_of(wallet, account, source, from_symbol, False).transfer(asset, -amount)
    trader_of(wallet, account, target, to_symbol, True).transfer(asset, amount)

    number, now = wallet.sapi.new_id(), wallet.sapi.clock.now()
    kind = params.need("type")
    wallet.transfers.append(
        Transfer(number, account, kind, asset, amount, from_symbol, to_symbol, now)
    )
    row = {"txId": number, "asset": asset, "amount": amount, "timestamp": now}
    labels = _labels(wallet)
    row.update(status="CONFIRMED", transFrom=labels[source], transTo=labels[target])
    row.update({k: v for k, v in (("fromSymbol", from_symbol), ("toSymbol", to_symbol)) if v})
    for name, symbol, way in ((source, from_symbol, "ROLL_OUT"), (target, to_symbol, "ROLL_IN")):
        if name in ("MARGIN", _ISOLATED):
            wallet.margin.transfers[account, symbol].append({**row, "type": way})
    return {"tranId": number}


def _history(wallet: Wallet, call: Call) -> Json:
    params = call.params
    _read_type(wallet, params)
    rows = (
        {
            "tranId": each.id,
            "type": each.type,
            "asset": each.asset,
            "amount": each.amount,
            "status": "CONFIRMED",
            "timestamp": each.time,
        }
        for each in wallet.transfers
        if each.account is call.account and each.type == params.need("type")
        if params.text("fromSymbol") in (None, each.from_symbol)
        if params.text("toSymbol") in (None, each.to_symbol)
    )
    return numbered_page(wallet.sapi.during(rows, "timestamp", params, 7 * DAY, 180 * DAY), params)


def install(wallet: Wallet) -> None:
    wallet.sapi.serve("POST v1/asset/transfer", partial(_transfer, wallet), 300, "UID")
    wallet.sapi.serve("GET v1/asset/transfer", partial(_history, wallet))
