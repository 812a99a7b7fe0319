"""Portfolio margin's budgets, its one stream of events, and its view of three wallets."""

from copy import copy
from decimal import Decimal
from functools import partial

from ..accounts import Account, Feed
from ..coinm.exchange import CoinmExchange
from ..futures.account import asset_row
from ..margin.sheets import Margin, MarginAccount
from ..product import Platform
from ..server.api import Api, SocketRules
from ..server.budgets import Meter, order_rule, weight_rule
from ..server.operations import Call
from ..usdm.exchange import UsdmExchange
from ..wire import ZERO, Json, round_down

_NO_RISK = Decimal(99_999_999)
# Of what the margin wallet owes.
_LOAN_MAINTENANCE, _LOAN_INITIAL = Decimal("0.1"), Decimal("0.5")


def _as_futures_event(unit: str, event: Json) -> Json | None:
    if event.get("e") == "TRADE_LITE":
        return None
    if event.get("e") == "ALGO_UPDATE":
        event = {"ao" if name == "o" else name: value for name, value in event.items()}
    return {**event, "fs": unit}


class Portfolio:
    def __init__(self, platform: Platform) -> None:
        limits = platform.limits
        orders = [order_rule(limits.portfolio_orders, limits.portfolio_orders_window)]
        meter = Meter(platform.clock, weight_rule(limits.portfolio_weight, 60), orders)
        self.api = platform.add_api(Api(meter, "/papi/"))
        self.um, self.cm = platform.part(UsdmExchange), platform.part(CoinmExchange)
        self.margin = platform.part(Margin)
        rules = SocketRules(ping_every=180, pong_within=600, announces_shutdown=False)
        self.listen_keys = platform.add_listen_keys(platform.hub("/pm", rules))
        self._holders: dict[Account, Account] = {}

    def holder(self, account: Account) -> Account:
        """Return the twin under which the exchanges keep an account's portfolio wallets."""
        if account not in self._holders:
            holder = self._holders[account] = copy(account)
            for unit, exchange in (("UM", self.um), ("CM", self.cm)):
                feed = exchange.trader(holder).balances.feed
                self.listen_keys.carry(self.feed(account), feed, partial(_as_futures_event, unit))
        return self._holders[account]

    def sheet(self, account: Account) -> MarginAccount:
        return self.margin.sheet(self.holder(account))

    def feed(self, account: Account) -> Feed:
        """Margin's feed stands for the account, and its key carries the other two."""
        return self.sheet(account).balances.feed

    def balances(self, call: Call) -> object:
        rows = self._rows(call.account)
        if (asset := call.params.text("asset")) is None:
            return [row for row, _ in rows]
        return next((row for row, _ in rows if row["asset"] == asset), [])

    def account(self, call: Call) -> Json:
        """Every asset counts in full: there are no collateral rates."""
        equity = initial = maintenance = ZERO
        for row, futures in self._rows(call.account):
            price = self.margin.sapi.price(row["asset"])
            owed = row["crossMarginBorrowed"] + row["crossMarginInterest"]
            profit = row["umUnrealizedPNL"] + row["cmUnrealizedPNL"]
            equity += price * (row["totalWalletBalance"] + profit - owed)
            initial += price * sum((f["initialMargin"] for f in futures), owed * _LOAN_INITIAL)
            maintenance += price * sum(
                (f["maintMargin"] for f in futures), owed * _LOAN_MAINTENANCE
            )
        return {
            "uniMMR": round_down(equity / maintenance) if maintenance else _NO_RISK,
            "accountEquity": equity,
            "actualEquity": equity,
            "accountInitialMargin": initial,
            "accountMaintMargin": maintenance,
            "accountStatus": "NORMAL",
            "virtualMaxWithdrawAmount": max(equity - initial, ZERO),
            "totalAvailableBalance": max(equity - initial, ZERO),
            "totalMarginOpenLoss": ZERO,
            "updateTime": self.um.clock.now(),
        }

    def _rows(self, account: Account) -> list[tuple[Json, list[Json]]]:
        """Return each asset's balance, beside its rows in the two futures wallets."""
        sheet, holder = self.sheet(account), self.holder(account)
        traders = self.um.trader(holder), self.cm.trader(holder)
        rows = []
        for asset in dict.fromkeys([*sheet.balances, *traders[0].balances, *traders[1].balances]):
            um, cm = (asset_row(trader, asset) for trader in traders)
            held, debt = sheet.balances[asset], sheet.debts[asset]
            row = {
                "asset": asset,
                "totalWalletBalance": sheet.held(asset) + um["walletBalance"] + cm["walletBalance"],
                "crossMarginAsset": sheet.held(asset),
                "crossMarginBorrowed": debt.principal,
                "crossMarginInterest": debt.interest,
                "crossMarginFree": held.free,
                "crossMarginLocked": held.locked,
                "umWalletBalance": um["walletBalance"],
                "umUnrealizedPNL": um["unrealizedProfit"],
                "cmWalletBalance": cm["walletBalance"],
                "cmUnrealizedPNL": cm["unrealizedProfit"],
                "negativeBalance": ZERO,
                "updateTime": max(sheet.balances.update_time, um["updateTime"], cm["updateTime"]),
            }
            rows.append((row, [um, cm]))
        return rows
