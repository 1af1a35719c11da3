"""The state as text: a version, a dot, and compressed JSON in base64. It is made to fit whatever the backlog."""

import base64
import hashlib
import re
import zlib
from collections.abc import Iterator

from ....adapters.tracker import TrackerError
from ....solver import InputError
from .rules import Rule
from .schema import NOWHERE, Applied, KnownRelease, State

VERSION = 3

_PACKED = re.compile(r"v(\d{1,9})\.(.*)", re.DOTALL)
_LARGEST_JSON = 20_000_000
_LEANINGS_IN_1 = {
    "Most value soonest": "value",
    "Urgent first": "urgency",
    "Risk first": "risk",
    "Most cohesive": "cohesion",
}


def digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode(errors="backslashreplace")).hexdigest()[:16]


def pack(state: State) -> str:
    content = zlib.compress(state.model_dump_json(exclude_defaults=True).encode(), 9)
    return f"v{VERSION}.{base64.b64encode(content).decode()}"


def unpack(text: str) -> State | None:
    """None if it is damaged. Raises TrackerError if it is too new."""
    if not (found := _PACKED.fullmatch(text)):
        return None
    if int(found[1]) > VERSION:
        raise TrackerError(
            f"The plan on this project was saved by a newer Milepost (state version {found[1]}; this one reads "
            f"{VERSION}). Nothing was changed. Upgrade to carry on with it."
        )
    try:
        inflater = zlib.decompressobj()
        content = inflater.decompress(base64.b64decode(found[2], validate=True), _LARGEST_JSON)
        state = State.model_validate_json(content) if inflater.eof else None
    except (ValueError, TypeError, zlib.error):
        return None
    return _from_version_1(state) if state and int(found[1]) < 2 else state


def _from_version_1(state: State) -> State:
    """It knew releases and plans by name, and had no record of an apply. The next read fills in the rest."""
    names = dict.fromkeys(name for name in state.placed.values() if name != NOWHERE)
    is_applied = state.placed or (state.journal and not state.journal.is_undo)
    releases = tuple(KnownRelease(name=name) for name in names)
    rules, offers, journal = state.rules, state.offers, state.journal
    if journal and not journal.is_undo and (leaning := _LEANINGS_IN_1.get(journal.plan[3:-1])):
        rules = (*rules, Rule(kind="applied", value=leaning, by=journal.by))
    if offers:
        plans = tuple(it.model_copy(update={"leaning": _LEANINGS_IN_1.get(it.name)}) for it in offers.plans)
        offers = offers.model_copy(update={"plans": plans})
    return state.but(rules=rules, offers=offers, releases=releases, applied=Applied() if is_applied else None)


def within(state: State, limit: int) -> State:
    """The state, less what it can best do without. Half of the limit is kept from what merely saves a solve."""
    if len(pack(state)) <= limit // 2:
        return state
    for smaller in _smaller(state):
        if len(pack(smaller)) <= limit:
            return smaller
    raise InputError(
        "This is too many writes to record at once, so none were made. "
        "Plan fewer releases with 'max releases 3', or narrow the scope in the config."
    )


def _smaller(state: State) -> Iterator[State]:
    if offers := state.offers:
        plans = tuple(offer.model_copy(update={"issues": None, "dues": {}, "causes": {}}) for offer in offers.plans)
        state = state.but(offers=offers.model_copy(update={"plans": plans, "notes": ()}))
    yield state
    yield (state := state.but(seen={}))
    if state.applied:
        yield (state := state.but(applied=state.applied.model_copy(update={"scope": None})))
    if state.journal and state.journal.earlier:
        yield (state := state.but(journal=state.journal.model_copy(update={"earlier": None})))
    if state.journal and not state.journal.is_pending:
        yield (state := state.but(journal=None))
    # A forgotten placement counts as a person's, so it stays where it is.
    while state.placed:
        yield (state := state.but(placed=dict(list(state.placed.items())[: len(state.placed) * 3 // 4])))
