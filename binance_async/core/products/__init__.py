"""The table of products. Each record is a module here, loaded on first use."""

from functools import cache
from importlib import import_module

from binance_async.core.products.record import Product

#: Each attribute of ``Client``, which is also the module of its operations: its heading in the
#: manual, its record, and the records of any parts of it that live elsewhere.
_TABLE: dict[str, tuple[str, ...]] = {
    "spot": ("Spot", "spot"),
    "margin": ("Margin", "sapi"),
    "wallet": ("Wallet", "sapi"),
    "usdm": ("USD-M futures", "usdm"),
    "coinm": ("COIN-M futures", "coinm"),
    "options": ("Options", "options"),
    "portfolio": (
        *("Portfolio margin", "portfolio"),
        *("portfolio_um", "portfolio_cm", "portfolio_margin", "sapi"),
    ),
    "subaccounts": ("Sub-accounts", "sapi"),
    "convert": ("Convert", "sapi"),
    "earn": ("Earn", "sapi"),
    "algo": ("TWAP and VP", "sapi"),
    "loans": ("Loans", "sapi"),
}
#: The records that only ``client.request`` uses.
_RAW_ONLY = ("alpha",)
HEADINGS = {namespace: row[0] for namespace, row in _TABLE.items()}
NAMESPACES = {namespace: row[1] for namespace, row in _TABLE.items()}
#: Takes the paths that no product claims, and the calls that name no product.
DEFAULT = next(iter(NAMESPACES.values()))


@cache
def product(name: str) -> Product:
    """A record, by its own name (``"sapi"``) or by an attribute of the client (``"margin"``)."""
    record: Product = import_module(f"{__name__}.{NAMESPACES.get(name, name)}").PRODUCT
    return record


def products() -> list[Product]:
    return [product(name) for name in dict.fromkeys(NAMESPACES.values())]


def namespaces_of(record: str) -> list[str]:
    """The attributes of the client that have operations of this record."""
    return [namespace for namespace, row in _TABLE.items() if record in row[1:]]


def product_at(path: str, venue: str = "production") -> Product:
    """The product that serves a REST path on the venue of that name. The longest prefix wins."""
    names = {*_RAW_ONLY, *(name for row in _TABLE.values() for name in row[1:])}
    claims = [
        (len(prefix), record)
        for record in map(product, sorted(names))
        for prefix in record.prefixes
        if path.startswith(prefix) and venue not in record.unrelated_on
    ]
    return max(claims, key=lambda claim: claim[0])[1] if claims else product(DEFAULT)
