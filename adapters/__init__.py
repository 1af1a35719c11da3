"""Trackers and files in; a backlog out. Only the names here are public."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .loading import Loaded, load
    from .tracker import TrackerError

__all__ = ["Loaded", "TrackerError", "load"]


def __getattr__(name: str) -> Any:
    # Every module below passes through here, and most need none of the readers.
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from . import loading, tracker

    return getattr(tracker if name == "TrackerError" else loading, name)
