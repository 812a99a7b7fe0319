"""Weight rules that several operations share. A rule sees the parameters as they are sent."""

from collections.abc import Callable, Mapping

from binance_async.core.endpoint import Params

# A guess, erring high, at how many symbols trade. The reply corrects the count.
_ALL_SYMBOLS = 2000


def by_limit(steps: Mapping[int, int], *, above: int, default: int) -> Callable[[Params], int]:
    """The weight of the first step that ``limit``, or else its ``default``, does not exceed."""

    def weigh(params: Params) -> int:
        try:
            limit = int(params.get("limit", default))
        except (TypeError, ValueError):
            return above
        return next((weight for bound, weight in steps.items() if limit <= bound), above)

    return weigh


def or_all_symbols(weight: int) -> Callable[[Params], int]:
    """For a call that, without ``symbol``, is charged for every symbol that trades."""
    return lambda params: weight if "symbol" in params else _ALL_SYMBOLS


def per_symbol(each: int, *, cap: int, unnamed: int) -> Callable[[Params], int]:
    """``each`` for every symbol named, up to ``cap``; ``unnamed`` if none is."""

    def weigh(params: Params) -> int:
        count = len(params.get("symbols", ())) or int("symbol" in params)
        return min(each * count, cap) if count else unnamed

    return weigh
