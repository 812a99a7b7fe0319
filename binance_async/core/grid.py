"""Evenly spaced amounts, such as the prices that a tick size allows."""

import decimal
from dataclasses import dataclass
from decimal import Decimal
from math import gcd

from binance_async.core.errors import ConfigError
from binance_async.core.numbers import EXACT

ZERO = Decimal(0)
#: Never rounds, however many digits a caller gives. It must not be asked for an endless quotient.
WIDE = decimal.Context(decimal.MAX_PREC, decimal.ROUND_HALF_EVEN, -999_999, 999_999, clamp=0)
WIDE.traps = EXACT.traps

_DOWN = (decimal.ROUND_DOWN, decimal.ROUND_FLOOR)
_UP = (decimal.ROUND_UP, decimal.ROUND_CEILING)
_HALF = (decimal.ROUND_HALF_EVEN, decimal.ROUND_HALF_UP, decimal.ROUND_HALF_DOWN)
_MODES = _DOWN + _UP + _HALF


def tidy(value: Decimal) -> Decimal:
    """The same amount without trailing zeros, and a whole number without an exponent."""
    whole = int(value)
    return Decimal(whole) if whole == value else WIDE.normalize(value)


def check_rounding(rounding: str) -> None:
    if rounding not in _MODES:
        raise ConfigError(f"rounding must be decimal's {', '.join(_MODES)}; not {rounding!r:.60}")


@dataclass(frozen=True, slots=True)
class Grid:
    """``origin`` plus any whole number of steps."""

    step: Decimal
    origin: Decimal = ZERO

    def __contains__(self, value: Decimal) -> bool:
        return not WIDE.remainder(WIDE.subtract(value, self.origin), self.step)

    def __str__(self) -> str:
        start = "" if ZERO in self else f"{self.origin:f} plus "
        return f"{start}a multiple of {self.step:f}"

    def round(self, value: Decimal, rounding: str) -> Decimal:
        """Down is towards the lower point, and up towards the higher, on either side of zero."""
        steps, rest = WIDE.divmod(WIDE.subtract(value, self.origin), self.step)
        if rest < 0:
            steps, rest = WIDE.subtract(steps, 1), WIDE.add(rest, self.step)
        if not rest or rounding in _DOWN:
            up = False
        elif rounding in _UP:
            up = True
        elif (twice := WIDE.add(rest, rest)) != self.step:
            up = twice > self.step
        elif rounding == decimal.ROUND_HALF_EVEN:
            up = int(steps) % 2 == 1
        else:
            up = rounding == decimal.ROUND_HALF_UP
        return WIDE.fma(WIDE.add(steps, up), self.step, self.origin)

    def meet(self, other: "Grid") -> "Grid | None":
        """The points that lie on both grids, if there are any."""
        amounts = self.step, self.origin, other.step, other.origin
        places = max(len(f"{amount:f}".partition(".")[2]) for amount in amounts)
        step, origin, other_step, other_origin = (int(WIDE.scaleb(a, places)) for a in amounts)
        # The Chinese remainder theorem, on whole numbers of the smallest decimal place.
        common = gcd(step, other_step)
        apart, rest = divmod(other_origin - origin, common)
        if rest:
            return None
        period = other_step // common
        steps = apart * pow(step // common, -1, period) % period
        return Grid(
            WIDE.scaleb(step * period, -places), WIDE.scaleb(origin + steps * step, -places)
        )
