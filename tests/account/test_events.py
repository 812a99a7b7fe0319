"""Every field of every published sample is readable under a real name."""

import pickle
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import get_args, get_type_hints

import pytest

from binance_async import Model
from binance_async.core.account_events import SPOT_EVENTS, ListenKeyExpired
from binance_async.futures.user_events import EVENTS as USDM_EVENTS
from binance_async.margin.user_events import EVENTS as MARGIN_EVENTS
from binance_async.portfolio.user_events import EVENTS as PORTFOLIO_EVENTS
from binance_async.portfolio.user_events import PRO_EVENTS
from tests.support import shared

MODELS = {"spot": SPOT_EVENTS, "margin": MARGIN_EVENTS, "usdm": USDM_EVENTS}
MODELS["coinm"] = USDM_EVENTS
MODELS |= {"portfolio": PORTFOLIO_EVENTS, "portfolio_pro": PRO_EVENTS}
# The name of each key, written out apart from the models. Nested objects are flattened.
NAMES = {
    "AccountPosition": "u=update_time B=balances",
    "EventBalance": "a=asset f=free l=locked",
    "BalanceUpdate": "a=asset d=delta T=clear_time",
    "ExternalLockUpdate": "a=asset d=delta",
    "ExecutionReport": """c=client_order_id o=type f=time_in_force q=quantity p=price P=stop_price
        F=iceberg_quantity g=order_list_id C=orig_client_order_id x=execution_type X=status
        r=reject_reason l=last_quantity z=executed_quantity L=last_price n=commission
        N=commission_asset t=trade_id v=prevented_match_id I=execution_id w=is_working m=is_maker
        M=is_best_match O=order_time Z=executed_quote_quantity Y=last_quote_quantity
        Q=quote_order_quantity W=working_time V=self_trade_prevention_mode""",
    "ListStatus": """g=order_list_id c=contingency_type l=list_status_type L=list_order_status
        r=reject_reason C=list_client_order_id O=orders""",
    "ListedOrder": "c=client_order_id",
    "MarginLevelChange": "l=margin_level s=status",
    "UserLiabilityChange": "a=asset t=type p=principal i=interest",
    "LiabilityChange": "t=type L=liabilities",
    "EventLiability": "a=asset p=principal i=interest",
    "AccountConfigUpdate": "l=leverage j=multi_assets_mode",
    "AccountUpdate": "m=reason S=symbol B=balances P=positions i=account_alias",
    "BalanceChange": "a=asset wb=wallet_balance cw=cross_wallet_balance bc=balance_change",
    "PositionChange": """pa=position_amt ep=entry_price bep=break_even_price mt=margin_type
        cr=accumulated_realized up=unrealized_profit iw=isolated_wallet""",
    "AlgoUpdate": """caid=client_algo_id aid=algo_id at=algo_type o=type f=time_in_force q=quantity
        X=status ai=order_id ap=average_price aq=executed_quantity act=actual_type tp=trigger_price
        p=price V=self_trade_prevention_mode wt=working_type pm=price_match cp=close_position
        pP=price_protect R=reduce_only tt=trigger_time gtd=good_till_date rm=reject_reason""",
    "TriggerRejected": "r=reject_reason",
    "GridUpdate": """si=strategy_id st=strategy_type ss=strategy_status r=realized_pnl
        up=unmatched_average_price uq=unmatched_quantity uf=unmatched_fee mp=matched_pnl
        ut=update_time""",
    "MarginCall": "cw=cross_wallet_balance p=positions i=account_alias",
    "PositionAtRisk": """pa=position_amt mt=margin_type iw=isolated_wallet mp=mark_price
        up=unrealized_profit mm=maint_margin""",
    "OrderTradeUpdate": """c=client_order_id o=type f=time_in_force q=quantity p=price
        ap=average_price sp=stop_price x=execution_type X=status l=last_quantity
        z=executed_quantity L=last_price N=commission_asset n=commission o.T=trade_time t=trade_id
        b=bid_notional a=ask_notional m=is_maker R=reduce_only wt=working_type ot=orig_type
        cp=close_position AP=activate_price cr=callback_rate pP=price_protect si=strategy_id
        ss=strategy_status rp=realized_pnl V=self_trade_prevention_mode pm=price_match
        gtd=good_till_date er=expiry_reason i=account_alias o.i=order_id ma=margin_asset""",
    "StrategyUpdate": "si=strategy_id st=strategy_type ss=strategy_status ut=update_time c=op_code",
    "TradeLite": """q=quantity p=price m=is_maker c=client_order_id L=last_price l=last_quantity
        t=trade_id""",
    "ListenKeyExpired": "listenKey=listen_key",
}
_RISK = "u=uni_mmr eq=account_equity ae=actual_equity"
# What portfolio margin adds to an event, or has alone.
PORTFOLIO_NAMES = {
    "AccountPosition": "U=update_id",
    "BalanceUpdate": "U=update_id",
    "ExecutionReport": """d=trailing_delta D=trailing_time j=strategy_id J=strategy_type
        u=trade_group_id U=counter_order_id A=prevented_quantity B=last_prevented_quantity""",
    "OrderTradeUpdate": "st=strategy_type",
    "AlgoUpdate": "ia=is_activated",
    "ConditionalOrderUpdate": """c=client_order_id si=strategy_id st=strategy_type f=time_in_force
        q=quantity p=price sp=stop_price os=status so.T=book_time ut=update_time R=reduce_only
        wt=working_type cp=close_position AP=activate_price cr=callback_rate gtd=good_till_date
        V=self_trade_prevention_mode""",
    "LiabilityChange": "a=asset T=tx_id p=principal i=interest l=total_liability",
    "OpenOrderLoss": "O=losses",
    "OrderLoss": "a=asset o=amount",
    "RiskLevelChange": f"{_RISK} s=status m=maint_margin",
    "ProAccountUpdate": f"""{_RISK} im=initial_margin mm=maint_margin avb=available_balance
        vmw=virtual_max_withdraw_amount""",
}
for _title, _names in PORTFOLIO_NAMES.items():
    NAMES[_title] = f"{NAMES.get(_title, '')} {_names}"
