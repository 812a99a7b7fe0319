"""Margin balances, loans, their histories, and what may be traded."""

from decimal import Decimal
from functools import partial

from ..sapi import Sapi, matching, need_amount, numbered_page
from ..server.operations import Call
from ..wire import DAY, ZERO, Json, Refusal
from .sheets import HOURLY_RATE, Margin, MarginAccount
from .trading import sheet_of

_KINDS = ("BORROW", "REPAY")
_BARS = {"normalBar": "1.5", "marginCallBar": "1.3", "forceLiquidationBar": "1.1"}
_STATUSES = (
    ("2", "EXCESSIVE"),
    ("1.5", "NORMAL"),
    ("1.3", "MARGIN_CALL"),
    ("1.1", "PRE_LIQUIDATION"),
)


def _asset_row(sheet: MarginAccount, asset: str) -> Json:
    balance, debt = sheet.balances[asset], sheet.debts[asset]
    return {
        "asset": asset,
        "free": balance.free,
        "locked": balance.locked,
        "borrowed": debt.principal,
        "interest": debt.interest,
        "netAsset": sheet.held(asset) - debt.total,
    }


def _totals(sapi: Sapi, sheets: list[MarginAccount]) -> Json:
    pairs = [sheet.totals() for sheet in sheets]
    held, owed = (sapi.worth("USDT", sum((p[i] for p in pairs), ZERO)) for i in (0, 1))
    return {"totalAssetOfBtc": held, "totalLiabilityOfBtc": owed, "totalNetAssetOfBtc": held - owed}


def summary(sapi: Sapi, sheet: MarginAccount) -> Json:
    assets = [_asset_row(sheet, asset) for asset in sheet.balances]
    return {"marginLevel": sheet.level(), **_totals(sapi, [sheet]), "userAssets": assets}


def _cross(margin: Margin, call: Call) -> Json:
    sheet = margin.sheet(call.account)
    flags = "created", "borrowEnabled", "tradeEnabled", "transferInEnabled", "transferOutEnabled"
    return {
        **dict.fromkeys(flags, True),
        **summary(margin.sapi, sheet),
        "collateralMarginLevel": sheet.level(),
        "TotalCollateralValueInUSDT": sheet.totals()[0],
        "totalOpenOrderLossInUSDT": ZERO,
        "accountType": "MARGIN_1",
    }


def _isolated_row(sapi: Sapi, sheet: MarginAccount) -> Json:
    assert sheet.pair

    def side(asset: str) -> Json:
        row = _asset_row(sheet, asset)
        row.update(totalAsset=sheet.held(asset), netAssetOfBtc=sapi.worth(asset, row["netAsset"]))
        return {**row, "borrowEnabled": True, "repayEnabled": True}

    level = sheet.level()
    status = next((name for bar, name in _STATUSES if level > Decimal(bar)), "FORCE_LIQUIDATION")
    return {
        "symbol": sheet.pair.name,
        "baseAsset": side(sheet.pair.base),
        "quoteAsset": side(sheet.pair.quote),
        "isolatedCreated": True,
        "enabled": sheet.enabled,
        "tradeEnabled": sheet.enabled,
        "marginLevel": level,
        "marginLevelStatus": status,
        "marginRatio": Decimal(sheet.leverage),
        "indexPrice": sapi.spot.listed[sheet.pair.name].tape.price,
        "liquidatePrice": ZERO,
        "liquidateRate": ZERO,
    }


def _isolated(margin: Margin, call: Call) -> Json:
    sheets, names = margin.isolated(call.account), call.params.text("symbols")
    if names:
        pairs = [margin.pair(name) for name in names.split(",")]
        return {"assets": [_isolated_row(margin.sapi, s) for s in sheets if s.pair in pairs]}
    rows = [_isolated_row(margin.sapi, sheet) for sheet in sheets]
    return {"assets": rows, **_totals(margin.sapi, sheets)}


def _enable(margin: Margin, call: Call) -> Json:
    symbol = call.params.need("symbol")
    margin.sheet(call.account, symbol, create=True)
    return {"success": True, "symbol": symbol}


def _disable(margin: Margin, call: Call) -> Json:
    symbol = call.params.need("symbol")
    sheet = margin.sheet(call.account, symbol)
    if any(sheet.totals()):
        raise Refusal(-3052, "The isolated account still has assets or debts.")
    sheet.enabled = False
    return {"success": True, "symbol": symbol}


def _named(margin: Margin, call: Call) -> MarginAccount:
    return margin.sheet(call.account, call.params.text("isolatedSymbol"))


