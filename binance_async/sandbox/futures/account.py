"""Balances, positions and the account's settings."""

from collections.abc import Iterable
from decimal import Decimal

from ..wire import ZERO, Json, Params, Refusal, not_modelled
from .contracts import MAINTENANCE, MAX_LEVERAGE, MAX_POSITION
from .exchange import FuturesExchange
from .market import FuturesMarket
from .orders import MAKER_FEE, TAKER_FEE
from .positions import FuturesAccount, Position

_SUCCESS = {"code": 200, "msg": "success"}
_PERMISSIONS = {"feeTier": 0, "canTrade": True, "canDeposit": True, "canWithdraw": True}
_TOTALS = (
    *("initialMargin", "maintMargin", "walletBalance", "unrealizedProfit", "marginBalance"),
    *("positionInitialMargin", "openOrderInitialMargin", "crossWalletBalance", "crossUnPnl"),
)


def _sum(amounts: Iterable[Decimal]) -> Decimal:
    return sum(amounts, ZERO)


def _margins(positions: list[Position]) -> Json:
    own, orders = _sum(p.own_margin for p in positions), _sum(p.order_margin for p in positions)
    return {
        "initialMargin": own + orders,
        "maintMargin": _sum(position.maintenance for position in positions),
        "positionInitialMargin": own,
        "openOrderInitialMargin": orders,
    }


def _funds(trader: FuturesAccount, asset: str) -> Json:
    crossed = (p for p in trader.backed_by(asset) if not p.settings.isolated)
    return {
        "asset": asset,
        "crossWalletBalance": trader.cross_wallet(asset),
        "crossUnPnl": _sum(position.unrealized for position in crossed),
        "availableBalance": trader.available(asset),
        "maxWithdrawAmount": trader.withdrawable(asset),
        "marginAvailable": True,
        "updateTime": trader.balances.update_time,
    }


def asset_row(trader: FuturesAccount, asset: str) -> Json:
    positions, wallet = list(trader.backed_by(asset)), trader.balances[asset].free
    unrealized = _sum(position.unrealized for position in positions)
    return {
        **_funds(trader, asset),
        **_margins(positions),
        "walletBalance": wallet,
        "unrealizedProfit": unrealized,
        "marginBalance": wallet + unrealized,
    }


def _liquidation_price(position: Position) -> Decimal:
    if not position.amount:
        return ZERO
    backing = position.isolated_wallet
    if not position.settings.isolated:
        others = (p for p in position.trader.backed_by(position.asset) if p is not position)
        backing = position.trader.cross_wallet(position.asset)
        backing += _sum(p.unrealized - p.maintenance for p in others if not p.settings.isolated)
    return position.contract.liquidation_price(position.amount, position.entry_price, backing)


def _position_row(position: Position) -> Json:
    isolated = position.settings.isolated
    return {
        "symbol": position.symbol,
        "positionSide": position.side,
        "positionAmt": position.amount,
        "notional": position.notional,
        "isolatedWallet": position.isolated_wallet,
        "isolatedMargin": position.isolated_wallet + position.unrealized if isolated else ZERO,
        "updateTime": position.update_time,
    }


def _resting(position: Position) -> Json:
    return {"bidNotional": position.resting["BUY"], "askNotional": position.resting["SELL"]}


def _positions(
    exchange: FuturesExchange, trader: FuturesAccount, params: Params, version: int
) -> list[Position]:
    """Version 2 lists every contract; version 3 only those with a position or orders."""
    markets = exchange.markets(params)
    every = [trader.position(market.symbol, side) for market in markets for side in trader.sides]
    return [p for p in every if version == 2 or p.amount or trader.blotters[p.symbol].open]


