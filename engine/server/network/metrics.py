"""The server's figures, as Prometheus reads them."""

from collections.abc import Iterator

from prometheus_client import CollectorRegistry, ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from plyground.engine.server.network.handlers import RequestHandler


class Metrics(Collector):
    def __init__(self, handler: RequestHandler, connections: int) -> None:
        self._handler, self._connections = handler, connections

    def text(self) -> str:
        registry = CollectorRegistry()
        registry.register(self)
        ProcessCollector(registry=registry)
        return generate_latest(registry).decode()

    def collect(self) -> Iterator[Metric]:
        handler = self._handler
        for name, meaning, value in (
            ("connections", "Open WebSockets", self._connections),
            ("live_matches", "Matches that have not ended", len(handler.matches.live)),
            ("searches", "Searches running or waiting", handler.pool.load),
            ("workers", "Search workers that are ready", len(handler.pool.supervisor.ready)),
            ("commit_seconds", "The longest recent commit", handler.store.commit_seconds),
        ):
            yield GaugeMetricFamily(f"plyground_{name}", meaning, value)
        for name, meaning, value in (
            ("moves", "Moves by clients", handler.moves),
            ("finished_matches", "Matches that have ended", handler.matches.finished),
            ("commits", "Groups of writes", handler.store.commits),
            (
                "worker_deaths",
                "Search workers that had to be replaced",
                handler.pool.supervisor.deaths,
            ),
        ):
            yield CounterMetricFamily(f"plyground_{name}", meaning, value)
        errors = CounterMetricFamily(
            "plyground_errors", "Refusals and dropped clients", labels=["code"]
        )
        for code, count in handler.errors.items():
            errors.add_metric([code], count)
        yield errors
