"""What a command's handler is given."""

from dataclasses import dataclass

from ....adapters.tracker import Comment
from ..session import Session
from .language.parser import Parser


@dataclass(frozen=True)
class Asked:
    """The circumstances of a command."""

    session: Session
    comment: Comment
    parser: Parser
    is_guest: bool
    follows_change: bool
    """An earlier command of the same comment has changed the plan."""
