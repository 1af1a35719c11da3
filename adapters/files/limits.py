"""How large an input may be. Each limit is checked before the work that it bounds."""

from ...solver import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 100 * MEGABYTE
MAX_YAML_BYTES = 10 * MEGABYTE
MAX_CONFIG_BYTES = 1 * MEGABYTE
MAX_ALIAS_BYTES = 10 * MEGABYTE
MAX_UNPACKED_BYTES = 50 * MEGABYTE
MAX_DEPTH = 100
MAX_ENTRIES = 100_000
"""Rows of a table, or issues of an export, the finished ones included."""
MAX_CELLS = 10_000_000
MAX_COLUMNS = 20_000
MAX_ROWS = 1_100_000
"""Empty ones included. Excel's own limits are just below these two."""
MAX_LIST = 250_000
MAX_YAML_VALUES = 500_000


def check_size(what: str, size: int, limit: int, remedy: str) -> None:
    if size > limit:
        raise InputError(f"{what} is larger than the limit of {limit // MEGABYTE} MB. {remedy}")


def check_count(name: str, count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"{name} has more than the limit of {limit:,} {things}. Plan a part of the backlog at a time.")


def too_deep(name: str) -> InputError:
    return InputError(f"{name} is nested deeper than the limit of {MAX_DEPTH} levels. Check that it is the right file.")
