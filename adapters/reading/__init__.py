"""Labels, fields and text in; a backlog out. `assembly` is slow to import, and a backlog file does without it."""

from .overlay import from_backlog
from .reading import Reading

__all__ = ["Reading", "from_backlog"]
