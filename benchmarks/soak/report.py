"""What a run found, and how it is printed."""

from collections import Counter
from dataclasses import dataclass

from . import resources
from .records import Check

_EXAMPLES = 3


@dataclass(frozen=True)
class Report:
    findings: dict[Check, list[str]]
    counts: Counter[str]
    faults: Counter[str]
    statuses: Counter[int]
    samples: list[resources.MemorySample]
    exchange_seconds: float


def show(report, seconds):
    for title, counts in (
        ("What happened", report.counts),
        ("Faults injected", report.faults),
        ("Replies by status", report.statuses),
    ):
        print(f"\n{title}")
        for name in sorted(counts, key=lambda name: str(name).lower()):
            print(f"  {name!s:<32}{counts[name]:>12,.0f}")
    print("\nAudit")
    for check in Check:
        texts = report.findings.get(check, [])
        print(f"  {check:<32}{len(texts):>12,}")
        for text in texts[:_EXAMPLES]:
            print(f"      {text}")
    if report.samples:
        print(f"\nMemory outside capped histories: {resources.growth(report.samples):+,} bytes")
    print(
        f"\n{'FAILED' if report.findings else 'PASSED'}: {report.counts['orders']:,} orders in "
        f"{report.exchange_seconds / 3600:.1f} h on the exchange's clock and {seconds:.0f} s on "
        "the wall."
    )
