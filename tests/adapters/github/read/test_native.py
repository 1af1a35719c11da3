"""Live reads: native links and fields, their cost in requests, and what happens without them."""

from datetime import date

import pytest

from milepost.adapters.config import Config
from milepost.adapters.tracker import TrackerUnavailable
from tests.fakes import github_graphql


@pytest.fixture
def shop(github):
    fields = {"Priority": "High", "Target date": date(2027, 3, 1)}
    github.add_issue("Checkout", type="Epic")
    github.add_issue("Cart", votes=3, fields=fields, project_fields={"Estimate": 5, "Status": "In progress"})
    github.add_issue("Payment")
    github.add_issue("A pull request", is_pull_request=True)
    github.add_issue("Shipped", release="0.9", closed=True, fields={"Priority": "Low"}, project_fields={"Estimate": 8})
    github.add_sub_issue("#1", "#2")
    github.add_blocker("#2", "#3")
    github.add_relation("#1", "#3")
    return github


def read(project, **options):
    snapshot = project.tracker(**options).read(Config())
    return snapshot, {ticket.id: ticket for ticket in snapshot.tickets}


def links(ticket):
    return [(link.type, link.other, link.other_open) for link in ticket.links]


def test_links_parents_types_votes_and_fields_are_read(shop):
    snapshot, tickets = read(shop)
    cart = tickets["#2"]

    assert list(tickets) == ["#1", "#2", "#3", "#5"] and snapshot.gaps == ()
    assert links(tickets["#3"]) == [("Blocks", "#2", True), ("Relates", "#1", True)]
    assert (tickets["#1"].type, cart.parent, cart.votes, cart.state) == ("Epic", "#1", 3, "started")
    assert cart.fields == {"Priority": "High", "Target date": "2027-03-01", "Estimate": 5, "Status": "In progress"}
    assert tickets["#5"].fields == {"Priority": "Low", "Estimate": 8}


def test_fields_are_private_unless_everyone_who_sees_the_repository_may_see_them(shop):
    snapshot, tickets = read(shop)
    assert snapshot.private_fields == {"Priority", "Target date", "Estimate", "Status"} and tickets["#2"].due is None

    shop.public_fields.update(["Priority", "Target date"])
    snapshot, tickets = read(shop)
    assert snapshot.private_fields == {"Estimate", "Status"} and tickets["#2"].due == date(2027, 3, 1)

    shop.project.board_is_public = True
    assert read(shop)[0].private_fields == set()


def test_in_a_private_repository_no_field_is_withheld(shop):
    shop.project.private = True
    assert read(shop)[0].private_fields == set()


@pytest.mark.parametrize(
    ("lack", "gap"),
    [
        ("graphql", "Planned without GitHub's relates-to links and Projects fields, which"),
        ("relatesTo", "Planned without GitHub's relates-to links, which"),
        ("project_scope", "Planned without Projects fields: the token"),
        ("project_access", "Some Projects fields are hidden from this token"),
        ("blockedBy", None),
        ("parent", None),
        ("issueFieldValues", None),
        ("field_access", None),
    ],
)
def test_a_missing_capability_is_a_gap_unless_rest_makes_up_for_it(shop, lack, gap):
    shop.lacks.add(lack)
    snapshot, tickets = read(shop)

    assert [sentence[: len(gap or "")] for sentence in snapshot.gaps] == ([gap] if gap else [])
    assert ("Blocks", "#2", True) in links(tickets["#3"])
    assert (tickets["#2"].parent, tickets["#2"].fields["Priority"]) == ("#1", "High")


