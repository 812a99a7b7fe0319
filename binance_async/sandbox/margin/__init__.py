"""The margin product: loans, orders on the spot books, and user data."""

from ..product import Platform
from . import account, trading
from .controls import MarginControls
from .sheets import Margin
from .user_data import UserData


def install(platform: Platform) -> MarginControls:
    margin = platform.part(Margin)
    trading.install(margin)
    account.install(margin)
    return MarginControls(margin, UserData(margin))
