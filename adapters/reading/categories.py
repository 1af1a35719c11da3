"""What sort of work each issue is, what it is about, and how many people ask for it."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from typing import Any, get_args

from ...solver.model.backlog import WorkKind
from ..cells import fold, is_blank
from ..languages import meanings, phrases
from ..tickets import Snapshot, Ticket
from .estimates.conventions import Tier, Vocabulary
from .estimates.labels import Meaning, read_label
from .structure import Structure
from .text.words import WORD, phrase_of, words_of

_LONGEST_THEME = 80
_FEWEST_USES = 3
_EMOJI_CODE = re.compile(r":[a-z_\d+-]+:(?=\s|$)|^:[a-z_\d+-]+:")
# "fix(parser)!: ...", "Bug - ..." and "[UI] [Bug] ...".
_TITLE_PREFIX = re.compile(r"\W*([^\W\d][\w /-]{0,24}?)(?:\(([^()]{1,30})\))?!?(?:\s?[:：]|\s[-–—]\s)")
_TITLE_TAGS = re.compile(r"(?:\s*[\[【][^\[\]【】]{1,30}[\]】])+")


class Categories:
    def __init__(
        self, snapshot: Snapshot, structure: Structure, vocabulary: Vocabulary, triage_labels: Collection[str]
    ) -> None:
        self._structure, self._senses, self._triage_labels = structure, vocabulary.labels, triage_labels
        names = {name for it in structure.planned for name in it.fields} - snapshot.private_fields
        self._area_fields = sorted(it for it in names if _is_area_word(it) and not vocabulary.is_mapped(it))
        self.labels: set[str] = set()
        """Those that gave a kind or a theme."""
        self.fields = frozenset(self._area_fields)
        self._themes = self._chosen_themes()
        self._repeats: Counter[str] = Counter()
        for key, original in structure.originals.items():
            for planned in structure.standing_for(original):
                self._repeats[planned] += 1 + structure.tickets[key].votes

    def of(self, ticket: Ticket) -> dict[str, Any]:
        """The fields to give its `Issue`."""
        # 3 comments count as one vote, 6 as two and 12 as three: a long thread is mostly the same few people, and
        # one more comment should seldom change a plan.
        demand = max(ticket.votes, 0) + (max(ticket.comments, 0) // 3).bit_length() + self._repeats[ticket.id]
        return {"kind": self._kind(ticket), "theme": self._themes.get(ticket.id), "demand": min(demand, 10**9)}

    def tags(self, ticket: Ticket) -> set[str]:
        """All that may name the part of the project which a ticket is in, as plain words."""
        labels = (_area_of(it) or it for it in ticket.labels)
        names = (*self._components(ticket), *labels, *_title_tags(ticket.title))
        return {
            " ".join(re.findall(r"[^\W_]+", fold(it[:100])))
            for it in names
            if _may_be_topic(it) or it not in ticket.labels
        }

    def _kind(self, ticket: Ticket) -> WorkKind | None:
        labels = [it for it in ticket.labels if self._senses[it].tier != Tier.CONFIG and _kind_of(it)]
        self.labels.update(labels)
        return kind_of_work(ticket, labels)

    def _chosen_themes(self) -> dict[str, str]:
        """From the best source that has one. Of several there, the commonest that still sets issues apart."""
        planned = self._structure.planned
        themes: dict[str, str] = {}
        spellings: dict[str, str] = {}
        for source, fewest in (self._epic, 1), (self._components, 1), (self._areas, 1), (self._tags, _FEWEST_USES):
            named = {it.id: {fold(name): name for name in source(it) if not is_blank(name)} for it in planned}
            uses = Counter(name for names in named.values() for name in names)
            most = len(planned) if fewest == 1 else len(planned) / 2
            for key, names in named.items():
                usable = [name for name in names if fewest <= uses[name] <= most]
                if usable and key not in themes:
                    best = max(usable, key=lambda name: (2 * uses[name] <= len(planned), uses[name], name))
                    themes[key] = spellings.setdefault(best, " ".join(names[best].split())[:_LONGEST_THEME])
        labels = {label for it in planned for label in it.labels}
        self.labels |= {it for it in labels if _area_of(it) or fold(it[:_LONGEST_THEME]) in spellings}
        return themes

    def _epic(self, ticket: Ticket) -> Sequence[str]:
        parent = self._structure.parents.get(ticket.id)
        above = self._structure.tickets.get(parent or "")
        return [(above and not above.is_private and above.title) or parent] if parent else []

    def _components(self, ticket: Ticket) -> Sequence[str]:
        cells = (ticket.fields.get(name) for name in self._area_fields)
        return ticket.components or [part for it in cells if isinstance(it, str) for part in re.split("[,;]", it)]

    def _areas(self, ticket: Ticket) -> Sequence[str]:
        return [area for it in ticket.labels if self._is_unread(it) and (area := _area_of(it))]

    def _tags(self, ticket: Ticket) -> Sequence[str]:
        """Labels and title tags that have no other meaning."""
        tags = [it for it in ticket.labels if self._is_unread(it)] + list(_title_tags(ticket.title))
        return [it for it in tags if _may_be_topic(it)]

    def _is_unread(self, label: str) -> bool:
        sense = self._senses[label]
        return not (sense.claims or sense.state or sense.tier == Tier.CONFIG or label in self._triage_labels)


def kind_of_work(ticket: Ticket, labels: Sequence[str]) -> WorkKind | None:
    for names in [ticket.type], labels, _title_tags(ticket.title):
        said = set(map(_kind_of, names))
        if kind := next((it for it in get_args(WorkKind) if it in said), None):
            return kind
    return None


@lru_cache(maxsize=4096)
def _kind_of(name: str) -> str | None:
    kinds, words = meanings("kinds"), words_of(_EMOJI_CODE.sub("", name[:100]))
    for start in range(min(len(words), 3)):
        prefix = " ".join(words[:start])
        if (not prefix or prefix.isdigit() or prefix in phrases("label_prefixes")["kind"]) and (
            kind := kinds.get(" ".join(words[start:]))
        ):
            return kind
    # "bug: crash" and "bug/minor" say which sort of bug.
    return "bug" if kinds.get(phrase_of(re.split("[:/]", name[:100])[0])) == "bug" else None


def _is_area_word(name: str) -> bool:
    return len(name) > 1 and phrase_of(name).removesuffix(" s") in phrases("label_prefixes")["area"]


@lru_cache(maxsize=4096)
def _area_of(label: str) -> str | None:
    """The "parser" of area/parser."""
    first = WORD.search(label := _EMOJI_CODE.sub("", label[:100]))
    if not first or fold(first[0]) not in phrases("label_prefixes")["area"] or _kind_of(label):
        return None
    rest = re.fullmatch(r"\s*[-:/_.=\]]+\s*(.*\w.*)", label[first.end() :])
    return rest[1] if rest else None


@lru_cache(maxsize=4096)
def _may_be_topic(tag: str) -> bool:
    words = words_of(tag[:100])
    is_process = not set(words).isdisjoint((*phrases("process_labels")["process"], *phrases("label_prefixes")["state"]))
    is_code = not words or (words[-1][0].isdigit() and len(words[0]) < 2) or words[0][0].isdigit()
    return not (is_process or is_code or _kind_of(tag) or read_label(tag) != Meaning())


def _title_tags(title: str) -> Iterator[str]:
    title = title[:120]
    if tags := _TITLE_TAGS.match(title):
        yield from re.findall(r"[\[【]([^\[\]【】]+)", tags[0])
    if prefix := _TITLE_PREFIX.match(title, tags.end() if tags else 0):
        yield from filter(None, prefix.groups())