def test_an_older_servers_refusal_of_the_query_drops_only_what_it_names(shop, monkeypatch):
    def older(github, login, query, variables, honest=github_graphql.answer):
        if "IssueFieldValueCommon" not in query:
            return honest(github, login, query, variables)
        line = query[: query.index("IssueFieldValueCommon")].count("\n") + 1
        unknown_type = {"message": "No such type IssueFieldValueCommon", "locations": [{"line": line, "column": 40}]}
        unknown_field = {
            "message": "Field 'relatesTo' doesn't exist on type 'Issue'",
            "path": ["query", "repository", "issues", "nodes", "relatesTo"],
        }
        return {"errors": [unknown_type, unknown_field]}

    monkeypatch.setattr(github_graphql, "answer", older)
    snapshot, tickets = read(shop)
    assert snapshot.gaps == ("Planned without GitHub's relates-to links, which this server or token does not offer.",)
    assert tickets["#2"].fields["Estimate"] == 5


def test_a_server_with_nothing_native_gives_one_sentence(shop):
    shop.lacks.update(["graphql", "native"])
    [gap] = read(shop)[0].gaps
    assert "dependencies, relates-to links, sub-issues, issue fields and Projects fields" in gap


def test_a_public_repository_is_read_without_a_token(shop):
    snapshot, tickets = read(shop, token=None)

    assert links(tickets["#3"]) == [("Blocks", "#2", True)]
    assert "set GITHUB_TOKEN" in snapshot.gaps[0] and ("POST", "/graphql") not in shop.requests
    assert shop.tracker(token=None).dashboard() is None


def test_without_a_token_few_requests_are_spent_on_blockers_and_the_rest_is_a_gap(github):
    for _ in range(40):
        github.add_blocker(github.add_issue("First"), github.add_issue("Second"))
    [gap] = read(github, token=None)[0].gaps
    assert "dependencies" in gap and len(github.requests) < 25


@pytest.mark.parametrize("lacks", [set(), {"hidden_errors"}, {"blockedBy"}])
def test_a_blocker_in_another_repository_is_named_unless_it_is_hidden(shop, lacks):
    shop.lacks.update(lacks)
    library = shop.add_project("acme/lib")
    shop.add_blocker(library.issue(library.add_issue("Fix")), "#1")
    assert ("Blocks", "acme/lib#1", True) in links(read(shop)[1]["#1"])

    library.private = True
    snapshot, tickets = read(shop)
    assert snapshot.gaps == ("Some dependencies are hidden from this token and were left out.",)
    assert ("Blocks", "#2", True) in links(tickets["#3"])


@pytest.mark.parametrize("lacks", [set(), {"blockedBy"}])
def test_a_public_repository_does_not_name_the_private_one_that_it_waits_for(shop, lacks):
    shop.lacks.update(lacks)
    secret = shop.add_project("acme/takeover")
    secret.private = True
    shop.add_blocker(secret.issue(secret.add_issue("Sign")), "#1")
    snapshot, tickets = read(shop, token="personal-secret")
    assert ("Blocks", "private/repository#1", True) in links(tickets["#1"]) and "takeover" not in repr(snapshot)

    shop.project.private = True
    assert ("Blocks", "acme/takeover#1", True) in links(read(shop, token="personal-secret")[1]["#1"])


def test_a_project_that_comes_back_as_a_forbidden_null_is_a_gap_and_no_outage(shop, monkeypatch):
    def with_null_project(*arguments, honest=github_graphql.answer):
        path = ["repository", "issues", "nodes", 1, "projectItems", "nodes", 0, "project"]
        error = {"message": "Cannot return null for non-nullable field ProjectV2Item.project", "path": path}
        return honest(*arguments) | {"errors": [error]}

    monkeypatch.setattr(github_graphql, "answer", with_null_project)
    assert read(shop)[0].gaps == ("Some Projects fields are hidden from this token and were left out.",)


def test_a_server_too_slow_for_full_pages_is_read_whole_in_smaller_ones(github, monkeypatch):
    def slow(github, login, query, variables, honest=github_graphql.answer):
        too_many = len(variables.get("ids", ())) > 25 or variables.get("first", 0) > 50
        return {"errors": [{"message": "Timed out"}]} if too_many else honest(github, login, query, variables)

    for number in range(130):
        github.add_issue("Work", release="0.9", closed=number % 2, project_fields={"Estimate": number})
    monkeypatch.setattr(github_graphql, "answer", slow)
    assert [ticket.fields["Estimate"] for ticket in read(github)[0].tickets] == list(range(130))