def balance(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    alias = f"sandbox{trader.account.uid}"
    return [
        {"accountAlias": alias, "balance": trader.balances[asset].free, **_funds(trader, asset)}
        for asset in trader.balances
    ]


def holdings(
    exchange: FuturesExchange, trader: FuturesAccount, params: Params, version: int
) -> Json:
    rows = []
    for position in _positions(exchange, trader, params, version):
        row = _position_row(position) | _margins([position])
        row["unrealizedProfit"] = position.unrealized
        if version == 2:
            settings = position.settings
            row.update(_resting(position), entryPrice=position.entry_price)
            row.update(leverage=str(settings.leverage), isolated=settings.isolated)
            row.update(maxNotional=MAX_POSITION, breakEvenPrice=position.break_even)
        rows.append(row)
    assets = [asset_row(trader, asset) for asset in trader.balances]
    permissions = {**_PERMISSIONS, "updateTime": 0} if version == 2 else {}
    return {"assets": assets, "positions": rows, **permissions}


def account(
    exchange: FuturesExchange, trader: FuturesAccount, params: Params, version: int
) -> Json:
    main = asset_row(trader, "USDT")  # In single-asset mode the totals count nothing else.
    result = {f"total{name[0].upper()}{name[1:]}": main[name] for name in _TOTALS}
    result.update({name: main[name] for name in ("availableBalance", "maxWithdrawAmount")})
    result.update(holdings(exchange, trader, params, version))
    if version == 2:
        result.update(config(exchange, trader, params), feeBurn=False)
        del result["dualSidePosition"]
    return result


def position_risk(
    exchange: FuturesExchange, trader: FuturesAccount, params: Params, version: int
) -> list[Json]:
    rows = []
    for position in _positions(exchange, trader, params, version):
        row = _position_row(position)
        row.update(entryPrice=position.entry_price, breakEvenPrice=position.break_even)
        row.update(markPrice=position.contract.mark, unRealizedProfit=position.unrealized)
        row["liquidationPrice"] = _liquidation_price(position)
        if version == 2:
            row["marginType"] = "isolated" if position.settings.isolated else "cross"
            row.update(leverage=str(position.settings.leverage), maxNotionalValue=MAX_POSITION)
            row["isAutoAddMargin"] = "false"
        else:
            row.update(_margins([position]) | _resting(position), marginAsset=position.asset, adl=0)
        rows.append(row)
    return rows


def config(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    modes = {"dualSidePosition": trader.hedged, "multiAssetsMargin": False}
    return {**_PERMISSIONS, **modes, "updateTime": 0, "tradeGroupId": -1}


def symbol_config(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    names = (market.symbol.name for market in exchange.markets(params))
    return [
        {
            "symbol": name,
            "marginType": "ISOLATED" if trader.settings[name].isolated else "CROSSED",
            "isAutoAddMargin": False,
            "leverage": trader.settings[name].leverage,
            "maxNotionalValue": MAX_POSITION,
        }
        for name in names
    ]


def brackets(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    only = {
        "bracket": 1,
        "initialLeverage": MAX_LEVERAGE,
        "notionalCap": int(MAX_POSITION),
        "notionalFloor": 0,
        "maintMarginRatio": float(MAINTENANCE),
        "cum": 0,
    }
    markets = exchange.markets(params)
    return [{"symbol": m.symbol.name, "notionalCoef": 1, "brackets": [only]} for m in markets]


def commission(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    return {
        "symbol": exchange.market(params).symbol.name,
        "makerCommissionRate": MAKER_FEE,
        "takerCommissionRate": TAKER_FEE,
        "rpiCommissionRate": ZERO,
    }


def order_limits(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> list[Json]:
    return [window.description for window in exchange.api.meter.order_windows(trader.account)]


def _held(trader: FuturesAccount, market: FuturesMarket) -> list[Position]:
    return [trader.position(market.symbol, side) for side in trader.sides]


def set_leverage(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    market, leverage = exchange.market(params), params.need_integer("leverage")
    name, positions = market.symbol.name, _held(trader, market)
    settings = trader.settings[name]
    if not 1 <= leverage <= MAX_LEVERAGE:
        raise Refusal(-4028, f"Leverage {leverage} is not valid")
    if settings.isolated and leverage < settings.leverage and any(p.amount for p in positions):
        raise Refusal(
            -4161,
            "Leverage reduction is not supported in Isolated Margin Mode with open positions.",
        )
    exposure = _sum(position.exposure() for position in positions)
    if exposure / leverage - exposure / settings.leverage > trader.available(
        market.symbol.margin_asset
    ):
        raise Refusal(-2028, "Leverage is smaller than permitted: insufficient margin balance.")
    settings.leverage = leverage
    trader.emit("ACCOUNT_CONFIG_UPDATE", ac={"s": name, "l": leverage})
    return {"symbol": name, "leverage": leverage, "maxNotionalValue": MAX_POSITION}


def set_margin_type(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    market = exchange.market(params)
    name, positions = market.symbol.name, _held(trader, market)
    error = -4044, "The margin type cannot be empty."
    isolated = params.need_choice("marginType", ("ISOLATED", "CROSSED"), error) == "ISOLATED"
    if isolated == trader.settings[name].isolated:
        raise Refusal(-4046, "No need to change margin type.")
    if trader.blotters[name].open:
        raise Refusal(-4047, "Margin type cannot be changed if there exists open orders.")
    if any(position.amount for position in positions):
        raise Refusal(-4048, "Margin type cannot be changed if there exists position.")
    trader.settings[name].isolated = isolated
    trader.announce("MARGIN_TYPE_CHANGE", market.symbol.margin_asset, positions)
    return _SUCCESS


def move_margin(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    market, amount = exchange.market(params), params.need_decimal("amount")
    adds = params.need_choice("type", ("1", "2")) == "1"
    side = params.text("positionSide") or "BOTH"
    if side not in trader.sides:
        raise Refusal(-4060, "Invalid position side.")
    position = trader.position(market.symbol, side)
    if not position.settings.isolated:
        raise Refusal(-4049, "Add margin only support for isolated position.")
    if not position.amount:
        raise Refusal(-4054, "Cannot add position margin: position is 0.")
    if adds and amount > trader.withdrawable(position.asset):
        raise Refusal(-4050, "Cross balance insufficient.")
    spare = position.isolated_wallet + min(position.unrealized, ZERO) - position.own_margin
    if not adds and amount > spare:
        raise Refusal(-4051, "Isolated balance insufficient.")
    position.isolated_wallet += amount if adds else -amount
    trader.announce("MARGIN_TRANSFER", position.asset, [position])
    message = "Successfully modify position margin."
    return {"amount": float(amount), "code": 200, "msg": message, "type": 1 if adds else 2}


def position_mode(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    return {"dualSidePosition": trader.hedged}


def set_position_mode(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    params.need("dualSidePosition")
    hedged = params.flag("dualSidePosition")
    if hedged == trader.hedged:
        raise Refusal(-4059, "No need to change position side.")
    products = trader.mode.traders
    if any(book.open for each in products for book in (each.algos, *each.blotters.values())):
        raise Refusal(-4067, "Position side cannot be changed if there exists open orders.")
    if any(position.amount for each in products for position in each.positions.values()):
        raise Refusal(-4068, "Position side cannot be changed if there exists position.")
    trader.mode.hedged = hedged
    return _SUCCESS


def asset_mode(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    return {"multiAssetsMargin": False}


def set_asset_mode(exchange: FuturesExchange, trader: FuturesAccount, params: Params) -> Json:
    params.need("multiAssetsMargin")
    if params.flag("multiAssetsMargin"):
        raise not_modelled("multi-assets mode")
    raise Refusal(-4171, "Adjusted asset Mode is currently set and does not need to be adjusted.")
