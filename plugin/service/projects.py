"""What a server is told to serve."""

from collections.abc import Iterable
from dataclasses import dataclass
from zoneinfo import ZoneInfo

from .job import ConfigFile, Job
from .schedule import Schedule, default_cron


@dataclass(frozen=True)
class Project:
    source: str
    schedule: Schedule
    config: ConfigFile | None

    @property
    def job(self) -> Job:
        return Job(self.source, self.config)


@dataclass(frozen=True)
class Terms:
    """How to serve a project."""

    cron: str | None
    zone: ZoneInfo
    config: ConfigFile | None

    def project(self, source: str) -> Project:
        return Project(source, Schedule(self.cron or default_cron(source), self.zone), self.config)


@dataclass(frozen=True)
class Setup:
    named: tuple[Project, ...]
    defaults: Terms
    owners: frozenset[str]
    """The accounts whose installations are served. Empty for all."""

    def with_installed(self, repositories: Iterable[str]) -> list[Project]:
        named = {project.source.casefold() for project in self.named}
        sources = [f"github:{name}" for name in repositories]
        return [*self.named, *(self.defaults.project(source) for source in sources if source.casefold() not in named)]
