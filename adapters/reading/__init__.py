"""Labels, fields and text in; a backlog out."""

from .assembly import read_backlog
from .overlay import from_backlog
from .reading import Reading

__all__ = ["Reading", "from_backlog", "read_backlog"]
