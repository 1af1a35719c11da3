"""What a label, an issue type or a status says about triage, in any built-in language."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import TypeGuard, cast, get_args

from ..solver.model.backlog import Alarm, Hold
from .cells import fold
from .languages import meanings, phrases

_SHORTCODE = re.compile(r"^:[a-z_\d+-]+:|\s:[a-z_\d+-]+:$")
_PREFIXED = re.compile(r"(.*?\w)\s*(?:[:/|\]]|\s-\s)(.+)")


def is_hold(meaning: Alarm | Hold | None) -> TypeGuard[Hold]:
    return meaning in get_args(Hold)


@lru_cache(maxsize=4096)
def triage_of(name: str) -> Alarm | Hold | None:
    """Every word must belong: "bug: regression" says something, and "regression tests" does not."""
    text = _SHORTCODE.sub("", fold(name[:100]))
    if found := _said_by(_words(text)):
        return found
    # Under a prefix that is not known, "bot: stale" is plain, but "team: security" is not.
    parted = _PREFIXED.fullmatch(text)
    if not parted or " ".join(_words(parted[1])) in _never_prefixes():
        return None
    return found if is_hold(found := _said_by(_words(parted[2]))) else None


def _said_by(words: list[str]) -> Alarm | Hold | None:
    return next(filter(None, (_meanings().get("".join(core)) for core in _cores(words))), None)


def _cores(words: list[str]) -> Iterator[list[str]]:
    """The words, less ever more of what may stand around those that matter."""
    ends = [at for at, word in enumerate(words) if word in phrases("triage_words")["detail"]]
    ends += [-1] if words and _is_filler(words[-1]) else []
    for start, word in enumerate(words):
        yield from (words[start:end] for end in (len(words), *ends))
        is_initial = len(word) == 1 and word.isascii() and word not in _never_prefixes()
        if not (is_initial or _is_filler(word) or word in _namespaces()):
            return


def _is_filler(word: str) -> bool:
    return word in phrases("triage_words")["filler"]


def _words(text: str) -> list[str]:
    """Without numbers, such as the version in "regression 2.1"."""
    return re.findall(r"[^\W\d_]+", re.sub(r"['’]|\bv(?=\d)|(?<=\d\.)x\b", "", text))


@cache
def _meanings() -> dict[str, Alarm | Hold]:
    """By letters alone, since Jira's labels have no spaces."""
    return {"".join(_words(phrase)): cast(Alarm | Hold, it) for phrase, it in meanings("triage").items()}


@cache
def _namespaces() -> frozenset[str]:
    prefixes = phrases("label_prefixes")
    return frozenset((*prefixes["kind"], *prefixes["state"], *phrases("triage_words")["prefix"]))


@cache
def _never_prefixes() -> frozenset[str]:
    return frozenset((*phrases("label_prefixes")["area"], *phrases("triage_words")["denial"]))
