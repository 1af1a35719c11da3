"""Backlog in, plans out."""

from .api import compare, explain, plan, review, what_if
from .backlog import Backlog, Budget, Calendar, Issue, Link, Release, Stakeholder, Windows
from .errors import InputError, MilepostError
from .results import Conflict, ConflictError, Difference, Explanation, Plan, Present, Result, WhatIf
from .settings import Settings

__all__ = [
    "Backlog", "Budget", "Calendar", "Conflict", "ConflictError", "Difference", "Explanation", "InputError", "Issue",
    "Link", "MilepostError", "Plan", "Present", "Release", "Result", "Settings", "Stakeholder", "WhatIf", "Windows",
    "compare", "explain", "plan", "review", "what_if",
]  # fmt: skip
