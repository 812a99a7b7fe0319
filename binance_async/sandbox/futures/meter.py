"""The budgets that futures products share."""

from ..product import Platform
from ..server.budgets import Charge, Meter, Rule, Window, order_rule, weight_rule
from ..server.operations import Operation, Transport

_ON_BOTH_COUNTS = ("order.place", "order.modify", "order.cancel")


class FuturesMeter(Meter):
    """The usual budgets, and the one that the two funding endpoints share."""

    def __init__(self, platform: Platform) -> None:
        clock, limits = platform.clock, platform.limits
        orders = [
            order_rule(limits.usdm_orders, limits.usdm_orders_window),
            order_rule(limits.usdm_minute_orders, 60),
        ]
        super().__init__(clock, weight_rule(limits.usdm_weight, limits.usdm_weight_window), orders)
        self._funding = Window(Rule("RAW_REQUESTS", 500, 300))
        self.socket_weight = Window(self.weight.rule)

    def ip_charges(self, operation: Operation, weight: int, transport: Transport) -> list[Charge]:
        charges = super().ip_charges(operation, weight, transport)
        if self.socket_weight and transport == "rest" and operation.ws in _ON_BOTH_COUNTS:
            charges.append((self.socket_weight, weight))
        if operation.route and operation.route.startswith("GET /fapi/v1/funding"):
            charges.append((self._funding, 1))
        return charges
