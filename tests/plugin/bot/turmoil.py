"""People edit and command, lists lag and drop rows, and the bot is killed. A model says what must then be true.

Two things cannot be told from a tracker, so the model does not ask for them: a person's move that is the very one that
the bot is making, and, while Jira's search is stale, an issue put in a version that an undo is about to delete.
"""

import random
import re
from collections import Counter
from datetime import date, timedelta
from functools import cached_property

from milepost.adapters.tracker import TrackerUnavailable
from milepost.plugin.bot.loading import load_project
from milepost.plugin.bot.turn import take_turn
from tests.plugin.bot.rig import Team

CONFIG = "capacity: 6\nmax_releases: 4\nbot: {mode: auto, max_moves: 50}\n"
MOST_ISSUES = 7
OUT = "out"


class Turmoil:
    """`run` plays spells of disorder, and lets the bot settle after each. A broken promise raises AssertionError."""

    def __init__(self, server, seed):
        self.server, self.rng = server, random.Random(seed)
        self.counts, self.story = Counter(), []
        releases = server.add_release("1.0", date(2031, 1, 1)), server.add_release("1.1", date(2031, 7, 1))
        self.dates = {release: release.due for release in releases}
        self.team = Team(server.project, [self._issue() for _ in range(5)], CONFIG)
        self.by_hand, self.by_command = {}, {}
        """The last word on each issue: a release's record, or OUT."""
        self.bots, self.capacity, self.comments = set(), None, []
        self._new_spell()
        for _ in range(2):
            self._turn()
        self._settle()

    def run(self, kills):
        acts = [self._move, self._move, self._take_out, self._take_out, self._close_or_reopen, self._close_or_reopen]
        acts += [self._rule, self._rule, self._rule, self._resize, self._undo, self._file, self._rename, self._redate]
        acts += [self._meddle, self._lag, self._lag, self._drop]
        try:
            while self.counts["kills"] < kills:
                for _ in range(10):
                    for act in self.rng.choices(acts, k=self.rng.randint(0, 3)):
                        act()
                    self._turn()
                self._settle()
        except AssertionError as fault:
            fault.add_note("\n".join(self.story[-40:]))
            raise
        return self.counts

    # People. Between two calms, an issue is moved by hand at most once: there and back again would leave no trace.

    def _move(self):
        stale = self.server.index is not None and hasattr(self.server, "is_cloud")
        releases = list(self.dates if stale else self.server.milestones.values())
        if (key := self._pick(self._moved)) and (release := self.rng.choice(releases)) is not self._release_of(key):
            self._by_hand(key, release, release)

    def _take_out(self):
        if (key := self._pick(self._moved)) and self._release_of(key):
            self._by_hand(key, None, OUT if key in self.bots else None)

    def _by_hand(self, key, release, decision):
        self._tell("edits", f"puts {key} in {release and release.title}")
        self._origins[key] = self.server.assignment().get(key), release and release.title
        self.server.set_release(key, release and release.title)
        self.by_hand[key], self.by_command[key] = decision, None
        self._moved.add(key)
        self.bots.discard(key)
        journal = self.team.state.journal
        self._excuse_moves(journal.moves() if journal and journal.is_pending else ())

    def _close_or_reopen(self):
        if (key := self.rng.choice(self.team.ids)) not in self._ruled:
            is_closed = self.server.issue(key).closed
            self._tell("edits", f"{'reopens' if is_closed else 'closes'} {key}")
            (self.server.reopen_issue if is_closed else self.server.close_issue)(key)

    def _rule(self):
        if key := self._pick(()):
            release = self.rng.choice(list(self.dates))
            choices = [(f"exclude {key}", OUT), (f"pin {key} to {release.title}", release)]
            words, decision = self.rng.choice(choices + [(f"unpin {key}", None)] * (self.by_command.get(key) != OUT))
            self._command(words, on=self.rng.choice([key, None]))
            self.by_hand[key], self.by_command[key] = None, decision
            self._ruled.add(key)

    def _resize(self):
        self.capacity = self.rng.choice([4, 6, 9])
        self._command(f"capacity {self.capacity}", on=self.rng.choice([self.team.ids[0], None]))

    def _undo(self):
        if not self._dated:
            self._command("undo")
            self._has_undone, self._dated = True, True
            self.bots.clear()

    def _file(self):
        if len(self.team.ids) < MOST_ISSUES:
            self._tell("edits", "files an issue")
            self.team.ids.append(self.team.add(*self._issue()))

    def _rename(self):
        """Not while a command that names it is waiting."""
        if (
            not self._ruled
            and not self._dated
            and (release := self.rng.choice(self._known)) in self.server.milestones.values()
        ):
            name = self.rng.choice(["Otter", "0.", "9."]) + str(self.counts["edits"])
            self._tell("edits", f"renames {release.title} to {name}")
            release.title = name

    def _redate(self):
        if self._dated:
            return
        self._dated, (first, second) = True, self.dates
        if self.rng.random() < 0.5:
            self._tell("edits", f"puts off {second.title}")
            self.dates[second] = second.due = second.due + timedelta(days=1)
        else:
            self._command(f"shift {first.title} by 1 week")
            self.dates = {release: due + timedelta(weeks=1) for release, due in self.dates.items()}

    def _meddle(self):
        """Nothing here may have any effect."""
        issue, text = self.server.issue(self._planning), f"{self.team.prefix} reset"
        self._tell("edits", "meddles")
        issue.title, issue.body = "Roadmap", "Ask the bot."
        self.server.comment(self._planning, f"No.\n\n-----Original Message-----\n{text}")
        self.server.comment(self._planning, text, "stranger")

    def _command(self, words, on=None):
        self._tell("commands", f"says '{words}' on {on or 'the planning issue'}")
        self.comments.append((self.team.write(words, on=on or self._planning), on or self._planning))

    # The tracker and the process.

    def _lag(self):
        self._tell("stale lists", "the list stands still")
        self.server.lag()

    def _drop(self):
        rows = self.rng.sample([*self.team.ids, self._planning, *self.server.releases()], 3)
        self._tell("stale lists", f"the list drops {rows}")
        self.server.project.unlisted = set(rows)

    def _turn(self, may_die=True):
        tracker, before = self.server.tracker(), self.server.assignment()
        move_issues = tracker.move_issues
        tracker.move_issues = lambda moves: (self._excuse_moves(moves), move_issues(moves))[1]
        self.server.requests.clear()
        self.server.writes.clear()
        self.server.exchanges.clear()
        if may_die:  # A kill among the reads changes nothing, so it comes just before or just after a write.
            self.server.fail_write(self.rng.choice([1, 1, 1, 2, 2, 3, 4, 6]), self.rng.choice(["cut", "cut", "outage"]))
        try:
            problem = take_turn(tracker).problem
            assert problem is None, f"the turn ends on a problem: {problem}"
            self.story.append("a whole turn")
        except TrackerUnavailable:
            self._tell("kills", "killed")
        self.server.heal()
        after = self.server.assignment()
        moved = {key for key in self.team.ids if before.get(key) != after.get(key)}
        self.story.append(f"  -> {after}")
        self.bots = self.bots - moved if self._has_undone else self.bots | moved
        self._check(self.by_hand, "a person's edit")
        return len(self.server.writes)

    def _excuse_moves(self, moves):
        for move in moves:
            if self._origins.get(move.issue) == (move.source, move.target):
                self.by_hand[move.issue] = None

    # What must be true.

    def _settle(self):
        self.server.catch_up()
        self.server.unlisted.clear()
        self._turn(may_die=False)
        for _ in range(2):
            if self.team.state.is_paused:
                self._command("apply")
                self._turn(may_die=False)
        if any(issue != self._planning for _, issue in self.comments):
            self._turn(may_die=False)  # The bot's reply on an issue adds to that issue's count of comments.
        assert self._turn(may_die=False) == 0, "the bot does not settle"
        self._check(self.by_command, "a command")
        project = load_project(self.server.tracker())
        assert self.capacity in (None, project.settings.capacity), "a setting was lost"
        assert not self.bots & {it.id for it in project.backlog.issues if it.pin}, "the bot's placement became a pin"
        self._check_dates()
        self._check_nothing_is_doubled(project)
        self._new_spell()

    def _check(self, decisions, source):
        for key, decision in decisions.items():
            if decision and (decisions is self.by_hand or not self.server.issue(key).closed):
                assert (self._release_of(key) or OUT) is decision, f"{source} on {key} was lost or overwritten"

    def _check_dates(self):
        """An undo may have taken back the last shift, but only as a whole week and never a date set by hand."""
        for release, due in self.dates.items():
            assert (due - release.due).days in ((0, 7) if self._has_undone else (0,)), f"{release.title} is misdated"
        self.dates = {release: release.due for release in self.dates}

    def _check_nothing_is_doubled(self, project):
        names = [release.title for release in self.server.milestones.values()]
        assert len(names) == len(set(names)) and not any(", " in it for it in self.server.assignment().values())
        assert len(self.server.issues) == len(self.team.ids) + 1, "there is a second planning issue"
        assert sum(bool(re.search("milepost.plan[ -]v", it)) for it in self.server.bot_comments(self._planning)) == 1
        for comment, issue in self.comments:
            assert len(self.team.replies(comment, issue)) == 1, "a command has no answer, or two"
        assert all("deleted" not in it.text for it in project.memory.notices)
        assert not self.team.state.was_lost

    def _new_spell(self):
        self._moved, self._ruled, self._origins, self.comments = set(), set(), {}, []
        self._dated = self._has_undone = False
        self._known = list(self.server.milestones.values())

    @cached_property
    def _planning(self):
        return self.team.planning_issue

    def _pick(self, avoided):
        keys = [key for key in self.team.ids if key not in avoided and not self.server.issue(key).closed]
        return self.rng.choice(keys) if keys else None

    def _release_of(self, key):
        return self.server.milestone(self.server.assignment().get(key))

    def _issue(self):
        worth = self.rng.randint(1, 9)
        return "Some work", self.rng.choice([2, 3]), worth, worth

    def _tell(self, kind, words):
        self.counts[kind] += 1
        self.story.append(words)
