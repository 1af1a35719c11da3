"""Keeps private amounts out of the solver's sentences."""

import re
from collections.abc import Container

from .view import View

_HIDDEN = "(hidden)"
_NUMBER = re.compile(r"\d[\d,]*(\.\d+)?(e[+-]?\d+)?[%h]?")
_COUNTED = re.compile(r"(issue|release|other|pin|blocker|link|cycle|more)s?\b")


def without_amounts(sentence: str, view: View, names: Container[str] = ()) -> str:
    """The sentence with every number hidden that is not plainly a count or a name, if sizes are private.

    The solver's sentences hold amounts of cost and time only. `names` are ids and releases that may look like numbers.
    """
    if view.shows("cost"):
        return sentence
    words = sentence.split(" ")
    for index, word in enumerate(words):
        number = word.lstrip("([").rstrip(".,:;)]")
        before, after = " ".join(words[max(index - 2, 0) : index]), " ".join(words[index + 1 : index + 2])
        is_count = word == number and _COUNTED.match(after) and view.unit != "issues"
        is_name = before.endswith(("pinned to", "ship by", "Release")) or (
            number in names and not after.startswith(view.unit[:4])
        )
        if _NUMBER.fullmatch(number) and not is_count and not is_name:
            words[index] = word.replace(number, _HIDDEN)
    return " ".join(words)
