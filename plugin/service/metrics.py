"""The Prometheus metrics. None names a project, since /metrics needs no login."""

from collections.abc import Iterator
from typing import get_args

from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric, SummaryMetricFamily
from prometheus_client.registry import Collector

from .dispatch import Dispatcher
from .job import Result


class Metrics:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self._registry = CollectorRegistry()
        self._registry.register(_Turns(dispatcher))
        ProcessCollector(registry=self._registry)
        self.deliveries = Counter(
            "milepost_deliveries", "Webhook deliveries.", ["tracker", "outcome"], registry=self._registry
        )
        self.delivery_seconds = Histogram(
            "milepost_delivery_seconds",
            "Time to verify and acknowledge a delivery.",
            buckets=(0.001, 0.005, 0.025, 0.1, 0.5),
            registry=self._registry,
        )

    def text(self) -> bytes:
        return generate_latest(self._registry)


class _Turns(Collector):
    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher

    def collect(self) -> Iterator[Metric]:
        status = self._dispatcher.status()
        if status is None:
            return
        turns = CounterMetricFamily("milepost_turns", "Finished turns.", labels=["result"])
        for result in get_args(Result):
            turns.add_metric([result], status.turns.get(result, 0))
        yield turns
        yield SummaryMetricFamily(
            "milepost_turn_seconds", "Time spent in turns.", sum(status.turns.values()), status.turn_seconds
        )
        demands = status.demands
        for name, meaning, count in (
            ("projects", "Projects served.", len(demands)),
            ("projects_waiting", "Projects owed a turn.", sum(demand.due is not None for demand in demands)),
            ("projects_running", "Projects in a turn.", sum(demand.running for demand in demands)),
            ("projects_failing", "Projects whose last turn failed.", sum(demand.failures > 0 for demand in demands)),
        ):
            yield GaugeMetricFamily(f"milepost_{name}", meaning, count)