USUAL = "fs=business_unit "
USUAL += "e=event_type E=event_time T=transaction_time s=symbol S=side i=order_id ps=position_side"


def check(model, raw, prefix=""):
    """Return how many fields were read."""
    title, count = type(model).__name__, 0
    names = dict(pair.split("=") for pair in f"{USUAL} {NAMES.get(title, '')}".split())
    for key, cell in raw.items():
        if isinstance(cell, dict):
            count += check(model, cell, "o." if key == "ao" else f"{key}.")
            continue
        name = names.get(prefix + key) or names[key]
        value, hint = getattr(model, name), get_type_hints(type(model))[name]
        assert model._keys[name][0] == prefix + key, (title, name)
        if value is None:
            assert cell in (None, "", -1, 0), (title, name)
            assert type(None) in get_args(hint), (title, name)
        elif isinstance(cell, list):
            assert all(isinstance(item, Model) for item in value)
            count += sum(check(item, row) for item, row in zip(value, cell, strict=True))
        elif name.endswith("_time"):
            assert value == datetime(1970, 1, 1, tzinfo=UTC) + timedelta(milliseconds=int(cell))
        elif isinstance(cell, str) and "." in cell and " " not in cell:
            assert (type(value), value) == (Decimal, Decimal(cell)), (title, name)
        else:
            assert value == (Decimal(cell) if isinstance(value, Decimal) else cell), (title, name)
        count += 1
    return count


@pytest.mark.parametrize("product", MODELS)
def test_every_field_of_every_sample_has_a_name(product):
    for kind, samples in shared.load(f"spec/examples/{product}_user_data.json").items():
        for sample in samples:
            raw = sample.get("event", sample)
            event = MODELS[product][kind](raw)
            assert check(event, raw) >= len(raw)
            assert "<unreadable>" not in repr(event)
            assert pickle.loads(pickle.dumps(event)) == event


def test_a_futures_account_update_has_a_name_for_every_field():
    balance = {"a": "USDT", "wb": "12.5", "cw": "10.5", "bc": "1.5"}
    position = {"s": "BTCUSDT", "pa": "-0.2", "ep": "6.1", "bep": "6.2", "cr": "2.5", "up": "0.3"}
    position |= {"mt": "isolated", "iw": "2.0", "ps": "SHORT"}
    changes = {"m": "FUNDING_FEE", "S": "BTCUSDT", "B": [balance], "P": [position]}
    raw = {"e": "ACCOUNT_UPDATE", "E": 1564745798939, "T": 1564745798938, "a": changes}

    assert check(USDM_EVENTS["ACCOUNT_UPDATE"](raw), raw) == 20


def test_an_expired_listen_key_is_hidden_from_repr():
    assert "hush" not in repr(ListenKeyExpired({"e": "listenKeyExpired", "listenKey": "hush"}))
