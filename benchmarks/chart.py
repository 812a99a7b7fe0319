"""Draws the manual's chart from ``orders.py --json``: ``python benchmarks/chart.py FILE``."""

import json
import sys
from pathlib import Path

CHART = Path(__file__).parents[1] / "docs" / "cpu-per-order.svg"
ROW, LEFT, SPAN, WIDTH = 20, 210, 440, 830
# One very slow contender would flatten the rest, so longer bars are cut off, and say so.
LONGEST = 750


def draw(results: dict[str, dict[str, dict[str, float]]]) -> str:
    shapes, y = [], 6
    for case, contenders in results.items():
        y += ROW
        shapes.append(f'<text x="10" y="{y}" font-weight="bold">{case}: CPU per order</text>')
        for name, figures in sorted(contenders.items(), key=lambda item: item[1]["cpu"]):
            y += ROW
            cpu = figures["cpu"]
            length = min(cpu, LONGEST) / LONGEST * SPAN
            colour = "#1f6feb" if name.startswith("binance_async") else "#9aa4af"
            label = f"{cpu:.0f} µs{' (off the scale)' if cpu > LONGEST else ''}"
            shapes += [
                f'<text x="{LEFT - 8}" y="{y}" text-anchor="end">{name}</text>',
                f'<rect x="{LEFT}" y="{y - 12}" width="{length:.0f}" height="15" fill="{colour}"/>',
                f'<text x="{LEFT + length + 6:.0f}" y="{y}">{label}</text>',
            ]
        y += ROW // 2
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {y + 6}" '
        'font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>'
    )
    return "\n".join([head, *shapes, "</svg>\n"])


if __name__ == "__main__":
    CHART.write_text(draw(json.loads(Path(sys.argv[1]).read_text())), encoding="utf-8")
