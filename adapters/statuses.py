"""What a status or a board's column means, and what a resolution does, in any built-in language."""

import re
from dataclasses import replace
from functools import cache, lru_cache

from ..solver.model.backlog import Alarm, Hold
from .cells import fold
from .config import Config
from .languages import UNSPACED, any_of, phrases
from .tickets import Snapshot, State, Ticket
from .triage_words import is_hold, triage_of

_STATES: tuple[State, ...] = ("dropped", "done", "started", "open")
_NOISE = re.compile(r"['’]|\((?:e|a|s)\)")


@lru_cache(maxsize=1024)
def state_of(status: str) -> State | None:
    """None for words that are not known."""
    text = _plain(status)
    for state in _STATES:
        if _words("statuses", state).fullmatch(text):
            return state

    def has(*meanings: str) -> bool:
        return any(_words("statuses", meaning).search(text) for meaning in meanings)

    if has("dropped"):
        return "dropped"
    if has("negation"):
        return "open" if has("done", "started", "open") else None
    if has("preparing"):  # "Design review" and "Analysis done" come before the work.
        return "open"
    if (has("awaiting") and not has("done")) or _is_ready_for(text):
        return "started" if has("checking") else "open"
    if has("started", "checking") and not _words("statuses", "done").match(text):  # "Dev done" is not.
        return "started"
    return "done" if has("done") else "open" if has("open") else None


def _is_ready_for(text: str) -> bool:
    """As in "To be released", and in "Listo para pruebas", whose first word alone means done."""
    done = _words("statuses", "done").match(text)
    rest = text[done.end() :].strip() if done else text
    names_a_step = any(_words("statuses", step).search(rest) for step in ("started", "checking"))
    return bool(_words("statuses", "awaiting").match(rest)) and (names_a_step or not done)


def is_undone(resolution: str) -> bool:
    """Whether an issue closed with this resolution or status was given up."""
    text = _plain(resolution)
    return any(_words(section, "dropped").search(text) for section in ("statuses", "resolutions"))


def is_unresolved(resolution: str) -> bool:
    return not (text := _plain(resolution)) or bool(_words("resolutions", "unresolved").fullmatch(text))


class Statuses:
    """The built-in words, after the config's `statuses` and its translations under `columns`."""

    def __init__(self, config: Config) -> None:
        self._stated: dict[str, State | None] = {fold(word): state_of(it) for word, it in config.columns.items()}
        self._triage: dict[str, Alarm | Hold | None] = {
            fold(word): triage_of(it) for word, it in config.columns.items()
        }
        for word, meaning in config.statuses.items():
            self._stated[fold(word)] = "open" if meaning == "on_hold" else meaning
            self._triage[fold(word)] = "paused" if meaning == "on_hold" else None

    def stated(self, status: str) -> State | None:
        return self._stated.get(fold(status)) if self._stated else None

    def state(self, status: str) -> State | None:
        return self.stated(status) or state_of(status[:200]) or ("open" if self.triage(status) else None)

    def triage(self, status: str) -> Alarm | Hold | None:
        return self._triage.get(fold(status), triage_of(status)) if self._triage else triage_of(status)


def with_stated_statuses(snapshot: Snapshot, config: Config) -> Snapshot:
    """With the states that the config gives to the team's own words."""
    statuses = Statuses(config)

    def restated(ticket: Ticket) -> Ticket:
        # Jira's workflows often file "On hold" under In Progress, though nobody works on such an issue.
        is_held = ticket.state == "started" and is_hold(statuses.triage(ticket.status))
        state = (statuses.stated(ticket.status) if config.statuses else None) or ("open" if is_held else None)
        return replace(ticket, state=state) if state else ticket

    return replace(snapshot, tickets=tuple(map(restated, snapshot.tickets)))


def _plain(text: str) -> str:
    """Without emoji, punctuation, or the number that sorts a board's columns."""
    return " ".join(re.findall(r"[^\W\d_]+", _NOISE.sub("", fold(text[:200]))))


@cache
def _words(section: str, meaning: str) -> re.Pattern[str]:
    letter = rf"[^\W{UNSPACED}]"
    listed = [_plain(phrase) for phrase in phrases(section).get(meaning, ())]
    unspaced = [phrase for phrase in listed if re.match(f"[{UNSPACED}]", phrase)]
    return re.compile(rf"(?<!{letter}){any_of(listed)}(?!{letter})|{any_of(unspaced)}")
