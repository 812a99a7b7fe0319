"""OpenTelemetry spans and metrics for a client. It needs the ``otel`` extra."""

import asyncio
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from binance_async import __version__
from binance_async.client import Client
from binance_async.core.errors import ApiError, ConfigError
from binance_async.core.observer import CallEvent, Gap, ReconnectEvent, WaitEvent, call_safely
from binance_async.core.products import DEFAULT
from binance_async.limits.budgets import Usage
from binance_async.transport.failures import scrub

if TYPE_CHECKING:
    from opentelemetry.metrics import MeterProvider
    from opentelemetry.trace import TracerProvider

__all__ = ["instrument"]

_SAMPLE_SECONDS = 1.0
# The SDK's own buckets are meant for milliseconds.
_BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60)


def instrument(
    client: Client,
    tracer_provider: "TracerProvider | None" = None,
    meter_provider: "MeterProvider | None" = None,
    *,
    attributes: Mapping[str, str] | None = None,
) -> Callable[[], None]:
    """Report a client's calls, waits, reconnects, gaps and budgets. Call the result to stop.

    The providers default to the global ones. ``attributes`` go on every span and measurement, to
    tell clients apart. No parameter, reply or error text is ever recorded.
    """
    if not isinstance(client, Client):
        raise ConfigError(f"instrument takes a Client, not a {type(client).__name__}")
    if any(isinstance(getattr(hook, "__self__", None), _Reporter) for hook in client.hooks.on_call):
        raise ConfigError("this client is instrumented already: every call would count twice")
    return _Reporter(client, tracer_provider, meter_provider, attributes or {}).stop


class _Reporter:
    def __init__(
        self,
        client: Client,
        tracer_provider: "TracerProvider | None",
        meter_provider: "MeterProvider | None",
        attributes: Mapping[str, str],
    ) -> None:
        try:
            from opentelemetry import metrics, trace
        except ImportError:
            raise ConfigError(
                "OpenTelemetry is not installed: install this package with its [otel] extra"
            ) from None
        self._client = client
        self._kind, self._failed = trace.SpanKind.CLIENT, trace.Status(trace.StatusCode.ERROR)
        host = urlsplit(client.venue._hosts(DEFAULT).rest).hostname
        venue = host if "://" in client.venue.name else client.venue.name
        self._common: dict[str, Any] = {"binance.venue": venue, **attributes}
        self._timer: asyncio.TimerHandle | None = None

        self._tracer = trace.get_tracer("binance_async", __version__, tracer_provider)
        meter = metrics.get_meter("binance_async", __version__, meter_provider)

        def seconds(name: str, about: str) -> "metrics.Histogram":
            with suppress(TypeError):  # Buckets can be advised from version 1.30 on.
                return meter.create_histogram(
                    name, "s", about, explicit_bucket_boundaries_advisory=_BUCKETS
                )
            return meter.create_histogram(name, "s", about)

        self._calls = seconds("binance.call.duration", "Calls, with their waits and retries")
        self._waits = seconds("binance.limiter.wait.duration", "Waits for the rate limiter")
        self._reconnects = meter.create_counter("binance.reconnects", "{connection}", "Replaced")
        self._gaps = meter.create_counter("binance.gaps", "{gap}", "Possible losses of messages")
        self._used = meter.create_gauge("binance.budget.used", "", "Spent in the current window")
        self._limit = meter.create_gauge("binance.budget.limit", "", "Allowed in each window")

        hooks = client.hooks
        self._hooks: list[tuple[list[Any], Any]] = [
            (hooks.on_call, self._on_call),
            (hooks.on_wait, self._on_wait),
            (hooks.on_reconnect, self._on_reconnect),
            (hooks.on_gap, self._on_gap),
        ]
        for registered, hook in self._hooks:
            registered.append(hook)

    def stop(self) -> None:
        for registered, hook in self._hooks:
            with suppress(ValueError):
                registered.remove(hook)
        if self._timer is not None:
            self._timer.cancel()

    def _about(self, event: CallEvent | WaitEvent) -> dict[str, Any]:
        # A path given to client.request may have a listen key in it.
        operation = scrub(event.operation)
        return self._common | {"binance.product": event.product, "binance.operation": operation}

    def _on_call(self, event: CallEvent) -> None:
        ended, about, error = time.time_ns(), self._about(event), event.error
        if event.transport is not None:
            about["binance.transport"] = event.transport
        if error is not None:
            about["error.type"] = type(error).__name__
        if isinstance(error, ApiError) and error.code is not None:
            about["binance.error.code"] = error.code
        # The hook runs in the caller's task, so the current span is the right parent.
        span = self._tracer.start_span(
            about["binance.operation"],
            kind=self._kind,
            attributes=about,
            start_time=ended - round(event.seconds * 1e9),
        )
        if isinstance(error, Exception):  # Being cancelled is no failure.
            span.set_status(self._failed)
        span.end(ended)
        self._calls.record(event.seconds, about)
        if self._timer is None:
            self._sample()

    def _on_wait(self, event: WaitEvent) -> None:
        self._waits.record(event.seconds, self._about(event))

    def _on_reconnect(self, event: ReconnectEvent) -> None:
        about: dict[str, Any] = {
            "binance.connection": event.connection,
            "binance.planned": event.planned,
        }
        self._reconnects.add(1, self._common | about)

    def _on_gap(self, gap: Gap) -> None:
        self._gaps.add(1, self._common)

    def _sample(self) -> None:
        """On the loop, since an observable gauge would touch the limiter from the SDK's thread."""
        if self._client._wiring._closing is None:
            self._timer = asyncio.get_running_loop().call_later(_SAMPLE_SECONDS, self._sample)
            for usage in self._client.usage():
                call_safely(self._record, usage)

    def _record(self, usage: Usage) -> None:
        about: dict[str, Any] = self._common | {
            "binance.budget": scrub(usage.name),
            "binance.window": usage.seconds,
        }
        self._used.set(usage.used, about)
        self._limit.set(usage.limit, about)
