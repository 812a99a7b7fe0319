"""Rewrites ``reference/endpoints.md`` from the registry: ``python docs/endpoints.py``."""

from pathlib import Path

from binance_async.core.operations import registry
from binance_async.core.products import HEADINGS as PRODUCTS

PAGE = Path(__file__).with_name("reference") / "endpoints.md"
INTRO = """# Binance's endpoints and our methods

<!-- Written by docs/endpoints.py. -->

Where the weight varies, the method's docstring gives the rule. Spot's `userDataStream.*` methods
are behind `user_events()`.
"""


def rows(product: str) -> list[str]:
    found = []
    for name, operation in registry.operations(product).items():
        if "._" not in name and not operation.fixed:
            record, method = operation.endpoint, name.partition(".")[2]
            rest = f"`{record.name}`" if record.path else ""
            ws = f"`{record.ws}`" if record.ws else ""
            weight = record.weight if isinstance(record.weight, int) else "varies"
            found.append((record.path or "~", f"| {rest} | {ws} | `{method}` | {weight} |"))
    return [row for _, row in sorted(found)]


def page() -> str:
    parts = [INTRO]
    for product, title in PRODUCTS.items():
        header = (
            f"| REST | WebSocket API | `client.{product}.` | Weight |\n| --- | --- | --- | --- |"
        )
        parts.append("\n".join([f"## {title}\n", header, *rows(product), ""]))
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
