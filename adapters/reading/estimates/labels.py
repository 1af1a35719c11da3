"""What one label says, with no config."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Literal, cast

from ...languages import UNSPACED, any_of, meanings, phrases
from ..text.words import AROUND, LEVELS, SIZES, WORD, Words, level, phrase_of, quantity, size, words_of
from .claims import TOPIC_WORDS, Claim, Kind, Topic, claim_of, p_rank, topic_of

State = Literal["blocked", "started", "epic", "required", "unplanned", "question", "dropped"]

_OWN = ("cost", "time", "risk", "value", "urgency")
_SHORTCODE = re.compile(r"^:[a-z_\d+-]+:\s*|\s:[a-z_\d+-]+:$")
_PREFIXES = phrases("label_prefixes")
_NAMESPACES = frozenset({*_PREFIXES["state"], *_PREFIXES["kind"]})
_UNSPACED_TOPIC = re.compile(any_of(word for word in TOPIC_WORDS if re.match(f"[{UNSPACED}]{{2}}", word)))
_MOSCOW = re.compile(r"(must|should|could)( have)?|wont have( this time)?|nice to have")
_BARE_PRIORITY = re.compile(r"(very |not |non )?(critical|urgent|highest|high|medium|low|lowest)")
_GRADES = "blocker|critical|major|minor|high|medium|low"
_GRADED_BUG = re.compile(f"bug ({_GRADES})|({_GRADES}) bug")
_BARE_SIZE = re.compile(r"x{0,3}[sl]|m|(very |extra |xx? ?)?(small|large)|tiny|huge")
# One-letter prefixes, as in P-high and E-easy. They take words only: S3 and E2E are no estimates.
_INITIALS = {"p": Topic("priority"), "e": Topic("difficulty"), "d": Topic("difficulty")}


@dataclass(frozen=True)
class Meaning:
    claim: Claim | None = None
    state: State | None = None
    own: bool = False
    """Whether this is one of Milepost's own labels."""
    bare: bool = False
    """Whether it is a level with no topic, such as "Small"."""


def read_label(label: str) -> Meaning:
    text = _SHORTCODE.sub("", label[:120].strip())
    text = text if text.isascii() else _UNSPACED_TOPIC.sub(r" \g<0> ", text).strip()
    words = words_of(text)
    if (rank := p_rank(text)) is not None:
        return Meaning(Claim("priority", rank, "p-rank"))
    if not words:
        return Meaning()
    return _topic_first(text) or _topic_last(text) or _whole(text, words) or Meaning()


@lru_cache(maxsize=256)
def state_of(words: Words) -> State | None:
    words = _without_namespace(words)
    states = meanings("label_states")
    state = "blocked" if words and states.get(words[0]) == "blocked" else states.get(" ".join(words))
    return "blocked" if state == "held" else cast(State | None, state)


def prefixed_state(prefix: str, rest: str) -> State | None:
    """The state in "bot:blocked". Under a prefix that is not known, only words that can mean nothing else count."""
    state, before = state_of(words := words_of(rest)), phrase_of(prefix)
    is_topic = before in _PREFIXES["area"] or before in (*AROUND["not"], "no", "un", "was")
    return state if state in ("blocked", "started", "epic") and not is_topic and "dependency" not in words else None


def _without_namespace(words: Words) -> Words:
    while len(words) > 1 and (words[0] in _NAMESPACES or len(words[0]) == 1 or words[0].isdigit()):
        words = words[1:]
    return words


def _topic_first(text: str) -> Meaning | None:
    for end in reversed([word.end() for word in WORD.finditer(text)][:-1][:4]):
        name = words_of(text[:end])
        if not (topic := topic_of(name)):
            continue
        # In cost-5 the dash is a separator; in cost:-5 it is a sign.
        value = re.sub(r"^\s*[:=]+\s*(?=-\d)|^[\W_]*?(?=[^\W_]|(?<=[:= ])\.\d|[$€£])", "", text[end:], count=1)
        if claim := claim_of(topic, value) or _personal(topic, value):
            return Meaning(claim, own=len(name) == 1 and name[0] in _OWN)
    return None


def _personal(topic: Topic, text: str) -> Claim | None:
    """The "sales:9" of value:sales:9."""
    spans = list(WORD.finditer(text))
    if topic.kind not in ("value", "urgency") or words_of(text)[:1] == ("stream",):
        return None
    for last, following in pairwise(spans[:5]):
        claim = claim_of(replace(topic, person=text[: last.end()]), text[following.start() :])
        marked = re.search("[:/=]", text[last.end() : following.start()])
        if claim and (marked or (claim.form == "number" and following is spans[-1] and last.end() < following.start())):
            return claim
    return None


def _topic_last(text: str) -> Meaning | None:
    for start in [word.start() for word in WORD.finditer(text)][1:4]:
        topic = topic_of(words_of(text[start:]))
        if topic and (claim := claim_of(topic, text[:start].rstrip(" -_:/"))):
            return Meaning(claim)
    return None


def _whole(text: str, words: Words) -> Meaning | None:
    parted = re.fullmatch(r"(.+?)\s*(?:[:/|\]]+|\s-\s)(.+)", text)
    if state := state_of(words) or (parted and prefixed_state(parted[1], parted[2])):
        return Meaning(state=state)
    if len(words) > 1 and words[0] in _INITIALS and words[1].isalpha() and len(words[1]) > 1:
        claim = claim_of(_INITIALS[words[0]], " ".join(words[1:]))
        if claim:
            return Meaning(claim)
    if _BARE_SIZE.fullmatch(" ".join(words)) and not re.search("[+#]", text):
        return Meaning(Claim("size", size(words) or SIZES["m"]), bare=True)
    if (found := quantity(text)) and found.unit and len(words) == 2 and words[1] not in ("p", "d", "m"):
        return Meaning(Claim("hours" if found.unit == "hours" else "size", found.amount, "number"))
    if words == ("semver", "major"):
        return Meaning(Claim("risk", 4))
    if (graded := _GRADED_BUG.fullmatch(" ".join(words))) and (amount := level([graded[1] or graded[2]])):
        return Meaning(Claim("severity", amount, minor=True))
    phrase = " ".join(_without_namespace(words))
    if _BARE_PRIORITY.fullmatch(phrase):
        return Meaning(Claim("priority", level(phrase.split()) or LEVELS["medium"], minor=True), bare=True)
    if _MOSCOW.fullmatch(phrase):
        return Meaning(Claim("value", LEVELS[phrase.split()[0]], "moscow", minor=True))
    kind, _, amount = meanings("whole_labels").get(phrase, "").partition(" ")
    is_minor = kind in ("priority", "difficulty")
    return Meaning(Claim(cast(Kind, kind), float(amount), minor=is_minor)) if kind else None
