"""Sub-accounts, convert, flexible Earn, and TWAP and VP orders."""

from ..product import Platform
from .algo import Schedules
from .controls import FundsControls
from .convert import Conversions
from .earn import Earn
from .subaccounts import Families


def install(platform: Platform) -> FundsControls:
    platform.part(Conversions)
    platform.part(Schedules)
    return FundsControls(platform.part(Families), platform.part(Earn))
