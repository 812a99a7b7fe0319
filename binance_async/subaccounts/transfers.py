"""Moving funds and positions between the accounts of one master."""

from collections.abc import Iterable, Mapping
from typing import Any

from binance_async.core.encoding import Indexed, batch, listed
from binance_async.core.endpoint import SIGNED, WRITE, Cap, Inside
from binance_async.core.errors import ConfigError
from binance_async.core.model import camel_case
from binance_async.core.numbers import Amount, Time
from binance_async.core.operations import operation
from binance_async.orders.recovery import Lookup, Placement
from binance_async.session.api import Api
from binance_async.subaccounts.transfer_models import (
    OwnTransfer,
    PositionMove,
    PositionMovePage,
    PositionToMove,
    Transfer,
    TransferPage,
    TransferReceipt,
)

_TRANSFERS = Lookup(
    "GET /sapi/v1/sub-account/universalTransfer",
    "transfer_history",
    scope=("fromEmail",),
    by_client_id="clientTranId",
    keyword="client_tran_id",
    rows="result",
    complete=False,
    id="tranId",
    client_id="clientTranId",
    created="createTimeStamp",
)
_MOST_MOVES = 10


def _moves(positions: Iterable[PositionToMove]) -> Indexed:
    items: list[Any] = listed(positions) or []
    if not 1 <= len(items) <= _MOST_MOVES:
        raise ConfigError(f"order_args takes 1 to {_MOST_MOVES} positions, not {len(items)}")
    for item in items:
        if not isinstance(item, Mapping) or item.keys() != PositionToMove.__required_keys__:
            raise ConfigError("order_args must be dicts of symbol, quantity and position_side")
    return Indexed(batch({camel_case(name): item[name] for name in item} for item in items))


