"""Several repositories, or Jira projects, in one plan."""

import re
from contextlib import suppress
from datetime import date

import pytest

from milepost.adapters.tracker import TrackerError, TrackerUnavailable
from milepost.plugin.bot.dashboard import planning_issue
from milepost.plugin.bot.loading import load_project
from milepost.plugin.bot.state.packing import unpack
from milepost.plugin.bot.turn import apply_plan, undo_apply
from milepost.plugin.render.documents.check import check_document
from tests.fakes.github import FakeGitHub
from tests.fakes.jira import FakeJira
from tests.fakes.server import Refusal
from tests.plugin.bot.rig import Team

SHOP = (("Checkout", 5, 10, 5), ("Search", 5, 4, 5))
API = (("Payments endpoint", 5, 9, 5), ("Rate limits", 5, 2, 5))


class Forbidden(dict):
    """Releases that the bot may not add to, as only the attempt shows."""

    def __setitem__(self, *_):
        raise Refusal(403, {"message": "Resource not accessible"})


class Joint:
    """The home, `shop`, with `api` as a further project."""

    def __init__(self, fake, config="", joined=True, api="api"):
        self.fake, self.config = fake, f"capacity: 10\n{config}"
        self.shop, self.api = Team(fake.project, SHOP, self.config), Team(fake.add_project(api), API, None)
        self.teams = self.shop, self.api
        if joined:
            self.join()

    def join(self):
        self.fake.project.set_config(f"{self.config}\nprojects: [{self.api.project.source}]")

    def id(self, team, index):
        key = team.ids[index]
        return team.project.name + key if key.startswith("#") else key

    def ask(self, command, on, author="maintainer"):
        """On an issue of `api`."""
        comment = self.api.write(command, on=on, author=author)
        self.shop.turn()
        [reply] = self.api.replies(comment, on)
        return reply

    def contents(self):
        return [(team.project.releases(), team.project.assignment()) for team in self.teams]

    def places(self):
        return [team.project.assignment().get(key) for team in self.teams for key in team.ids]


@pytest.fixture(params=[lambda: FakeGitHub("personal"), FakeJira], ids=["github", "jira"])
def either(request):
    """A workflow's own token would not reach a second repository."""
    with request.param() as fake:
        yield fake


@pytest.fixture
def joint(either):
    return Joint(either)


@pytest.fixture
def repositories():
    with FakeGitHub("personal") as fake:
        yield Joint(fake)


def test_one_comment_plans_all_and_an_apply_and_its_undo_reach_each(joint):
    before = joint.contents()
    joint.shop.turn()
    assert "Payments endpoint" in joint.shop.dashboard and joint.api.project.planning_issues() == []
    assert "4 issues changed" in joint.shop.say("apply")
    first, second = joint.shop.project.releases()
    assert joint.places() == [first, second, first, second]
    assert joint.api.project.releases() == joint.shop.project.releases()
    assert joint.shop.writes_of(joint.shop.turn) == []
    assert "Undid" in joint.ask("undo", on=joint.api.ids[0])
    assert joint.contents() == before


def test_a_release_that_one_project_lacks_is_copied_with_its_date_and_only_the_copy_is_undone(joint):
    joint.shop.project.add_release("1.0", date(2027, 3, 1))
    before = joint.contents()
    assert f"1.0 in {joint.api.project.name}" in repr(apply_plan(joint.fake.tracker(), dry_run=True).document)
    assert joint.fake.writes == []
    apply_plan(joint.fake.tracker())
    assert joint.api.project.releases()["1.0"] == date(2027, 3, 1) and joint.places()[::2] == ["1.0", "1.0"]
    assert joint.shop.writes_of(joint.shop.turn) == []
    undo_apply(joint.fake.tracker())
    assert joint.contents() == before


