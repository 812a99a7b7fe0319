"""The table of products. Each record is a module here, loaded on first use."""

from functools import cache
from importlib import import_module

from binance_async.core.products.record import Product

#: Each attribute of ``Client``, which is also the package of its operations: its record, and
#: its heading in the manual.
_TABLE = {
    "spot": ("spot", "Spot"),
    "margin": ("sapi", "Margin"),
    "wallet": ("sapi", "Wallet"),
    "usdm": ("usdm", "USD-M futures"),
}
NAMESPACES = {namespace: record for namespace, (record, _) in _TABLE.items()}
HEADINGS = {namespace: heading for namespace, (_, heading) in _TABLE.items()}
#: Takes the paths that no product claims, and the calls that name no product.
DEFAULT = next(iter(NAMESPACES.values()))


@cache
def product(name: str) -> Product:
    """A record, by its own name (``"sapi"``) or by an attribute of the client (``"margin"``)."""
    record: Product = import_module(f"{__name__}.{NAMESPACES.get(name, name)}").PRODUCT
    return record


def products() -> list[Product]:
    return [product(name) for name in dict.fromkeys(NAMESPACES.values())]


def product_at(path: str, venue: str = "production") -> Product:
    """The product that serves a REST path on the venue of that name."""
    for record in products():
        if path.startswith(record.prefixes) and venue not in record.unrelated_on:
            return record
    return product(DEFAULT)
