"""Labels, types and statuses that make an issue urgent or put it on hold."""

from datetime import date

import pytest

from milepost.adapters import languages, load
from milepost.adapters.config import Config
from milepost.adapters.reading.assembly import read_backlog
from milepost.adapters.tickets import WITHHELD
from milepost.plugin.render.documents.check import check_document
from milepost.plugin.render.writers.markdown import to_markdown
from milepost.solver.model.prepare import prepare
from tests.adapters.reading.made_up import column, read, ticket
from tests.fakes.github import FakeGitHub
from tests.fakes.jira import FakeJira


def plain(count):
    return [ticket(100 + number) for number in range(count)]


@pytest.mark.parametrize(
    ("meaning", "labels"),
    [
        ("security", ["Security", "type: security", "🔒 security issue", "Sicherheitslücke", "脆弱性"]),
        ("regression", ["bug-regression", "kind/regression", "regression in 2.x", "Régression", "regression v3.1"]),
        ("crash", ["I-crash", ":boom: crash", "Impact: Crash", "crash-bug", "崩溃"]),
        ("data_loss", ["dataloss", "data_corruption", "потеря данных"]),
        ("release_blocker", ["release-blocker", "X-Release-Blocker", "blocker"]),
        ("information", ["Status: Waiting for author", "needs-more-info", "WaitingForInfo", "정보 필요"]),
        ("decision", ["needs discussion", "S-needs-decision", "à discuter"]),
        ("reproduction", ["needs:repro", "can't reproduce", "não reproduzível"]),
        ("stale", ["lifecycle/stale", "bot: stale", "no-issue-activity"]),
        ("tracking", ["C-tracking-issue", "meta", "type: meta"]),
        ("paused", ["on hold", "status/paused", "wstrzymane"]),
        (None, ["meta/development", "has:repro", "not stale", "never: stale", "stale-exempt", "needs-test"]),
        (None, ["needs triage", "area/security", "A-security", "team: security", "regression tests", "crash reporter"]),
    ],
)
def test_words_with_the_usual_prefixes_and_separators(meaning, labels):
    assert {it: column(read(ticket(1, it)), "triage")[0] for it in labels} == dict.fromkeys(labels, meaning)


def test_every_language_has_every_meaning():
    tables = languages.by_language("triage")
    assert tables.keys() == languages.by_language("statuses").keys()
    assert all(table.keys() == tables["en"].keys() for table in tables.values())


def test_an_urgent_issue_is_scored_like_a_priority():
    reading = read(ticket(1, "crash"), ticket(2, "regression", "security"), ticket(3, type="Vulnerability"), ticket(4))
    assert column(reading, "triage") == ["crash", "security", "security", None]
    assert column(reading, "priority_level") == [9, 10, 10, None]
    assert column(reading, "value") == column(reading, "urgency") == [9, 10, 10, 5]
    assert column(reading, "derived")[0] == ("value", "urgency") and column(reading, "on_hold") == [None] * 4


@pytest.mark.parametrize("label", ["crash", "needs info"])
@pytest.mark.parametrize("stated", ["P3", "value:2", "urgency:4", "severity: minor"])
def test_what_a_person_stated_comes_first(label, stated):
    reading = read(ticket(1, label, stated), ticket(2, stated))
    assert column(reading, "triage") == column(reading, "on_hold") == [None, None]
    assert all(len(set(column(reading, name))) == 1 for name in ("priority_level", "value", "urgency"))


def test_features_and_areas_are_not_urgent():
    holes, feature = [ticket(n, "security") for n in range(5)], ticket(7, "security", "enhancement")
    assert column(read(*holes[:2], feature), "triage") == ["security", "security", None]
    assert not any(column(read(holes[0], feature, ticket(8, "security", type="Feature")), "triage"))
    assert column(read(*holes, *plain(20)), "triage").count("security") == 5
    area = read(*holes, *plain(19))
    assert not any(column(area, "triage")) and column(area, "theme")[0] == "security"


def test_an_issue_is_on_hold_unless_it_is_started_or_required():
    reading = read(
        ticket(1, "crash", "needs repro"),
        ticket(2, "On hold", "enhancement"),
        ticket(3, "crash", "needs repro", state="started"),
        ticket(4, "stale", required=True),
        ticket(5, "stale", is_private=True),
    )
    assert column(reading, "on_hold") == ["needs repro", "On hold", None, None, WITHHELD]
    assert column(reading, "triage") == ["reproduction", "paused", "crash", None, None]
    assert column(reading, "priority_level") == [None, None, 9, None, None] and column(reading, "waiting")[1]


