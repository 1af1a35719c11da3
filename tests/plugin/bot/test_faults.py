"""Whichever request of an apply fails, and wherever a rival turn cuts in, the end is the same."""

import contextlib
import re

import pytest

from milepost.adapters.tracker import TrackerUnavailable
from milepost.plugin.bot.turn import apply_plan
from tests.plugin.bot.rig import ISSUES, Team


@contextlib.contextmanager
def asked_to(new_server, *commands):
    with new_server() as server:
        team = Team(server.project, ISSUES[:2], "capacity: 5\n")
        team.turn()
        for command in commands[:-1]:
            team.say(command)
        team.write(commands[-1])
        server.requests.clear()
        yield team


def end_of(team):
    project, state = team.project, team.state
    comments = [re.sub(r"milepost.plan.\S+|http://[\d.:]+", "", it) for it in project.bot_comments(team.planning_issue)]
    return project.assignment(), project.releases(), comments, state.placed, state.journal


def undisturbed(new_server, *commands):
    with asked_to(new_server, *commands) as team:
        team.turn()
        return list(team.project.requests), end_of(team)


@pytest.mark.parametrize("fault", ["error", "rate_limit", "lost_reply", "cut"])
def test_an_apply_ends_the_same_whichever_request_fails(new_server, fault):
    """After a cut the request has been carried out and nothing more gets through, as when the process is killed."""
    requests, expected = undisturbed(new_server, "apply")
    assert len(expected[0]) == 2
    for number, request in enumerate(requests, 1):
        with asked_to(new_server, "apply") as team:
            team.project.fail(number, fault)
            with contextlib.suppress(*[TrackerUnavailable] * (fault == "cut")):
                team.turn()
            if fault == "cut":
                team.project.heal()
                team.turn()
            assert end_of(team) == expected, f"request {number}: {request}"


def cut_at_each_write(new_server, *commands):
    requests, expected = undisturbed(new_server, *commands)
    for number, (method, path) in enumerate(requests, 1):
        if method != "GET" and not path.endswith("graphql"):
            with asked_to(new_server, *commands) as team:
                team.project.fail(number, "cut")
                with contextlib.suppress(TrackerUnavailable):
                    team.turn()
                team.project.heal()
                yield team, expected


def test_an_undo_ends_the_same_wherever_it_is_killed(new_server):
    for team, expected in cut_at_each_write(new_server, "apply", "undo"):
        team.turn()
        assert end_of(team) == expected and expected[:2] == ({}, {})


def test_the_command_line_answers_a_comment_whose_apply_it_finishes(github):
    for team, expected in cut_at_each_write(type(github), "apply"):
        apply_plan(team.project.tracker())
        team.turn()
        assert end_of(team) == expected


def test_a_rival_turn_at_any_point_does_no_harm(github):
    requests, expected = undisturbed(type(github), "apply")
    for number in range(1, len(requests) + 1):
        with asked_to(type(github), "apply") as team:
            team.project.before(number, team.turn)
            team.turn()
            assert end_of(team) == expected, f"request {number}"


def test_a_slow_apply_gives_way_to_the_undo_of_a_rival_that_overtook_it(github):
    requests, _ = undisturbed(type(github), "apply")
    for number in range(1, len(requests) + 1):
        with asked_to(type(github), "apply") as team:
            undo = team.write("undo")
            team.project.before(number, team.turn)
            team.turn()
            assert (team.project.assignment(), team.project.releases()) == ({}, {}), f"request {number}"
            assert len(team.replies(undo)) == 1


def test_a_first_turn_in_auto_mode_ends_the_same_wherever_it_is_killed(github):
    def start(server):
        return Team(server.project, ISSUES[:2], "capacity: 5\nbot: {mode: auto}\n")

    whole = start(github)
    whole.turn()
    for number in range(1, len(github.requests) + 1):
        with type(github)() as server:
            team = start(server)
            server.fail(number, "cut")
            with contextlib.suppress(TrackerUnavailable):
                team.turn()
            server.heal()
            team.turn()
            assert end_of(team) == end_of(whole), f"request {number}"


def test_finishing_an_apply_does_not_redo_a_move_that_a_person_took_back(team, github):
    plan = team.offered()
    team.write("apply")

    def die_after_four_moves():
        github.fail(1, "outage") if len(github.assignment()) == 4 else github.before(1, die_after_four_moves)

    github.before(1, die_after_four_moves)
    with pytest.raises(TrackerUnavailable):
        team.turn()
    github.heal()
    first = team.state.journal.moves()[0].issue
    github.set_release(first, None)
    team.turn()
    assert github.assignment() == {key: release for key, release in plan.items() if key != first}
    assert first not in team.offered()
