"""Which issues are urgent or on hold by their labels, type or status, where nobody has said how much they matter."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from ...solver.model.backlog import Alarm, Hold
from ..cells import fold
from ..statuses import Statuses
from ..tickets import WITHHELD, Snapshot, Ticket
from ..triage_words import is_hold, triage_of
from .categories import kind_of_work
from .estimates.choice import Found
from .estimates.claims import Claim
from .estimates.conventions import Tier, Vocabulary
from .evidence import Evidence
from .result import Origin
from .structure import Structure
from .text.words import LEVELS, level, words_of

_GRAVEST: tuple[Alarm, ...] = "security", "release_blocker"
_NEVER_AREAS: tuple[Alarm, ...] = "release_blocker", "urgent"
"""These say the same of a feature, and however many issues have them. Only the config says "urgent"."""
_IMPORTANCE = "priority", "severity", "value", "urgency"
_PILING: tuple[Alarm, ...] = "crash", "regression"
_LARGEST_HANDFUL, _NEW = 10, timedelta(weeks=4)
_FEWEST_IN_AN_AREA = 5
_SHARE_OF_AN_AREA = 1 / 5


@dataclass(frozen=True)
class Verdict:
    meaning: Alarm | Hold
    origin: Origin

    @property
    def level(self) -> float:
        return LEVELS["highest" if self.meaning in _GRAVEST else "critical"]


class Triage:
    def __init__(
        self, snapshot: Snapshot, structure: Structure, evidence: Evidence, vocabulary: Vocabulary, statuses: Statuses
    ) -> None:
        self._structure, self._evidence, self._senses, self._statuses = structure, evidence, vocabulary.labels, statuses
        self._hides_status = any(fold(name) == "status" for name in snapshot.private_fields)
        self._default_priorities = _default_priorities(structure.planned, is_jira=snapshot.markup == "wiki")
        self.labels = frozenset(self._telling_labels(structure.planned))
        """Those that are read for triage, even if every issue that has one is exempt."""
        verdicts = {it.id: verdict for it in structure.planned if (verdict := self._verdict(it))}
        self.verdicts = _without_old_piles(verdicts, structure.planned)

    def of(self, ticket: Ticket) -> dict[str, Any]:
        """The fields to give its `Issue`."""
        if not (verdict := self.verdicts.get(ticket.id)):
            return {}
        # The kind would say of a private issue that it is, say, a security hole.
        is_held, is_withheld = is_hold(verdict.meaning), verdict.origin.text == WITHHELD or ticket.is_private
        return {"triage": None if is_withheld else verdict.meaning, "on_hold": verdict.origin.text if is_held else None}

    def priorities(self) -> dict[str, Found]:
        """Of the urgent issues."""
        return {
            key: Found(Claim("priority", it.level), Tier.LABEL, it.origin, private=False)
            for key, it in self.verdicts.items()
            if not is_hold(it.meaning)
        }

    def _telling_labels(self, planned: Sequence[Ticket]) -> Iterator[str]:
        marked = [(label, it) for it in planned for label in it.labels if self._senses[label].triage]
        uses = Counter(label for label, _ in marked)
        on_features = Counter(label for label, ticket in marked if self._is_feature(ticket))
        for label, count in uses.items():
            is_common = count >= _FEWEST_IN_AN_AREA and count > _SHARE_OF_AN_AREA * len(planned)
            is_area = is_common or 2 * on_features[label] > count
            sense = self._senses[label]
            if not is_area or is_hold(sense.triage) or sense.triage in _NEVER_AREAS:
                yield label

    def _verdict(self, ticket: Ticket) -> Verdict | None:
        said = list(self._said(ticket))
        if not said or self._states_importance(ticket):
            return None
        holds = [it for it in said if is_hold(it.meaning)]
        if holds and not (self._structure.is_started(ticket) or self._structure.is_required(ticket)):
            return holds[0]
        is_feature = self._is_feature(ticket)
        alarms = (it for it in said if it not in holds and (it.meaning in _NEVER_AREAS or not is_feature))
        return max(alarms, key=lambda it: it.level, default=None)

    def _said(self, ticket: Ticket) -> Iterator[Verdict]:
        if meaning := self._statuses.triage(ticket.status):
            yield Verdict(meaning, Origin("statuses", WITHHELD if self._hides_status else ticket.quote(ticket.status)))
        for label in sorted(self.labels.intersection(ticket.labels)):
            if meaning := self._senses[label].triage:
                yield Verdict(meaning, Origin("labels", ticket.quote(label)))
        if meaning := triage_of(ticket.type):
            yield Verdict(meaning, Origin("issue types", ticket.quote(ticket.type)))

    def _states_importance(self, ticket: Ticket) -> bool:
        has_default = (_project(ticket), ticket.priority) in self._default_priorities
        chosen = (
            it for it in self._evidence.findings(ticket) if not (has_default and it.origin.source == "priorities")
        )
        return any(it.claim and it.claim.kind in _IMPORTANCE for it in chosen)

    def _is_feature(self, ticket: Ticket) -> bool:
        """By its other labels, since "crash" alone would make it a bug."""
        labels = [it for it in ticket.labels if not self._senses[it].triage and self._senses[it].tier != Tier.CONFIG]
        return kind_of_work(ticket, labels) == "feature"


def _without_old_piles(verdicts: dict[str, Verdict], planned: Sequence[Ticket]) -> dict[str, Verdict]:
    """A team that lives with a pile of crashes and regressions does not take the old ones for urgent."""
    pile = [it for it in planned if it.id in verdicts and verdicts[it.id].meaning in _PILING]
    latest = max((it.created for it in planned if it.created), default=None)
    if len(pile) <= _LARGEST_HANDFUL or not latest:
        return verdicts
    old = {it.id for it in pile if it.created and latest - it.created > _NEW}
    return {key: verdict for key, verdict in verdicts.items() if key not in old}


def _default_priorities(planned: Sequence[Ticket], *, is_jira: bool) -> set[tuple[str, str]]:
    """Each project with the middle priority that most of its issues were given, and that nobody chose."""
    middles = (LEVELS["medium"], LEVELS["major"]) if is_jira else (LEVELS["medium"],)
    sizes = Counter(map(_project, planned))
    uses = Counter((_project(it), it.priority) for it in planned if it.priority)
    commonest = ((project, name) for (project, name), count in uses.items() if 2 * count > sizes[project])
    return {(project, name) for project, name in commonest if level(words_of(name)) in middles}


def _project(ticket: Ticket) -> str:
    return ticket.id.rpartition("-")[0]
