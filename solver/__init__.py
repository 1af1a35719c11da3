"""Backlog in, plans out."""

from .backlog import Backlog, Budget, Calendar, Issue, Link, Release, Stakeholder, Windows
from .errors import InputError, MilepostError
from .results import Conflict, ConflictError, Difference, Explanation, Plan, Result, WhatIf
from .settings import Settings

__all__ = [
    "Backlog", "Budget", "Calendar", "Conflict", "ConflictError", "Difference", "Explanation", "InputError", "Issue",
    "Link", "MilepostError", "Plan", "Release", "Result", "Settings", "Stakeholder", "WhatIf", "Windows",
]  # fmt: skip