def _borrow_or_repay(margin: Margin, call: Call) -> Json:
    params, sheet = call.params, sheet_of(margin, call)
    act = sheet.borrow if params.need_choice("type", _KINDS) == "BORROW" else sheet.repay
    number = act(sheet.check_asset(params.need("asset")), need_amount(params))
    sheet.balances.flush()
    return {"tranId": number}


def _loans(margin: Margin, call: Call) -> Json:
    params = call.params
    rows = _named(margin, call).loans[params.need_choice("type", _KINDS)]
    rows = matching(rows, params, "asset", "txId")
    if "txId" not in params:
        most = (30 if "asset" in params else 7) * DAY
        rows = margin.sapi.during(rows, "timestamp", params, most, most)
    return numbered_page(rows, params)


def _interest(margin: Margin, call: Call) -> Json:
    rows = matching(_named(margin, call).charges, call.params, "asset")
    rows = margin.sapi.during(rows, "interestAccuredTime", call.params, 7 * DAY, 30 * DAY)
    return numbered_page(rows, call.params)


def _transfers(margin: Margin, call: Call) -> Json:
    rows = margin.transfers[call.account, call.params.text("isolatedSymbol")]
    rows = matching(rows, call.params, "asset", "type")
    rows = margin.sapi.during(rows, "timestamp", call.params, 7 * DAY, 30 * DAY)
    return numbered_page(rows, call.params)


def _max_borrowable(margin: Margin, call: Call) -> Json:
    sheet = _named(margin, call)
    asset = sheet.check_asset(call.params.need("asset"))
    return {"amount": sheet.borrowable(asset), "borrowLimit": sheet.borrow_limit(asset)}


def _max_transferable(margin: Margin, call: Call) -> Json:
    sheet = _named(margin, call)
    return {"amount": sheet.transferable(sheet.check_asset(call.params.need("asset")))}


def _next_rates(margin: Margin, call: Call) -> list[Json]:
    check = margin.sheet(call.account).check_asset
    assets = call.params.need("assets").split(",")
    return [{"asset": check(asset), "nextHourlyInterestRate": HOURLY_RATE} for asset in assets]


def _pairs(margin: Margin, call: Call) -> list[Json]:
    flags = dict.fromkeys(("isBuyAllowed", "isSellAllowed", "isMarginTrade"), True)
    symbols = (market.symbol for market in margin.sapi.spot.listed.values())
    rows = (
        {"id": number, "symbol": symbol.name, "base": symbol.base, "quote": symbol.quote, **flags}
        for number, symbol in enumerate(symbols, 1)
    )
    return matching(rows, call.params, "symbol")


def _assets(margin: Margin, call: Call) -> list[Json]:
    terms = {"isBorrowable": True, "isMortgageable": True}
    least = {"userMinBorrow": ZERO, "userMinRepay": ZERO}
    return [
        {"assetName": asset, "assetFullName": asset, **terms, **least}
        for asset in margin.sapi.assets()
        if call.params.text("asset") in (None, asset)
    ]


def _price_index(margin: Margin, call: Call) -> Json:
    market, now = margin.sapi.spot.market(call.params), margin.sapi.clock.now()
    return {"symbol": market.symbol.name, "price": market.tape.price, "calcTime": now}


def install(margin: Margin) -> None:
    serve = margin.sapi.serve
    serve("GET v1/margin/account", partial(_cross, margin), 10)
    serve("GET v1/margin/isolated/account", partial(_isolated, margin), 10)
    serve("POST v1/margin/isolated/account", partial(_enable, margin), 300, "UID")
    serve("DELETE v1/margin/isolated/account", partial(_disable, margin), 300, "UID")
    serve("POST v1/margin/borrow-repay", partial(_borrow_or_repay, margin), 1500, "UID")
    serve("GET v1/margin/borrow-repay", partial(_loans, margin), 10)
    serve("GET v1/margin/interestHistory", partial(_interest, margin))
    serve("GET v1/margin/transfer", partial(_transfers, margin))
    serve("GET v1/margin/maxBorrowable", partial(_max_borrowable, margin), 750, "UID")
    serve("GET v1/margin/maxTransferable", partial(_max_transferable, margin), 50)
    serve("GET v1/margin/next-hourly-interest-rate", partial(_next_rates, margin), 100)
    serve("GET v1/margin/tradeCoeff", lambda call: _BARS, 10)
    serve("GET v1/margin/allPairs", partial(_pairs, margin), security="API_KEY")
    serve("GET v1/margin/isolated/allPairs", partial(_pairs, margin), 10, security="API_KEY")
    serve("GET v1/margin/allAssets", partial(_assets, margin), security="API_KEY")
    serve("GET v1/margin/priceIndex", partial(_price_index, margin), 10, security="API_KEY")
