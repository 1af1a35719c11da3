"""The command table. Parsing, permissions, help, suggestions for typos and the manual's list all come from it.

`python -m milepost.plugin.bot.commands.table` prints that list.
"""

from datetime import date

from ....adapters.clock import system_clock
from ....solver import Backlog, InputError, Settings
from ...render.document import Code, Paragraph, Table, Text
from ..dashboard.fitting import Draft
from ..state.rules import KINDS, Rule, settings_of
from . import (
    applying,
    dates,
    doubts,
    facts,
    forecasting,
    lookups,
    placing,
    questions,
    scope,
    settings,
    status,
    steering,
    timing,
)
from .asked import Asked
from .command import Command, answers
from .language.parser import Parser
from .language.slots import Names

_FAMILIES = (
    status,
    lookups,
    questions,
    steering,
    settings,
    placing,
    timing,
    forecasting,
    scope,
    facts,
    applying,
    dates,
    doubts,
)


@answers(
    "help",
    "The commands",
    wordings="""commands|usage|manual|docs|instructions|cheat_sheet|cheatsheet
        what|which can you|i|we do|ask|say|tell|type
        what do you do|understand|support
        how use|talk|work|steer you|this|it?
        who are you""",
    harmless="available|support*|understand|accept",
)
def help(asked: Asked) -> Draft:
    thread = asked.session.thread
    rows = [
        (thread.command(asked.parser.example(it)), _with_code(it.help.format(noun=thread.style.release_noun)))
        for it in TABLE
        if it.help
    ]
    usage = (
        "Plain words work too, on any issue. With no issue named, a command means the one that you are on. "
        "Anyone may ask; changing anything takes write access."
    )
    return lambda _: [Table(("Command", "What it does"), rows), Paragraph(usage)]


TABLE: tuple[Command, ...] = (
    *(row for family in _FAMILIES for row in vars(family).values() if isinstance(row, Command)),
    help,
)


def settings_from_words(words: str, backlog: Backlog, within: str = "") -> Settings:
    """The settings that words such as "capacity 20 and drop #7" ask for."""
    parser, rules = Parser(TABLE, Names(backlog, backlog.today or system_clock(), within=within)), []
    for call in parser.steering(words):
        for change in parser.changes_of(call):
            if not isinstance(change, Rule) or not KINDS[change.kind].settings:
                raise InputError(f"Only a comment can try '{call.text}'. Here, give a limit or a rule on an issue.")
            rules.append(change)
    return settings_of(rules)


def manual() -> str:
    names = Names(Backlog.model_validate({"issues": [], "releases": [{"name": "1.2"}]}), date.min)
    parser, who = Parser(TABLE, names), {"anyone": "Anyone", "stakeholders": "Stakeholders too", "maintainers": ""}
    rows = [
        f"| `/plan {parser.example(it)}` | {it.help.format(noun='milestone')} | {who[it.who]} |".replace("  ", " ")
        for it in TABLE
        if it.help
    ]
    return "\n".join(["| Command | Effect | Without write access |", "|---|---|---|", *rows])


def _with_code(sentence: str) -> Text:
    return tuple(Code(part) if index % 2 else part for index, part in enumerate(sentence.split("`")))


if __name__ == "__main__":
    print(manual())