def test_a_status_that_holds_is_not_work_in_progress():
    held = ticket(1, status="Waiting for customer", state="started")
    (issue,) = read(held).backlog.issues
    assert (issue.on_hold, issue.triage, issue.started) == ("Waiting for customer", "information", False)
    assert column(read(held, private_fields=frozenset({"Status"})), "on_hold") == [WITHHELD]


@pytest.mark.parametrize("middle", ["Medium", "Major"])
def test_jiras_default_priority_is_nobodys_choice(middle):
    marked = (
        ticket(1, "crash", priority=middle),
        ticket(2, "stale", priority=middle),
        ticket(3, "crash", priority="Low"),
    )
    reading = read(*marked, markup="wiki")
    assert column(reading, "triage") == ["crash", "stale", None] and column(reading, "priority_level")[::2] == [9, 3]
    assert not any(column(read(*marked, ticket(4, priority="Low"), markup="wiki"), "triage"))


def test_the_config_overrules_each_word():
    config = {
        "labels": {"crash": "nothing", "stale": "nothing", "sev/*": "urgent", "fridge": {"means": "on_hold"}},
        "statuses": {"Waiting": "on_hold", "Needs info": "open"},
    }
    labelled = ticket(1, "crash", "stale"), ticket(2, "sev/outage", "feature"), ticket(3, "fridge")
    reading = read(
        *labelled, ticket(4, status="Waiting", state="started"), ticket(5, status="Needs info"), config=config
    )
    assert column(reading, "triage") == [None, "urgent", "paused", "paused", None]
    assert column(reading, "on_hold") == [None, None, "fridge", "Waiting", None]
    assert column(reading, "priority_level")[1] == 9


def test_a_sheets_status_puts_a_row_on_hold(tmp_path):
    (tmp_path / "a.csv").write_text("ID,Title,Status\n1,Cart,Info needed\n2,Tax,Legal\n3,Search,Open\n")
    (tmp_path / "a.yml").write_text("statuses: {Legal: on_hold}")
    loaded = load(tmp_path / "a.csv", config=tmp_path / "a.yml")
    assert [it.on_hold for it in loaded.backlog.issues] == ["Info needed", "Legal", None]
    assert not any("Unknown statuses" in note for note in loaded.notes)


def test_check_names_the_labels_and_takes_them_for_nothing_else():
    marked = [ticket(n, "waiting for author", "segfault") for n in range(3)]
    reading = read(*marked, ticket(7, "data loss"), *plain(20))
    assert not (reading.unread_labels or reading.hints or any(column(reading, "theme")))
    text = to_markdown(check_document(reading, prepare(reading.backlog), None))
    assert "Urgent: data loss | Labels: “data loss”" in text
    assert "On hold: waits for information | Labels: “waiting for author”" in text


@pytest.mark.parametrize("tracker", [FakeGitHub, FakeJira])
def test_a_live_issue_is_on_hold_even_where_it_is_pinned(tracker):
    with tracker() as fake:
        fake.add_issue("Cart", labels=["needs-info"], release="1.0")
        fake.add_issue("Tax", labels=["regression"], type="Bug")
        held, urgent = read_backlog(fake.tracker().read(Config()), Config()).backlog.issues
    assert (held.on_hold, held.pin, urgent.triage, urgent.priority_level) == ("needs-info", "1.0", "regression", 9)


@pytest.mark.parametrize(("old", "still_urgent"), [(8, 8), (12, 0)])
def test_of_a_pile_of_crashes_only_the_new_are_urgent_but_a_security_hole_never_ages(old, still_urgent):
    crashes = [ticket(number, "crash", created=date(2026, 1, 5)) for number in range(10, 10 + old)]
    new, hole = ticket(1, "regression", created=date(2026, 9, 1)), ticket(2, "security", created=date(2025, 1, 5))
    levels = column(read(new, hole, *crashes, *plain(80)), "priority_level")
    assert (levels[:2], levels[2:].count(9)) == ([9, 10], still_urgent)


def test_a_release_blocker_is_urgent_on_a_feature_too_and_however_many_there_are():
    blockers = [ticket(number, "release-blocker", "enhancement") for number in range(6)]
    assert set(column(read(*blockers), "priority_level")) == {10}


@pytest.mark.parametrize(("closed", "level"), [("P2", 9), ("P0", 8)])
def test_high_is_the_top_rank_only_where_nothing_higher_has_ever_been_used(closed, level):
    reading = read(ticket(1, "P1"), ticket(2, "regression"), ticket(3, closed, state="done"))
    assert column(reading, "priority_level") == [level, 9]
