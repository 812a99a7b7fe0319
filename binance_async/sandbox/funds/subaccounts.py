"""Sub-accounts, and transfers among them and their master."""

from collections import defaultdict
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from ..accounts import Account
from ..product import Platform
from ..sapi import matching, need_amount, page_of
from ..server.operations import Call
from ..wallet.records import Wallet
from ..wallet.transfers import trader_of
from ..wire import DAY, ZERO, Json, Params, Refusal, Time, bad_combination, invalid, not_modelled

# By account type: the wallet's name in a transfer within one account.
_WALLETS = {
    "SPOT": "MAIN",
    "USDT_FUTURE": "UMFUTURE",
    "COIN_FUTURE": "CMFUTURE",
    "MARGIN": "MARGIN",
    "ISOLATED_MARGIN": "ISOLATEDMARGIN",
}
# By ``type``: where a transfer within a sub-account comes from, and where it goes.
_FUTURES_WAYS = {
    "1": ("SPOT", "USDT_FUTURE"),
    "2": ("USDT_FUTURE", "SPOT"),
    "3": ("SPOT", "COIN_FUTURE"),
    "4": ("COIN_FUTURE", "SPOT"),
}
_MARGIN_WAYS = {"1": ("SPOT", "MARGIN"), "2": ("MARGIN", "SPOT")}


class Member(NamedTuple):
    """A master or one of its sub-accounts."""

    email: str
    account: Account
    master: Account
    opened: Time


class Families:
    def __init__(self, platform: Platform) -> None:
        self._wallet = platform.part(Wallet)
        self._sapi = sapi = self._wallet.sapi
        self.members: dict[str, Member] = {}
        self._transfers: defaultdict[Account, list[Json]] = defaultdict(list)  # By master.
        path = "v1/sub-account"
        sapi.serve(f"POST {path}/virtualSubAccount", self._create)
        sapi.serve(f"GET {path}/list", self._list)
        sapi.serve("GET v4/sub-account/assets", self._balances, 60, "UID")
        sapi.serve(f"POST {path}/universalTransfer", self._transfer, 360, "UID")
        sapi.serve(f"GET {path}/universalTransfer", self._history)
        sapi.serve(f"POST {path}/futures/transfer", partial(self._within, _FUTURES_WAYS))
        sapi.serve(f"POST {path}/margin/transfer", partial(self._within, _MARGIN_WAYS))
        sapi.serve(f"POST {path}/transfer/subToMaster", partial(self._from_sub, False))
        sapi.serve(f"POST {path}/transfer/subToSub", partial(self._from_sub, True))

    def _master(self, account: Account) -> Member:
        if any(member.account is account for member in self.members.values()):
            raise Refusal(-12022, "This endpoint is only for master accounts.")
        return Member(f"master{account.uid}@sandbox.invalid", account, account, Time(0))

    def _named(self, master: Account, email: str | None) -> Member:
        own = self._master(master)
        member = own if email in (None, own.email) else self.members.get(str(email))
        if member is None or member.master is not master:
            raise Refusal(-12003, "The sub-account does not exist.")
        return member

    def _create(self, call: Call) -> Json:
        master = self._master(call.account).account
        email = f"{call.params.need('subAccountString').lower()}_virtual@{master.uid}.invalid"
        if email in self.members:
            raise invalid("subAccountString")
        account = self._sapi.accounts.add({})
        self.members[email] = Member(email, account, master, self._sapi.clock.now())
        return {"email": email}

    def _list(self, call: Call) -> Json:
        master = self._master(call.account).account
        rows = (
            {
                "subUserId": each.account.uid,
                "email": each.email,
                "remark": "",
                "createTime": each.opened,
                "isFreeze": False,
                "isManagedSubAccount": False,
                "isAssetManagementSubAccount": False,
            }
            for each in self.members.values()
            if each.master is master and not call.params.flag("isFreeze")
        )
        return {"subAccounts": page_of(matching(rows, call.params, "email"), call.params, 10, 200)}

    def _balances(self, call: Call) -> Json:
        held = self._named(call.account, call.params.need("email")).account.balances
        idle = {"freeze": ZERO, "withdrawing": ZERO}
        rows = [{"asset": a, "free": held[a].free, "locked": held[a].locked} | idle for a in held]
        return {"balances": rows}

    def _transfer(self, call: Call) -> Json:
        params, ends = call.params, ("from", "to")
        source, target = (self._named(call.account, params.text(f"{end}Email")) for end in ends)
        kinds = [params.need_choice(f"{end}AccountType", _WALLETS) for end in ends]
        row = self._move(source, target, kinds, params)
        row["clientTranId"] = params.text("clientTranId") or ""
        self._transfers[call.account].append(row)
        return {"tranId": row["tranId"], "clientTranId": row["clientTranId"]}

    def _within(self, ways: dict[str, tuple[str, str]], call: Call) -> Json:
        member = self._named(call.account, call.params.need("email"))
        kinds = ways[call.params.need_choice("type", ways)]
        return {"txnId": str(self._move(member, member, kinds, call.params)["tranId"])}

    def _from_sub(self, to_sibling: bool, call: Call) -> Json:
        source = next((m for m in self.members.values() if m.account is call.account), None)
        if source is None:
            raise Refusal(-12022, "This endpoint is only for sub-accounts.")
        target = self._named(source.master, call.params.need("toEmail") if to_sibling else None)
        return {"txnId": str(self._move(source, target, ("SPOT", "SPOT"), call.params)["tranId"])}

    def _move(self, source: Member, target: Member, kinds: Iterable[str], params: Params) -> Json:
        wallet, (out_of, into) = self._wallet, kinds
        asset, amount = params.need("asset"), need_amount(params)
        params.text("clientTranId")  # Nothing may be refused once the source has paid.
        if (source.account, out_of) == (target.account, into):
            raise bad_combination()
        if "COIN_FUTURE" in (out_of, into) and "CMFUTURE" not in wallet.products:
            raise not_modelled("the account type 'COIN_FUTURE'")
        from_symbol, to_symbol = (
            params.need("symbol") if kind == "ISOLATED_MARGIN" else None for kind in (out_of, into)
        )
        if into.endswith("MARGIN"):
            wallet.margin.check_asset(asset, to_symbol)
        payer = trader_of(wallet, source.account, _WALLETS[out_of], from_symbol, False)
        payer.transfer(asset, -amount)
        trader_of(wallet, target.account, _WALLETS[into], to_symbol, True).transfer(asset, amount)
        return {
            "tranId": self._sapi.new_id(),
            "fromEmail": source.email,
            "toEmail": target.email,
            "fromAccountType": out_of,
            "toAccountType": into,
            "asset": asset,
            "amount": amount,
            "createTimeStamp": self._sapi.clock.now(),
            "status": "SUCCESS",
        }

    def _history(self, call: Call) -> Json:
        params, master = call.params, self._master(call.account)
        if "fromEmail" in params and "toEmail" in params:
            raise bad_combination()
        rows = matching(
            self._transfers[call.account], params, "fromEmail", "toEmail", "clientTranId"
        )
        if "fromEmail" not in params and "toEmail" not in params:
            rows = [row for row in rows if row["fromEmail"] == master.email]
        rows = self._sapi.during(rows, "createTimeStamp", params, 7 * DAY, 7 * DAY)
        return {"result": page_of(rows, params, 500, 500), "totalCount": len(rows)}
