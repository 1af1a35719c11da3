"""Labels, fields and text in; a backlog out."""

from .reading import Reading

__all__ = ["Reading"]
