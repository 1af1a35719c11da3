"""The hidden first line by which Milepost knows its own issue and comments.

Only the very start of a text counts, so a marker that is quoted, or sits in a title that the bot repeats, is inert.
"""

import re

PLANNING_ISSUE = "<!-- milepost:planning-issue -->"

_PLAN = re.compile(r"<!-- milepost:plan(?: ([^\s<>]*) -->|\s[^\n]*)(?:\r?\n){0,2}")
_REPLY = re.compile(r"<!-- milepost:reply (\d{1,20}) -->")


def is_marked(text: str) -> bool:
    return text.startswith("<!-- milepost:")


def plan_comment(body: str, state: str) -> str:
    return f"<!-- milepost:plan {state} -->\n\n{body}"


def split_plan_comment(text: str) -> tuple[str, str | None] | None:
    """The body and the state, which is None if it was mangled. None for any other comment."""
    match = _PLAN.match(text)
    return (text[match.end() :], match[1]) if match else None


def reply_comment(comment_id: int, body: str) -> str:
    return f"<!-- milepost:reply {comment_id} -->\n\n{body}"


def replied_to(text: str) -> int | None:
    match = _REPLY.match(text)
    return int(match[1]) if match else None
