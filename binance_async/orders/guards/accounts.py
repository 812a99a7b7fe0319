"""Which account an order is for. Each gets a tally when it is first traded on."""

from collections.abc import Callable, Mapping
from math import inf
from typing import TYPE_CHECKING, Any, TypeAlias

from binance_async.core.endpoint import ORDER, Endpoint, Params
from binance_async.core.errors import GuardViolation
from binance_async.core.operations import registry
from binance_async.orders.exposure import Exposure, exposures, exposures_of
from binance_async.orders.guards.tally import Tally
from binance_async.orders.recovery.placements import Placement

if TYPE_CHECKING:
    from binance_async.session.call import Call

Account: TypeAlias = tuple[Tally, Exposure]


class Accounts:
    def __init__(
        self,
        client: Callable[[], Any],
        max_position: Mapping[str, float],
        on_new: Callable[[Tally], None],
    ) -> None:
        self._client = client
        self._max_position = max_position
        self._on_new = on_new
        self.tallies: dict[type[Exposure], Tally] = {}
        #: Where the operation alone tells, and among those, the typed ones for one plain order.
        self.by_operation: dict[str, Account] = {}
        self.typed: dict[Endpoint[Any], Account] = {}

    def on_outcome(self, call: "Call", outcome: Any) -> None:
        endpoint = call.endpoint
        if (account := self.typed.get(endpoint)) is not None:
            account[0].answered(outcome, call.started)
        elif endpoint.effect <= ORDER and call.transport is not None:
            params = call.params | (call.body or {})
            if endpoint.effect is ORDER:
                if account := self.by_operation.get(endpoint.operation) or self.of(
                    endpoint.operation, params
                ):
                    account[0].answered(outcome, call.started)
            elif (kind := _describing(endpoint.operation, params)) in self.tallies:
                self.tallies[kind].cancelled(outcome, call.started)

    def require(self, operation: str, params: Params) -> Account:
        account = self.of(operation, params)
        if account is None:
            raise GuardViolation(f"Not sent: the guards cannot check {operation}.")
        return account

    def of(self, operation: str, params: Params) -> Account | None:
        """``None`` unless it is an order that can be checked."""
        known, kind = registry.named(operation), _describing(operation, params)
        if not (known and known.endpoint.effect is ORDER and kind and kind.has_symbols):
            return None
        owner = kind if kind.position_in is None else _named(kind.position_in)
        if owner not in self.tallies:
            self.tallies[owner] = Tally(owner(self._client()), self._max_position)
            self._on_new(self.tallies[owner])
        tally = self.tallies[owner]
        if kind not in map(type, tally.exposures):
            tally.exposures.append(kind(self._client()))
            tally.all_read_at = -inf
        account = tally, next(each for each in tally.exposures if type(each) is kind)
        if len(exposures_of(operation)) == 1:
            self.by_operation[operation] = account
            recovery = known.endpoint.recovery
            if type(recovery) is Placement and recovery.client_id == "newClientOrderId":
                self.typed[known.endpoint] = account
        return account


def _describing(operation: str, params: Params) -> type[Exposure] | None:
    return next((kind for kind in exposures_of(operation) if kind.owns(params)), None)


def _named(name: str) -> type[Exposure]:
    return next(kind for kind in exposures(name.partition(".")[0]) if kind.name == name)
