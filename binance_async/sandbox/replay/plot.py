"""A report as a picture."""

import os
from datetime import UTC
from typing import Any

from ..arguments import misuse

_MARKERS = (("BUY", "^", "#009e73"), ("SELL", "v", "#d55e00"))
_LINE = "#0072b2"


def draw(report: Any, path: str | os.PathLike[str], symbol: str | None) -> None:
    try:
        from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
        from matplotlib.figure import Figure
    except ImportError:
        misuse("plotting needs matplotlib: pip install 'binance-async[plot]'")
    symbol = symbol or (report.fills[0].symbol if report.fills else next(iter(report.symbols)))
    if symbol not in report.symbols:
        misuse(f"the report has no symbol {symbol!r:.60}, only {', '.join(report.symbols)}")
    figure = Figure(figsize=(9, 6.5), dpi=110, layout="constrained")
    axes: Any = figure.subplots(3, sharex=True, height_ratios=(2, 1, 1))
    price, position, equity = axes
    times = [point.time for point in report.curve]
    fills = [fill for fill in report.fills if fill.symbol == symbol]

    price.plot(times, [float(point.prices[symbol]) for point in report.curve], "0.45", lw=0.9)
    for side, marker, color in _MARKERS:
        own = [fill for fill in fills if fill.side == side]
        where = [fill.time for fill in own], [float(fill.price) for fill in own]
        label = f"{side.lower()} ({len(own):,})"
        price.plot(*where, marker, color=color, markersize=4.5, label=label)
    price.legend(loc="lower right", bbox_to_anchor=(1, 1), ncols=2, frameon=False, borderpad=0)
    row = report.symbols[symbol]
    price.set_title(f"{symbol}: profit {row.profit:,.2f} {row.asset}", loc="left")

    steps = [report.start, *(fill.time for fill in fills), report.end]
    held = [0.0, *(float(fill.inventory) for fill in fills), float(report.inventory[symbol])]
    position.step(steps, held, where="post", color=_LINE, lw=1)
    equity.plot(times, [float(point.profit) for point in report.curve], color=_LINE, lw=1)

    labels = f"Price, {row.asset}", "Position", f"Equity change,\n{report.asset}"
    for each, label in zip(axes, labels, strict=True):
        each.set_ylabel(label)
        each.grid(color="0.92")
        each.spines[["top", "right"]].set_visible(False)
        each.ticklabel_format(axis="y", style="plain", useOffset=False)
    for each in (position, equity):
        each.axhline(0, color="0.6", lw=0.6)
    locator = AutoDateLocator(tz=UTC)  # type: ignore[no-untyped-call, unused-ignore]
    equity.xaxis.set_major_locator(locator)
    equity.xaxis.set_major_formatter(ConciseDateFormatter(locator, tz=UTC))  # type: ignore[no-untyped-call, unused-ignore]
    equity.set_xlabel("UTC")
    figure.align_ylabels()
    figure.savefig(path)