@pytest.mark.parametrize("lacks", [set(), {"graphql"}, {"relatesTo"}])
def test_a_failure_at_any_request_gives_the_whole_snapshot_or_none(shop, lacks):
    shop.lacks.update(lacks)
    whole, _ = read(shop)
    for nth in range(1, len(shop.requests) + 1):
        for kind in ("error", "rate_limit", "lost_reply"):
            shop.fail(nth, kind)
            assert read(shop)[0] == whole
        shop.fail(nth, "outage")
        with pytest.raises(TrackerUnavailable):
            read(shop)
        shop.heal()


@pytest.mark.parametrize(
    "answer",
    [
        {"data": None, "errors": [{"message": "Something went wrong while executing your query."}]},
        {"data": None},
        {"errors": [{"message": "We couldn't respond to your request in time."}]},
        {"data": {"repository": None}, "errors": [{"type": "SERVICE_UNAVAILABLE", "path": ["repository"]}]},
        {"data": {"repository": {"issues": None}}, "errors": [{"path": ["repository", "issues", 0, "blockedBy"]}]},
    ],
)
def test_a_graphql_failure_sent_with_status_200_is_an_outage_and_is_retried_on_smaller_pages(shop, monkeypatch, answer):
    sizes = []

    def failing(github, login, query, variables):
        sizes.append(variables["first"])
        return answer

    monkeypatch.setattr(github_graphql, "answer", failing)
    with pytest.raises(TrackerUnavailable):
        read(shop)
    assert sizes == [100, 50, 25, 12, 10]


def test_a_thousand_linked_issues_with_a_long_history_take_about_thirty_requests(github):
    for release in range(8):
        for _ in range(45):
            github.add_issue("Shipped", release=f"0.{release}", closed=True, project_fields={"Estimate": 2})
        github.close_release(f"0.{release}")
    for _ in range(500):
        github.add_blocker(github.add_issue("First", project_fields={"Estimate": 3}), github.add_issue("Second"))

    snapshot, tickets = read(github)

    assert len(github.requests) == 30
    assert sum(len(ticket.links) for ticket in snapshot.tickets) == 500
    shipped = [ticket.releases[0] for ticket in tickets.values() if ticket.fields == {"Estimate": 2}]
    assert sorted(shipped) == [f"0.{release}" for release in range(8) for _ in range(45)]


def test_a_run_of_hotfixes_does_not_hide_the_releases_that_capacity_is_learnt_from(github):
    for name, size in [("1.0", 7), *((f"1.0.{patch}", 40) for patch in range(1, 7))]:
        for _ in range(size):
            github.add_issue("Shipped", release=name, closed=True)
        github.close_release(name)
    assert sum(ticket.releases == ("1.0",) for ticket in read(github)[0].tickets) == 7


def test_of_the_pull_requests_one_that_has_to_do_with_no_issue_is_not_read(github):
    github.add_issue("Refactor", is_pull_request=True)
    github.add_issue("Fix a typo", is_pull_request=True)
    github.add_issue("Search", body="Blocked by #1")
    assert [(ticket.id, ticket.is_pull_request) for ticket in read(github)[0].tickets] == [("#1", True), ("#3", False)]


@pytest.mark.parametrize(
    ("has_projects", "login", "is_told"),
    [(True, "workflow", True), (True, "app", True), (True, "personal", False), (False, "workflow", False)],
)
def test_a_token_that_is_shown_no_projects_and_no_error_is_told_what_it_misses(shop, has_projects, login, is_told):
    shop.lacks.add("projects")
    shop.project.has_projects = has_projects
    tracker = shop.app().tracker("acme/shop") if login == "app" else shop.tracker(token=f"{login}-secret")
    assert ["cannot read Projects" in gap for gap in tracker.read(Config()).gaps] == [True] * is_told