@pytest.mark.parametrize("kind", ["native", "prose"])
def test_a_link_between_projects_is_a_real_link(joint, kind):
    shop, api = (team.project for team in joint.teams)
    if kind == "native":
        shop.add_blocker(api.issue(joint.api.ids[1]), joint.shop.ids[0])
    else:
        shop.issue(joint.shop.ids[0]).body = f"Blocked by {joint.id(joint.api, 1)}"
    backlog = load_project(shop.tracker()).backlog
    assert [(it.source, it.target) for it in backlog.links] == [(joint.id(joint.api, 1), joint.id(joint.shop, 0))]
    assert not any(issue.waiting for issue in backlog.issues)
    apply_plan(shop.tracker())
    checkout, _, _, blocker = joint.places()
    assert blocker <= checkout


def test_a_link_given_by_comment_is_written_across_projects(joint):
    joint.shop.turn()
    joint.shop.say(f"{joint.shop.ids[0]} depends on {joint.id(joint.api, 1)}")
    links = load_project(joint.fake.tracker()).backlog.links
    assert [(it.source, it.target) for it in links] == [(joint.id(joint.api, 1), joint.id(joint.shop, 0))]
    assert joint.shop.state.rules == ()


def test_a_bare_number_means_the_project_where_it_is_written_and_facts_go_to_their_issue(joint):
    joint.shop.turn()
    joint.shop.say("exclude 2")
    joint.ask("require 2", on=joint.api.ids[0])
    joint.ask("estimate 3", on=joint.api.ids[0])
    scope = load_project(joint.fake.tracker()).settings.scope
    assert scope == {joint.id(joint.shop, 1): "exclude", joint.id(joint.api, 1): "require"}
    assert "cost:3" in joint.api.project.issue(1).labels and "cost:5" in joint.shop.project.issue(1).labels


def test_joining_and_leaving_lose_no_rule_placement_or_undo(either):
    joint = Joint(either, joined=False)
    shop = joint.shop
    shop.turn()
    shop.say(f"exclude {shop.ids[1]}")
    shop.say("apply")
    before = shop.state
    joint.join()
    shop.turn()
    project = load_project(either.tracker())
    assert project.settings.scope == {joint.id(shop, 1): "exclude"} and not project.by_hand
    assert (shop.state.rules, shop.state.placed, shop.state.notices) == (before.rules, before.placed, ())
    assert joint.api.turn().problem
    either.project.set_config(joint.config)
    assert "Undid" in shop.say("undo") and either.assignment() == {} and shop.state.rules == before.rules
    assert joint.api.turn().problem is None


def test_an_apply_and_an_undo_are_finished_though_every_turn_is_cut_off(joint):
    def limp_through(command):
        """Each turn makes one write. Jira's saves take several, so a turn that only repeats one gets one more."""
        comment, allowed = joint.shop.write(command), 1
        for cuts in range(60):
            joint.fake.fail_write(allowed, "cut")
            before = joint.contents()
            with suppress(TrackerUnavailable):
                joint.shop.turn()
                joint.fake.heal()
                assert cuts > 6 and len(joint.shop.replies(comment)) == 1
                return
            joint.fake.heal()
            allowed = allowed + 1 if joint.contents() == before and "/propert" in joint.fake.writes[-1][1] else 1
        pytest.fail("It never settled.")

    joint.fake.add_release("1.0")
    joint.shop.turn()
    before = joint.contents()
    limp_through("apply")
    assert joint.places() == ["1.0", "1.1"] * 2
    assert [len(team.project.milestones) for team in joint.teams] == [2, 2]
    limp_through("undo")
    assert joint.contents() == before


def test_a_command_takes_write_access_wherever_it_would_write(joint):
    joint.shop.project.roles["kim"] = "write"
    joint.shop.turn()
    assert "Nothing was changed" not in joint.shop.say("max releases 5", author="kim")
    before = joint.contents()
    for command in "apply", f"estimate {joint.id(joint.api, 0)} 3":
        assert f"would also change {joint.api.project.name}" in joint.shop.say(command, author="kim")
    assert joint.contents() == before and "cost:5" in joint.api.project.issue(1).labels
    joint.api.project.roles["kim"] = "write"
    assert "Applied" in joint.shop.say("apply", author="kim")
    del joint.api.project.roles["kim"]
    before = joint.contents()
    for command in "undo", "due Release 1 2027-06-01":
        assert f"would also change {joint.api.project.name}" in joint.shop.say(command, author="kim")
    assert joint.contents() == before


