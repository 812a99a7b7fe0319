"""Coins, addresses, deposits, withdrawals and the travel rule."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import orjson

from binance_async.core.model import Model, key


class Network(Model):
    """How a coin moves on one network."""

    network: str
    coin: str
    withdraw_integer_multiple: Decimal
    is_default: bool
    deposit_enable: bool
    withdraw_enable: bool
    name: str
    reset_address_status: bool
    address_regex: str
    memo_regex: str
    withdraw_fee: Decimal
    withdraw_min: Decimal
    withdraw_max: Decimal
    withdraw_internal_min: Decimal
    min_confirm: int
    un_lock_confirm: int
    same_address: bool
    withdraw_tag: bool
    estimated_arrival_time: int
    busy: bool
    deposit_desc: str | None
    withdraw_desc: str | None
    special_tips: str | None
    special_withdraw_tips: str | None
    deposit_dust: Decimal | None
    contract_address_url: str | None
    contract_address: str | None
    denomination: int | None


class Coin(Model):
    coin: str
    deposit_all_enable: bool
    withdraw_all_enable: bool
    name: str
    free: Decimal
    locked: Decimal
    freeze: Decimal
    withdrawing: Decimal
    ipoing: Decimal
    ipoable: Decimal
    storage: Decimal
    is_legal_money: bool
    trading: bool
    network_list: list[Network]


class AssetDetail(Model):
    min_withdraw_amount: Decimal
    deposit_status: bool
    withdraw_fee: Decimal
    withdraw_status: bool
    deposit_tip: str | None


class DepositAddress(Model):
    """If ``tag`` is not empty, a deposit must carry it as its memo."""

    address: str
    coin: str
    tag: str
    url: str | None
    is_default: bool | None


class Deposit(Model):
    """A deposit.

    ``status`` is 0 pending, 1 done, 2 rejected, 6 credited but not yet free to withdraw, 7 wrong,
    or 8 awaiting confirmation.
    """

    id: str
    amount: Decimal
    coin: str
    network: str
    status: int
    address: str
    address_tag: str
    tx_id: str
    insert_time: datetime
    transfer_type: int
    confirm_times: str
    unlock_confirm: int
    wallet_type: int
    travel_rule_status: int | None
    complete_time: datetime | None
    source_address: str | None


class DepositCredit(Model):
    code: str
    message: str
    data: bool
    success: bool


class WithdrawAddress(Model):
    address: str
    address_tag: str
    coin: str
    name: str
    network: str
    origin: str
    origin_type: str
    white_status: bool


class WithdrawQuota(Model):
    """The 24-hour limit, and how much of it is used, in USD."""

    wd_quota: Decimal
    used_wd_quota: Decimal


class WithdrawReceipt(Model):
    """The withdrawal was accepted. Its progress shows in ``withdraw_history``."""

    id: str


class Withdrawal(Model):
    """A withdrawal.

    ``status`` is 0 email sent, 2 awaiting approval, 3 rejected, 4 processing, or 6 done.
    """

    id: str
    amount: Decimal
    transaction_fee: Decimal
    coin: str
    status: int
    address: str
    apply_time: datetime
    network: str
    transfer_type: int
    wallet_type: int
    tx_id: str | None
    withdraw_order_id: str | None
    info: str | None
    confirm_no: int | None
    tx_key: str | None
    complete_time: datetime | None
    address_tag: str | None


class TravelRuleReceipt(Model):
    """Check ``accepted``: the exchange turns a questionnaire down without an error."""

    tr_id: int
    accepted: bool
    info: str


def _answers(value: Any) -> Any:
    # Some replies hold the object, and others its JSON text.
    try:
        return orjson.loads(value) if isinstance(value, str) else value
    except orjson.JSONDecodeError:
        return None


class TravelRuleDeposit(Model):
    """The optional ids and statuses depend on the version of the call."""

    amount: Decimal
    network: str
    coin: str
    deposit_status: int
    address: str
    address_tag: str
    tx_id: str
    transfer_type: int
    confirm_times: str
    require_questionnaire: bool
    insert_time: datetime
    deposit_id: int | None
    travel_rule_req_status: int | None
    questionnaire: dict[str, Any] | None = key(convert=_answers)
    tr_id: int | None
    tran_id: int | None
    travel_rule_status: int | None
    travel_rule_status_v2: str | None
    complete_time: datetime | None


class TravelRuleWithdrawal(Model):
    id: str
    tr_id: int
    amount: Decimal
    transaction_fee: Decimal
    coin: str
    withdrawal_status: int
    travel_rule_status: int
    address: str
    apply_time: datetime
    network: str
    transfer_type: int
    wallet_type: int
    tx_id: str | None
    withdraw_order_id: str | None
    info: str | None
    confirm_no: int | None
    tx_key: str | None
    questionnaire: dict[str, Any] | None = key(convert=_answers)
    complete_time: datetime | None


class VerifiedAddress(Model):
    status: str
    token: str
    network: str
    wallet_address: str
    address_questionnaire: dict[str, Any]


class QuestionnaireRequirements(Model):
    """The country whose questionnaire applies to this account."""

    questionnaire_country_code: str


class Vasp(Model):
    """A virtual asset service provider, such as another exchange."""

    vasp_name: str
    vasp_code: str
    identifier: str


class Country(Model):
    country_code: str
    country_name: str
    block_type: str
    deposit_allowed: bool
    withdrawal_allowed: bool
    has_region_restrictions: bool


class Countries(Model):
    countries: list[Country]
    last_updated: datetime | None


class Region(Model):
    region_name: str
    block_type: str
    deposit_allowed: bool
    withdrawal_allowed: bool


class Regions(Model):
    country_code: str
    regions: list[Region]
    last_updated: datetime | None
