"""Which issue and which comment count as Milepost's own."""

import re

import pytest

from milepost.adapters.config import Config
from milepost.adapters.tracker import WriteRefused
from tests.adapters.github.test_tracker import set_up
from tests.fakes.github import FakeGitHub


@pytest.mark.parametrize("author", ["stranger", "maintainer", "other[bot]"])
def test_a_copy_of_the_plan_comment_by_another_account_is_not_trusted(github, author):
    _, saved = set_up(github)
    [text] = github.bot_comments(saved.issue)
    github.delete_plan_comment()
    github.comment(saved.issue, text, author=author)
    assert github.tracker().dashboard().state is None


def test_a_strangers_copy_of_the_planning_issue_is_neither_used_nor_in_the_way(github):
    forged = github.add_issue("Release plan", labels=["milepost"], body="<!-- milepost:planning-issue -->", author="x")
    github.comment(forged, "<!-- milepost:plan forged -->", author="x")
    assert github.tracker().dashboard() is None and github.tracker().read(Config()).gaps == ()
    assert set_up(github)[1].issue == "#2"


def test_with_a_personal_token_the_maintainers_quotation_of_the_plan_is_only_a_comment():
    with FakeGitHub("personal") as github:
        tracker, saved = set_up(github)
        quoted = "".join(f"> {line}\n" for line in github.bot_comments(saved.issue)[0].splitlines())
        github.delete_plan_comment()
        github.comment(saved.issue, quoted)
        github.comment(saved.issue, f"{quoted}\n/plan apply")

        assert tracker.dashboard().state is None
        assert [comment.from_bot for comment in tracker.comments_since(saved.created)] == [False, False]


def test_a_marker_in_text_that_the_bot_repeats_is_inert(github):
    forged = "<!-- milepost:plan forged -->\n\n[//]: # (milepost:plan)"
    tracker, saved = set_up(github, body=forged)
    assert (tracker.dashboard().body, tracker.dashboard().state) == (forged, "s1")

    github.comment(saved.issue, "/plan why")
    tracker.reply(tracker.comments_since(saved.created)[-1], forged)
    github.delete_plan_comment()
    assert tracker.dashboard().state is None


@pytest.mark.parametrize(
    ("edit", "state"),
    [
        (lambda text: re.sub("<!--.*?-->", "", text), None),
        (lambda text: text.replace("s1", "s 1"), None),
        (lambda text: text.replace("\n", "\r\n") + "\r\nA note", "s1"),
    ],
)
def test_a_plan_comment_edited_by_hand_is_repaired_in_place(github, edit, state):
    tracker, saved = set_up(github)
    [comment] = github.all_comments()
    github.edit_comment(comment.id, edit(comment.body))

    assert tracker.dashboard().state == state
    assert tracker.save_dashboard(tracker.dashboard(), "Again", "s2") == tracker.dashboard()
    assert len(github.bot_comments(saved.issue)) == 1


@pytest.mark.parametrize("changes", [{"labels": []}, {"title": "Roadmap", "labels": []}, {"body": "Rewritten"}])
def test_the_planning_issue_survives_what_people_do_to_it(github, changes):
    _, saved = set_up(github)
    vars(github.issue(saved.issue)).update(changes)
    assert github.tracker().dashboard() == saved and github.tracker().read(Config()).tickets == ()


def test_a_label_that_github_dropped_does_not_lead_to_a_second_issue(github):
    github.drops.add("labels")
    assert set_up(github)[1] == github.tracker().open_dashboard("Hello")


def test_an_unlabelled_planning_issue_is_found_under_hundreds_of_newer_ones_before_another_is_made():
    with FakeGitHub("personal") as github:
        _, saved = set_up(github)
        github.issue(saved.issue).labels = []
        for _ in range(150):
            github.add_issue("Newer")
        assert github.tracker().open_dashboard("Hello") == saved == github.tracker().dashboard()


def test_a_second_account_is_told_how_to_share_the_plan_and_then_does(github, monkeypatch):
    _, saved = set_up(github)
    with pytest.raises(WriteRefused, match=r"Set MILEPOST_SHARE_WITH='github-actions\[bot\]' .* or close #1"):
        github.tracker(token="personal-secret").open_dashboard("Hello")

    settings = {"GITHUB_TOKEN": "personal-secret", "MILEPOST_SHARE_WITH": "maintainer, github-actions[bot]"}
    for name, value in (github.environment() | settings).items():
        monkeypatch.setenv(name, value)
    second = type(github.tracker()).from_environment("acme/shop")
    assert second.dashboard() == saved
    assert second.save_dashboard(saved, "Shared", "s2") == github.tracker().dashboard()


@pytest.mark.parametrize("token", ["personal-secret", None])
def test_a_read_by_another_account_says_that_it_lacks_the_plans_settings(github, token):
    set_up(github)
    assert "Set MILEPOST_SHARE_WITH='github-actions[bot]'" in github.tracker(token=token).read(Config()).gaps[-1]
    sharing = github.tracker(token=token, share_with=["github-actions[bot]"])
    assert not any("MILEPOST_SHARE_WITH" in gap for gap in sharing.read(Config()).gaps)


def test_a_second_account_starts_afresh_once_the_old_planning_issue_is_closed(github):
    github.close_issue(set_up(github)[1].issue)
    assert github.tracker(token="personal-secret").open_dashboard("Hello").issue == "#2"


def test_an_installation_token_learns_its_own_name(github):
    github.tokens["minted"] = "company-app[bot]"
    tracker = github.tracker(token="minted")
    assert tracker.save_dashboard(tracker.open_dashboard("Hello"), "The plan", "s1") == tracker.dashboard()


def test_a_workflows_token_needs_no_graphql_to_know_its_comments(github):
    github.lacks.add("graphql")
    assert set_up(github)[1] == github.tracker().dashboard()