def test_write_access_to_a_further_project_gives_no_say_over_the_home(joint):
    joint.api.project.roles["kim"] = "write"
    joint.shop.turn()
    assert "Nothing was changed" in joint.ask("apply", on=joint.api.ids[0], author="kim") and not any(joint.places())


def test_a_release_that_one_project_refuses_is_left_in_none(joint):
    joint.shop.turn()
    joint.api.project.milestones = Forbidden()
    assert "Applied" not in joint.shop.say("apply") and joint.contents() == [({}, {})] * 2


def test_a_workflows_own_token_is_told_that_it_reaches_one_repository_before_anything_moves(github):
    joint = Joint(github)
    joint.shop.turn()
    assert "a token that covers all" in joint.shop.say("apply") and joint.contents() == [({}, {})] * 2
    joint.api.project.private = True
    with pytest.raises(TrackerError, match="a token that covers all"):
        joint.shop.turn()


def test_in_auto_mode_any_rule_takes_write_access_to_all(either):
    joint = Joint(either, "bot: {mode: auto}")
    joint.shop.project.roles["kim"] = "write"
    joint.shop.turn()
    assert "write access to every project's" in joint.shop.say("capacity 5", author="kim")


def test_a_project_that_cannot_be_read_stops_the_turn_with_nothing_written(joint):
    joint.shop.turn()
    joint.shop.write("apply")
    joint.fake.projects = {name: it for name, it in joint.fake.projects.items() if it is not joint.api.project}
    joint.fake.writes.clear()
    with pytest.raises(TrackerError, match=f"takes in {joint.api.project.source}, which cannot be read"):
        joint.shop.turn()
    assert joint.fake.writes == []


def test_a_project_is_in_one_plan_only(joint):
    joint.shop.turn()
    joint.fake.writes.clear()
    assert f"planned with {joint.shop.project.name}" in str(joint.api.turn().problem) and joint.fake.writes == []
    rival = Team(joint.fake.add_project("web"), SHOP, f"projects: {joint.api.project.source}")
    command = joint.api.write("help", on=joint.api.ids[0])
    assert f"already planned with {joint.shop.project.name}" in str(rival.turn().problem)
    assert joint.api.replies(command, joint.api.ids[0]) == []


def test_of_two_plans_that_take_in_a_repository_at_once_the_later_stops(repositories):
    fake = repositories.fake
    rival = Team(fake.add_project("web"), SHOP, "projects: github:acme/api")
    problem = repositories.shop.turn(on_projects=lambda _: rival.turn()).problem
    assert "already planned with acme/web" in str(problem) and "Payments" not in repositories.shop.dashboard


def test_a_project_joins_once_its_own_plan_is_closed_and_its_old_commands_do_not_run_again(either):
    joint = Joint(either, joined=False)
    joint.shop.turn()
    joint.api.turn()
    joint.api.say("capacity 99", on=joint.api.ids[0])
    joint.join()
    assert "has a plan of its own" in str(joint.shop.turn().problem)
    joint.api.project.close_issue(joint.api.planning_issue)
    assert joint.shop.turn().problem is None and joint.shop.state.rules == ()


def test_a_release_renamed_in_each_project_in_turn_is_never_taken_for_deleted(joint):
    apply_plan(joint.fake.tracker())
    name = joint.places()[0]
    for team in joint.teams:
        team.project.milestone(name).title = "Spring"
        joint.shop.turn()
    assert "was deleted" not in joint.shop.dashboard and joint.places()[::2] == ["Spring", "Spring"]


def test_a_project_adds_nothing_to_a_release_that_it_has_closed(joint):
    joint.shop.project.add_issue("Old work", labels=["cost:9"], release="1.0", closed=True)
    joint.shop.project.close_release("1.0")
    joint.api.project.add_release("1.0")
    apply_plan(joint.fake.tracker())
    assert [place == "1.0" for place in joint.places()] == [False, False, True, True] and all(joint.places())


