"""Deposits and withdrawals for accounts whose country applies the travel rule."""

from collections.abc import Iterable, Mapping
from typing import Any

from binance_async.core.encoding import commas
from binance_async.core.endpoint import SIGNED, WRITE
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.orders.recovery import WithdrawalLabel
from binance_async.session.api import Api
from binance_async.wallet.capital_models import (
    Countries,
    QuestionnaireRequirements,
    Regions,
    TravelRuleDeposit,
    TravelRuleReceipt,
    TravelRuleWithdrawal,
    Vasp,
    VerifiedAddress,
)

_WITHDRAWAL = WithdrawalLabel(
    "travel_rule_withdraw_history", "GET /sapi/v2/localentity/withdraw/history"
)


class TravelRuleMethods(Api):
    """A questionnaire, or a person's details, is a mapping under Binance's names or its JSON text.

    No write here is ever repeated, and cancelling its task does not recall a request already sent.
    """

    @operation("GET /sapi/v1/localentity/questionnaire-requirements", security=SIGNED)
    async def questionnaire_requirements(self) -> QuestionnaireRequirements:
        """Return which country's questionnaire applies, if any. Weight 1."""

    @operation("GET /sapi/v1/localentity/country/list", security=SIGNED)
    async def travel_rule_countries(self) -> Countries:
        """Return the countries that a questionnaire may name. Weight 1."""

    @operation("GET /sapi/v1/localentity/region/list", security=SIGNED)
    async def travel_rule_regions(self, *, country_code: str) -> Regions:
        """Return the regions of a country, with their restrictions. Weight 1."""

    @operation("GET /sapi/v1/localentity/vasp", security=SIGNED)
    async def vasps(self) -> list[Vasp]:
        """Return the providers that a questionnaire may name. Weight 1."""

    @operation("GET /sapi/v1/addressVerify/list", security=SIGNED)
    async def verified_addresses(self) -> list[VerifiedAddress]:
        """Return the addresses submitted for proof of ownership. Weight 1."""

    @operation(
        "POST /sapi/v1/localentity/withdraw/apply",
        security=SIGNED,
        weight=600,
        scope="account",
        effect=WRITE,
        recovery=_WITHDRAWAL,
    )
    async def travel_rule_withdraw(
        self,
        *,
        coin: str,
        address: str,
        amount: Amount,
        questionnaire: Mapping[str, Any] | str,
        withdraw_order_id: str | None = None,
        network: str | None = None,
        address_tag: str | None = None,
        transaction_fee_flag: bool | None = None,
        name: str | None = None,
        wallet_type: int | None = None,
    ) -> TravelRuleReceipt:
        """Like ``withdraw``, with a questionnaire.

        Check ``accepted`` on the reply. Weight 600, on the account.
        """

    @operation(
        "POST /sapi/v1/localentity/broker/withdraw/apply",
        security=SIGNED,
        weight=600,
        scope="account",
        effect=WRITE,
        recovery=_WITHDRAWAL,
    )
    async def broker_withdraw(
        self,
        *,
        address: str,
        coin: str,
        amount: Amount,
        withdraw_order_id: str,
        questionnaire: Mapping[str, Any] | str,
        originator_pii: Mapping[str, Any] | str,
        address_tag: str | None = None,
        network: str | None = None,
        address_name: str | None = None,
        transaction_fee_flag: bool | None = None,
        wallet_type: int | None = None,
    ) -> TravelRuleReceipt:
        """Withdraw for a broker's customer.

        Check ``accepted`` on the reply. Weight 600, on the account.
        """

    @operation(
        "PUT /sapi/v2/localentity/deposit/provide-info",
        security=SIGNED,
        weight=600,
        scope="account",
        effect=WRITE,
    )
    async def submit_deposit_questionnaire(
        self, *, deposit_id: int, questionnaire: Mapping[str, Any] | str
    ) -> TravelRuleReceipt:
        """Answer the questionnaire that holds up a deposit. Weight 600, on the account."""

    @operation(
        "PUT /sapi/v1/localentity/deposit/provide-info",
        security=SIGNED,
        weight=600,
        scope="account",
        effect=WRITE,
    )
    async def submit_deposit_questionnaire_v1(
        self, *, tran_id: int, questionnaire: Mapping[str, Any] | str
    ) -> TravelRuleReceipt:
        """Like ``submit_deposit_questionnaire``, naming the deposit by ``tran_id``.

        Weight 600, on the account.
        """

    @operation(
        "PUT /sapi/v1/localentity/broker/deposit/provide-info",
        security=SIGNED,
        weight=600,
        scope="account",
        effect=WRITE,
    )
    async def submit_broker_deposit_questionnaire(
        self,
        *,
        sub_account_id: str,
        deposit_id: int,
        questionnaire: Mapping[str, Any] | str,
        beneficiary_pii: Mapping[str, Any] | str,
        network: str | None = None,
        coin: str | None = None,
        amount: Amount | None = None,
        address: str | None = None,
        address_tag: str | None = None,
    ) -> TravelRuleReceipt:
        """Answer the questionnaire for a deposit of a broker's customer.

        Weight 600, on the account.
        """

    @operation(
        "GET /sapi/v2/localentity/deposit/history",
        security=SIGNED,
        wire={"deposit_id": commas, "tx_id": commas},
    )
    async def travel_rule_deposit_history(
        self,
        *,
        deposit_id: Iterable[int | str] | None = None,
        tx_id: Iterable[str] | None = None,
        network: str | None = None,
        coin: str | None = None,
        retrieve_questionnaire: bool | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        offset: int | None = None,
        limit: int | None = None,
    ) -> list[TravelRuleDeposit]:
        """Return up to 1,000 deposits with their travel rule status, within 90 days. Weight 1."""

    @operation(
        "GET /sapi/v1/localentity/deposit/history",
        security=SIGNED,
        wire={"tr_id": commas, "tx_id": commas, "tran_id": commas},
    )
    async def travel_rule_deposit_history_v1(
        self,
        *,
        tr_id: Iterable[int | str] | None = None,
        tx_id: Iterable[str] | None = None,
        tran_id: Iterable[int | str] | None = None,
        network: str | None = None,
        coin: str | None = None,
        travel_rule_status: int | None = None,
        pending_questionnaire: bool | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        offset: int | None = None,
        limit: int | None = None,
    ) -> list[TravelRuleDeposit]:
        """Like ``travel_rule_deposit_history``, from the older endpoint. Weight 1."""

    @operation(
        "GET /sapi/v2/localentity/withdraw/history",
        security=SIGNED,
        wire={"tr_id": commas, "tx_id": commas},
    )
    async def travel_rule_withdraw_history(
        self,
        *,
        tr_id: Iterable[int | str] | None = None,
        tx_id: Iterable[str] | None = None,
        withdraw_order_id: str | None = None,
        network: str | None = None,
        coin: str | None = None,
        travel_rule_status: int | None = None,
        offset: int | None = None,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[TravelRuleWithdrawal]:
        """Return up to 1,000 withdrawals with their travel rule status, within 90 days.

        With ``withdraw_order_id`` the span is seven days. Weight 1.
        """

    @operation(
        "GET /sapi/v1/localentity/withdraw/history",
        security=SIGNED,
        wire={"tr_id": commas, "tx_id": commas},
    )
    async def travel_rule_withdraw_history_v1(
        self,
        *,
        tr_id: Iterable[int | str] | None = None,
        tx_id: Iterable[str] | None = None,
        withdraw_order_id: str | None = None,
        network: str | None = None,
        coin: str | None = None,
        travel_rule_status: int | None = None,
        offset: int | None = None,
        limit: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> list[TravelRuleWithdrawal]:
        """Like ``travel_rule_withdraw_history``, from the older endpoint. Weight 1."""
