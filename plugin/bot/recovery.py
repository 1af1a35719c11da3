"""Gets the settings back after the state was lost, from the commands that were answered."""

from contextlib import suppress

from ...adapters.config import Config
from ...solver import Backlog, InputError
from .access import Access
from .board import Board
from .grammar import CHANGES
from .lines import commands_in
from .rulebook import Rule, changed, fit_in_state
from .rules import changes_of


def recovered_rules(board: Board, backlog: Backlog, config: Config) -> tuple[Rule, ...]:
    access, rules = Access(board.tracker, config), ()
    for comment in board.history():
        if not comment.answered or comment.from_bot or comment.edited:
            continue
        for command in commands_in(comment.body, board.style.markup):
            if command.verb in CHANGES and access.may_steer(comment):
                with suppress(InputError):
                    for change in changes_of(command, backlog, board.subject_of(comment)):
                        rules = fit_in_state(changed(rules, change, comment.author_name))
    return rules