def all_that_shows(project):
    """Its comments, the state behind them, and the names of its pictures and releases."""
    pictures = [it.name for issue in project.issues.values() for it in getattr(issue, "attachments", ())]
    state = unpack(project.tracker().dashboard().state)
    return repr([[it.body for it in project.all_comments()], state, pictures, project.releases()]).casefold()


def fill_with_secrets(joint):
    api, (first, second) = joint.api.project, joint.api.ids
    joint.shop.project.private, api.private = False, True
    epic = api.add_issue("Secret epic")
    api.add_sub_issue(epic, first)
    joint.shop.project.issue(1).parent = api.issue(epic)
    api.add_issue("Epic: secret plans"), api.add_issue("Dependency Dashboard")
    api.add_issue("[secret] Shipped", labels=["cost:1"], closed=True)
    api.issue(first).title, api.issue(second).title = "[secret] Payments", "secret: Rate limits"
    api.issue(first).body = f"The secret launch depends on {joint.id(joint.shop, 1)}.\nDepends on acme/secret#2"
    api.issue(second).body = f"Maybe the secret needs {first}?\nEstimate: 13 secret points\nDue: secret 2027"


def test_a_private_projects_words_never_reach_a_public_plan(joint, monkeypatch):
    shop, secret, drawn = joint.shop, joint.id(joint.api, 0), []
    monkeypatch.setattr(planning_issue, "picture_for", lambda document, style: drawn.append(document))
    fill_with_secrets(joint)
    shop.turn()
    shop.say(f"why {secret}", f"blockers {secret}", "show A", author="stranger")
    shop.say("apply", "status", "next", f"what if exclude {secret}", f"pin {secret} Release 2")
    public = all_that_shows(shop.project) + repr(drawn).casefold()
    assert secret.casefold() in public and not re.findall(".{0,80}(?:secret|payments|rate limits).{0,40}", public)
    reading = load_project(shop.project.tracker()).reading
    assert "secret" not in repr([reading.backlog, check_document(reading, reading.backlog, None)]).casefold()
    assert len(reading.backlog.issues) == 4 and any(it.target == secret for it in reading.backlog.links)


def test_the_titles_go_from_the_comment_when_a_project_turns_private(joint):
    joint.shop.project.private = joint.api.project.private = False
    joint.shop.turn()
    assert "Payments" in joint.shop.dashboard
    joint.api.project.private = True
    joint.shop.turn()
    assert "payments" not in all_that_shows(joint.shop.project)


def test_a_private_plan_is_not_shown_in_a_public_project(joint):
    shop, api = joint.teams
    shop.project.private, api.project.private = True, False
    shop.turn()
    comment = api.write("show A", on=api.ids[0], author="stranger")
    shop.turn(), shop.turn()
    assert ["This plan is private" in it for it in api.replies(comment, api.ids[0])] == [True]
    assert ["Checkout" in it for it in shop.replies(comment)] == [True]
    assert "shop" not in api.project.tracker().membership.mark().casefold()


def test_an_app_reaches_no_further_than_the_homes_installation(repositories):
    fake = repositories.fake
    fake.add_project("globex/secret").private = True
    fake.set_config("projects: github:globex/secret")
    with pytest.raises(TrackerError, match="cannot be read"):
        load_project(fake.app().tracker("acme/shop"))


@pytest.mark.parametrize(
    ("projects", "fault"), [("jira:API", "one plan takes one tracker"), ("acme/api", "Write github:acme/api")]
)
def test_a_wrong_entry_is_a_fault_of_the_config(repositories, projects, fault):
    repositories.fake.set_config(f"projects: [{projects}]")
    assert fault in str(repositories.shop.turn().problem)


def test_the_home_itself_and_a_second_name_for_a_project_add_nothing(repositories):
    fake, heard = repositories.fake, []
    fake.rename(repositories.api.project, "acme/backend")
    fake.set_config("projects: [github:ACME/shop, github:acme/api, github:acme/backend]")
    repositories.shop.turn(on_projects=heard.append)
    assert heard == [("github:acme/backend",)] and len(load_project(fake.tracker()).backlog.issues) == 4
