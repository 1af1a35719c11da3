"""The config file's schema."""

from typing import Annotated, Literal

from pydantic import Field

from ..solver import Settings, Stakeholder
from ..solver.backlog import Amount, Model, ReleaseCount
from ..solver.settings import Preference


class BotConfig(Model):
    mode: Literal["suggest", "auto"] = Field(
        default="suggest", description="suggest writes releases only on /plan apply; auto applies Balanced each turn."
    )
    max_moves: int = Field(
        default=10, ge=0, description="In auto mode, ask first when more issues would change release."
    )
    allow: tuple[str, ...] = Field(
        default=(), description="GitHub logins or Jira account ids that may steer, besides people with write access."
    )


class JiraConfig(Model):
    jql: str | None = Field(default=None, description="Plan only the project's issues that match this JQL.")
    rank_field: str | None = Field(default=None, description="Name or id of the field that holds the team's order.")
    priorities: tuple[str, ...] = Field(default=(), description="The priority scheme, most urgent first.")


class Config(Model):
    version: Literal[1] = 1
    stakeholders: tuple[Stakeholder, ...] = ()
    capacity: Annotated[Amount, Field(gt=0)] | None = None
    budget: Amount | None = None
    releases: ReleaseCount | None = None
    max_releases: ReleaseCount | None = None
    prefer: Preference | None = None
    keep_order: bool | None = None
    seed: Annotated[int, Field(ge=0, lt=2**32)] | None = None
    bot: BotConfig = BotConfig()
    jira: JiraConfig = JiraConfig()

    def settings(self) -> Settings:
        """The part that options and comment commands can override."""
        return Settings(**{name: value for name, value in self if name in Settings.model_fields})

    def mapped_fields(self) -> frozenset[str]:
        """Names or ids of the tracker fields that the config refers to."""
        return frozenset()
