"""Signs of work and orders by hand, from exports and from live trackers."""

import json
from datetime import date

import pytest

from milepost.adapters import load
from milepost.adapters.config import Config
from milepost.adapters.joint.tracker import with_further_projects
from milepost.adapters.reading.assembly import read_backlog
from tests.fakes.github import FakeGitHub
from tests.fakes.jira import FakeJira

MAY_2, MAY_9, MAY_20 = date(2027, 5, 2), date(2027, 5, 9), date(2027, 5, 20)
PULL = "https://github.com/acme/shop/pull/"


@pytest.fixture
def issues(tmp_path):
    def issues(content, today=None):
        (tmp_path / "export").write_text(content if isinstance(content, str) else json.dumps(content))
        return load(tmp_path / "export", today=today).backlog.issues

    return issues


def signs(issue):
    return issue.updated, issue.has_patch, issue.mentioned


def pull(number, body, day=MAY_9, **more):
    return {"number": number, "title": "Tidy up", "body": body, "pull_request": {}, "created_at": str(day)} | more


def live(fake, **config):
    config = Config(**config)
    return read_backlog(with_further_projects(fake.tracker(), config).read(config), config).backlog.issues


@pytest.mark.parametrize(
    ("body", "closes", "names"),
    [
        ("Fixes #1", True, True),
        ("**Closes:** #1", True, True),
        ("Part of #7, and resolved acme/shop#1.", True, True),
        ("fix https://github.com/acme/shop/issues/1", True, True),
        ("Fixes #7, #1", False, True),
        ("Prefixes #1 with a slash", False, True),
        ("Fixes other/lib#1", False, False),
        ("<!-- Write: Fixes #1 -->", False, False),
        ("Write `fixes #1`\n\n```\nFixes #1\n```", False, False),
    ],
)
def test_a_pull_request_closes_or_names_an_issue(issues, body, closes, names):
    (issue,) = issues([{"number": 1, "url": "https://github.com/acme/shop/issues/1"}, pull(2, body, url=f"{PULL}2")])
    assert (issue.has_patch, issue.mentioned) == (closes, MAY_9 if names else None)


def test_the_newest_open_pull_request_counts_and_a_dependency_bots_does_not(issues):
    pulls = [
        pull(3, "", MAY_2, title="Round prices (fixes #1)"),
        pull(4, "See #1"),
        pull(5, "Fixes #1, fixes #2", MAY_20, state="closed"),
        pull(6, "Fixes #2", user={"login": "dependabot[bot]"}),
        pull(7, "Fixes #2 in [lib](https://redirect.github.com/other/lib)"),
    ]
    first, second = issues([{"number": 1, "updatedAt": "2027-05-20T09:00:00Z"}, {"number": 2}, *pulls])
    assert (signs(first), signs(second)) == ((MAY_20, True, MAY_9), (None, False, None))


def test_an_export_may_list_the_pull_requests_that_close_an_issue(issues):
    listed = [{"number": n, "closedByPullRequestsReferences": [{"number": n + 10}]} for n in (1, 2, 3)]
    found = issues([*listed, pull(12, ""), pull(13, "", state="closed")])
    assert [(it.has_patch, it.mentioned) for it in found] == [(True, None), (True, MAY_9), (False, None)]


def test_what_happened_after_the_day_of_planning_is_unknown(issues):
    closers = [{"number": 2}, {"number": 3}]
    export = [{"number": 1, "updated_at": str(MAY_20), "closedByPullRequestsReferences": closers}, pull(2, "Fixes #1")]
    assert signs(issues(export, MAY_2)[0]) == (None, False, None)
    assert signs(issues(export, MAY_9)[0]) == (None, True, MAY_9)
    files = [{"filename": "a.patch", "created": str(day)} for day in (MAY_2, MAY_20)]
    export = [{"key": "A-1", "fields": {"updated": str(MAY_20), "attachment": files}}]
    assert signs(issues(export, MAY_9)[0]) == (None, True, MAY_2)


JIRA_CSV = f"""Summary,Issue key,Updated,Attachment,Comment
Cart,A-1,20/May/27 9:00 AM,02/May/27 9:00 AM;ada;cart.diff;https://x.test/1,09/May/27 9:00 AM;bo;See {PULL}4
Tax,A-2,09/May/27 9:00 AM,02/May/27 9:00 AM;ada;patch.png;https://x.test/2,09/May/27 9:00 AM;bo;Me too
"""
JIRA_XML = """<rss><channel><item><key>A-1</key><updated>Thu, 20 May 2027 09:00:00 +0000</updated>
<attachments><attachment name="A-1.patch" created="Sun, 2 May 2027 09:00:00 +0000"/></attachments>
<comments><comment created="Sun, 9 May 2027 09:00:00 +0000">&lt;a href="https://git.test/a/-/merge_requests/4"&gt;
</comment></comments></item>
<item><key>A-2</key><updated>Sun, 9 May 2027 09:00:00 +0000</updated></item></channel></rss>"""


@pytest.mark.parametrize("export", [JIRA_CSV, JIRA_XML], ids=["csv", "xml"])
def test_jiras_files_show_patches(issues, export):
    assert list(map(signs, issues(export))) == [(MAY_20, True, MAY_9), (MAY_9, False, None)]


