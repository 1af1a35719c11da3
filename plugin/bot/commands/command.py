"""What a row of the command table is. Each is declared by a decorator on its handler, so none can lack one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ..dashboard.fitting import Draft
from ..state.rules import Reset, Rule
from .language.slots import SLOTS, Slot

Effect = Literal["answer", "steer", "replan", "write", "doubt"]
Who = Literal["anyone", "stakeholders", "maintainers"]

DID_YOU_MEAN, FOR_EXAMPLE = "Did you mean {}?", "For example: {}."


class Doubt(NamedTuple):
    """A question back, with a command to paste."""

    question: str
    nearest: str = ""
    offer: str = DID_YOU_MEAN
    """How `nearest` is put. It holds nothing that a user wrote."""


@dataclass(frozen=True)
class Command:
    usage: str
    """The form that the bot quotes, such as "pin {issues} to {release}"; what is in brackets is optional.

    It is also the first wording. An `issue` or `issues` that it needs defaults to the one being talked about.
    """
    help: str
    """Empty for a row that only catches one more way to ask for something."""
    example: str
    """`{issue}` and `{release}` stand for the project's own."""
    handler: Callable[..., Any]
    """It is given the slots as keyword arguments."""
    effect: Effect
    who: Who
    wordings: str = ""
    """One to a line, in the language of `language.patterns`."""
    harmless: str = ""
    """Phrases that may be left over here, besides the lexicon's filler."""
    slots: Mapping[str, Slot] = field(default_factory=dict)
    """Kinds of slot that only this command has."""
    stands_alone: bool = False
    """Its words are a command only when nothing else is said."""

    @property
    def name(self) -> str:
        return self.usage.replace("[", "{").partition("{")[0].strip() or self.example.partition(" ")[0]

    def slot(self, kind: str) -> Slot:
        return self.slots.get(kind) or SLOTS[kind]


def _declaring(
    effect: Effect, who: Who
) -> Callable[..., Callable[[Callable[..., Draft | Sequence[Rule | Reset]]], Command]]:
    def declare(usage: str, help: str, example: str = "", *, who: Who = who, **more: Any) -> Callable[..., Command]:
        return lambda handler: Command(usage, help, example or usage, handler, effect, who, **more)

    return declare


answers = _declaring("answer", "anyone")
"""For `handler(asked, **slots) -> Draft`, which changes nothing."""
steers = _declaring("steer", "maintainers")
"""For `handler(names, **slots) -> rules and resets`, which only says what to change. Those in a row share a solve."""
replans = _declaring("replan", "maintainers")
writes = _declaring("write", "maintainers")
"""For `handler(asked, **slots) -> Draft`, which writes through the journal. A comment may have one."""


def doubts(usage: str, **more: Any) -> Callable[[Callable[..., Doubt]], Command]:
    """For `handler(names, **slots) -> Doubt`. Such a row is not listed, and nothing is ever done for it."""
    return lambda handler: Command(usage, "", usage, handler, "doubt", "anyone", **more)
