"""What is sent to a worker, and what comes back."""

from dataclasses import dataclass
from typing import Literal

Result = Literal["done", "reported", "failed"]
"""A reported problem is one for the project's own people, and is in their planning comment."""


@dataclass(frozen=True)
class ConfigFile:
    name: str
    text: str


@dataclass(frozen=True)
class Job:
    project: str
    config: ConfigFile | None = None
    """None for the config that the project itself keeps."""


@dataclass(frozen=True)
class Report:
    result: Result
    error: str | None = None
    commands: int = 0
    writes: int = 0
    seconds: float = 0.0