class TransferMethods(Api):
    """Only ``transfer`` carries an id.

    Prefer it: after a lost reply the others can only raise ``OutcomeUnknown``.
    """

    @operation(
        "POST /sapi/v1/sub-account/universalTransfer",
        security=SIGNED,
        weight=360,
        scope="account",
        effect=WRITE,
        recovery=Placement(_TRANSFERS, "clientTranId", failed=("FAILURE",)),
    )
    async def transfer(
        self,
        *,
        from_account_type: str,
        to_account_type: str,
        asset: str,
        amount: Amount,
        from_email: str | None = None,
        to_email: str | None = None,
        client_tran_id: str | None = None,
        symbol: str | None = None,
    ) -> Transfer:
        """Move funds between any two wallets of the master and its sub-accounts.

        An email that is left out means the master. Account types are ``SPOT``, ``USDT_FUTURE``,
        ``COIN_FUTURE``, ``MARGIN`` and ``ISOLATED_MARGIN``, which needs ``symbol``.

        It always carries a ``client_tran_id``, made up if you give none, and a lost reply is looked
        up by that. History may lag, so a transfer that is not found is ``OutcomeUnknown``.
        Cancelling the task does not recall a request already sent. Weight 360, on the account.
        """

    @operation("GET /sapi/v1/sub-account/universalTransfer", security=SIGNED)
    async def transfer_history(
        self,
        *,
        from_email: str | None = None,
        to_email: str | None = None,
        client_tran_id: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        page: int | None = None,
        limit: int | None = None,
    ) -> TransferPage:
        """Return up to 500 transfers within a span of seven days.

        Give ``from_email`` or ``to_email``, not both. With neither, they are the master's own.
        Weight 1.
        """

    @operation("GET /sapi/v1/sub-account/sub/transfer/history", security=SIGNED)
    async def spot_transfer_history(
        self,
        *,
        from_email: str | None = None,
        to_email: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        page: int | None = None,
        limit: int | None = None,
    ) -> list[Transfer]:
        """Return up to 200 transfers between spot wallets.

        Give ``from_email`` or ``to_email``, not both. Weight 1.
        """

    @operation("POST /sapi/v1/sub-account/futures/transfer", security=SIGNED, effect=WRITE)
    async def futures_transfer(
        self, *, email: str, asset: str, amount: Amount, type: int
    ) -> TransferReceipt:
        """Move funds between a sub-account's own spot and futures wallets.

        ``type`` is 1 into USD-M, 2 out of it, 3 into COIN-M, or 4 out of it. Weight 1.
        """

    @operation("POST /sapi/v1/sub-account/margin/transfer", security=SIGNED, effect=WRITE)
    async def margin_transfer(
        self, *, email: str, asset: str, amount: Amount, type: int
    ) -> TransferReceipt:
        """Move funds from a sub-account's spot wallet into margin (``type`` 1), or back (2).

        Weight 1.
        """

    @operation(
        "POST /sapi/v1/sub-account/futures/internalTransfer",
        security=SIGNED,
        effect=WRITE,
        caps=(Cap(2000, 60, "account"),),
    )
    async def transfer_between_futures(
        self, *, from_email: str, to_email: str, futures_type: int, asset: str, amount: Amount
    ) -> TransferReceipt:
        """Move funds from one account's futures wallet to another's.

        ``futures_type`` is 1 for USD-M and 2 for COIN-M. Weight 1; 2,000 calls a minute.
        """

    @operation(
        "GET /sapi/v1/sub-account/futures/internalTransfer",
        security=SIGNED,
        returns=Inside("transfers", list[Transfer]),
    )
    async def futures_transfer_history(
        self,
        *,
        email: str,
        futures_type: int,
        start_time: Time | None = None,
        end_time: Time | None = None,
        page: int | None = None,
        limit: int | None = None,
    ) -> list[Transfer]:
        """Return up to 500 transfers between futures wallets, from the last 30 days.

        ``futures_type`` is 1 for USD-M and 2 for COIN-M. Weight 1.
        """

    @operation("POST /sapi/v1/sub-account/transfer/subToMaster", security=SIGNED, effect=WRITE)
    async def transfer_to_master(self, *, asset: str, amount: Amount) -> TransferReceipt:
        """With a sub-account's key: send spot funds to the master. Weight 1."""

    @operation("POST /sapi/v1/sub-account/transfer/subToSub", security=SIGNED, effect=WRITE)
    async def transfer_to_sibling(
        self, *, to_email: str, asset: str, amount: Amount
    ) -> TransferReceipt:
        """With a sub-account's key: send spot funds to another sub-account. Weight 1."""

    @operation("GET /sapi/v1/sub-account/transfer/subUserHistory", security=SIGNED)
    async def own_transfer_history(
        self,
        *,
        asset: str | None = None,
        type: int | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
        limit: int | None = None,
        return_fail_history: bool | None = None,
    ) -> list[OwnTransfer]:
        """With a sub-account's key: return up to 200 of its transfers.

        ``type`` is 1 for those in, or 2, the default, for those out. Weight 1.
        """

    @operation(
        "POST /sapi/v1/sub-account/futures/move-position",
        security=SIGNED,
        effect=WRITE,
        wire={"order_args": _moves},
        returns=Inside("movePositionOrders", list[PositionMove]),
    )
    async def move_positions(
        self,
        *,
        from_user_email: str,
        to_user_email: str,
        product_type: str,
        order_args: Iterable[PositionToMove],
    ) -> list[PositionMove]:
        """Hand up to ten positions to another account. Check ``success`` on each row.

        ``product_type`` is ``UM`` or ``OPTION``. The list is sent as ``orderArgs[0].symbol=...``
        with its brackets unescaped, which is unconfirmed. Weight 1.
        """

    @operation("GET /sapi/v1/sub-account/futures/move-position", security=SIGNED)
    async def position_move_history(
        self,
        *,
        symbol: str,
        page: int,
        rows: int,
        product_type: str | None = None,
        start_time: Time | None = None,
        end_time: Time | None = None,
    ) -> PositionMovePage:
        """Return a page of up to 100 moved positions, from the last 90 days. Weight 1."""