@pytest.mark.parametrize(
    "export",
    [
        "Title,Last modified\nCart,2027-05-09\n",
        "Titel;Geändert am\nKorb;09.05.2027\n",
        [{"identifier": "A-1", "title": "Cart", "updatedAt": "2027-05-09T09:00:00Z"}],
        {"lists": [], "cards": [{"idShort": 1, "name": "Cart", "dateLastActivity": "2027-05-09T09:00:00Z"}]},
    ],
)
def test_sheets_and_boards_give_the_last_update(issues, export):
    assert issues(export)[0].updated == MAY_9


def test_live_github_shows_pull_requests_also_from_another_repository_of_the_plan():
    with FakeGitHub() as fake:
        api = fake.add_project("api")
        fake.set_day(MAY_2)
        cart, tax, search = map(fake.add_issue, ("Cart", "Tax", "Search"))
        fake.set_day(MAY_9)
        fake.add_issue(f"Fix {cart}", is_pull_request=True)
        api.add_issue("Rates", body=f"Needed for {fake.project.name}{tax}", is_pull_request=True)
        fake.set_day(MAY_20)
        fake.set_release(search, "1.0")
        alone, joint = live(fake), live(fake, projects=[api.source])
    assert list(map(signs, alone)) == [(MAY_2, True, MAY_9), (MAY_2, False, None), (MAY_20, False, None)]
    assert list(map(signs, joint)) == [(MAY_2, True, MAY_9), (MAY_2, False, MAY_9), (MAY_20, False, None)]


@pytest.mark.parametrize("kind", ["cloud", "datacenter"])
def test_live_jira_shows_patches_also_of_sub_tasks(kind):
    with FakeJira(kind) as fake:
        fake.set_day(MAY_2)
        cart, tax, search = map(fake.add_issue, ("Cart", "Tax", "Search"))
        fake.add_sub_issue(tax, part := fake.add_issue("Rates", type="Sub-task"))
        fake.attach(cart, "cart.patch")
        fake.set_day(MAY_9)
        fake.comment(part, f"Up for review: {PULL}4")
        fake.attach(search, "screen.png")
        assert list(map(signs, live(fake))) == [(MAY_2, True, MAY_2), (MAY_9, True, MAY_9), (MAY_9, False, None)]


@pytest.mark.parametrize(
    ("order", "placed"),
    [
        ([1, 2, 3, 4, 9, 10], 0),
        ([10, 9, 4, 3, 2, 1], 0),
        ([2, 3, 4, 5, 6, 1], 0),
        ([2, 1, 3, 4, 5, 6], 1),
        ([8, 1, 6, 2, 3, 4, 5, 7, 9], 3),
        ([2, 9, 8, 7, 6, 5], 1),
        ([4, 1, 6, 3, 5, 2], 6),
    ],
)
def test_only_rows_that_were_moved_by_hand_have_a_position(issues, order, placed):
    found = issues("ID,Title\n" + "".join(f"R-{number},Work\n" for number in order))
    assert [it.position for it in found] == [*range(1, placed + 1), *[None] * (len(order) - placed)]


@pytest.mark.parametrize("column", ["Created", "Updated"])
@pytest.mark.parametrize(("days", "is_by_hand"), [("123456", False), ("997531", False), ("111112", True)])
def test_a_sheet_that_is_sorted_by_a_date_has_no_positions(issues, column, days, is_by_hand):
    rows = "".join(f"{key},Work,2027-05-0{day}\n" for key, day in zip("416352", days, strict=True))
    assert {bool(it.position) for it in issues(f"ID,Title,{column}\n{rows}")} == {is_by_hand}


def test_rows_without_ids_are_in_their_authors_order_and_an_apis_are_not(issues):
    assert [it.position for it in issues("Title,Cost\nCart,1\nTax,2\n")] == [1, 2]
    for item in (
        lambda n: {"number": n},
        lambda n: {"identifier": f"A-{n}", "title": "Work"},
        lambda n: {"key": f"A-{n}", "fields": {}},
    ):
        assert not any(it.position for it in issues([item(n) for n in (4, 1, 6, 3, 5, 2)]))


def test_each_list_of_a_board_is_judged_by_itself(issues):
    lists = [{"id": "a", "name": "Backlog", "pos": 1}, {"id": "b", "name": "To do", "pos": 2}]
    order = zip("aaabbbb", (2, 4, 6, 7, 1, 3, 5), strict=True)
    cards = [{"idShort": n, "name": "Work", "idList": home, "pos": pos} for pos, (home, n) in enumerate(order)]
    assert {it.id: it.position for it in issues({"lists": lists, "cards": cards}) if it.position} == {"7": 1}


def test_each_jira_project_of_a_plan_is_judged_by_its_own_rank():
    with FakeJira() as fake:
        api = fake.add_project("API")
        for project in fake.project, api:
            keys = [project.add_issue("Work") for _ in range(5)]
        api.issue(keys[3]).fields["Rank"] = "0|a:"
        found = live(fake, projects=[api.source])
    assert {it.id: it.position for it in found if it.position} == {keys[3]: 1}
