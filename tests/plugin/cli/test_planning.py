"""plan, check, why, what-if, solve and init on files."""

import json
from typing import get_args

import pytest

from milepost.adapters import load
from milepost.solver import Settings, plan
from milepost.solver.model.settings import Preference
from tests.needs import ROOT


def placed(result):
    return {key: release["name"] for release in result["plans"][0]["releases"] for key in release["issues"]}


def test_plan_prints_the_result_and_keeps_progress_apart(milepost):
    run = milepost("plan backlog.json")
    assert (run.status, run.out.startswith("Recommended: plan A")) == (0, True)
    assert "Café pick-up points" in run.out
    assert run.err and all(step not in run.out for step in run.err.splitlines())


def test_another_plan_can_be_read_in_full(milepost):
    second = milepost("plan", ROOT / "examples/shop.yml", "--json").json["plans"][1]
    run = milepost("plan --plan b", ROOT / "examples/shop.yml")
    assert run.words.startswith(f"Plan B ({second['name']})")


def test_plan_writes_markdown_and_a_page(milepost, folder):
    run = milepost("plan backlog.json --markdown --html plan.html")
    assert "\n| " in run.out and "Wrote plan.html" in run.err
    assert "Live tracking" in (folder / "plan.html").read_text(encoding="utf-8")


def test_the_python_api_plans_as_the_command_does(milepost, folder):
    (folder / "mine.yml").write_text("capacity: 14\nseed: 3\n")
    loaded = load("backlog.json", config="mine.yml")
    result = plan(loaded.backlog, loaded.settings).to_json()
    assert milepost("plan backlog.json --json --config mine.yml").json["plans"] == result["plans"]


def test_plan_json_keeps_every_key_of_version_1(milepost):
    sample = json.loads((ROOT / "tests/samples/plan-v1.json").read_text(encoding="utf-8"))
    result = milepost("plan backlog.json --json").json
    assert result["version"] == 1 and sample.keys() <= result.keys()
    assert sample["plans"][0].keys() <= result["plans"][0].keys()
    assert sample["plans"][0]["scores"].keys() <= result["plans"][0]["scores"].keys()
    assert any("#5" in note and "assumed" in note for note in result["notes"])


def test_options_beat_the_config_which_beats_the_file(milepost, folder):
    def limits(options=""):
        backlog = milepost(f"check backlog.json --json {options}").json
        return backlog["release"]["cost"][1], backlog["budget"]["cost"]

    assert limits() == (10, 24)
    (folder / ".github").mkdir()
    (folder / ".github/milepost.yml").write_text("capacity: 12\nbudget: 30\n")
    (folder / "other.yml").write_text("capacity: 13\n")
    assert [limits(), limits("--capacity 15"), limits("--config other.yml")] == [(12, 30), (15, 30), (13, 24)]
    assert "Using the config in .github" in milepost("check backlog.json --json").err


def test_the_number_of_releases_can_be_limited(milepost):
    assert set(placed(milepost("plan backlog.json --json --max-releases 1").json).values()) == {"1.10"}


def test_fresh_lifts_pins(milepost):
    issues = milepost("check backlog.json --json --fresh").json["issues"]
    assert not any("pin" in issue for issue in issues)


def test_keep_order_keeps_the_order_of_the_file(milepost, folder):
    (folder / "ranked.csv").write_text("ID,Cost,Value\na,2,1\nb,2,5\nc,2,9\n")
    assert milepost("plan ranked.csv --json --capacity 2 --keep-order").json["plans"][0]["ranking"] == ["a", "b", "c"]
    assert milepost("plan ranked.csv --json --capacity 2").json["plans"][0]["ranking"] == ["c", "b", "a"]


def test_a_previous_plan_holds_under_another_seed(milepost, folder):
    first = milepost("plan backlog.json --json")
    (folder / "old.json").write_text(first.out, encoding="utf-16")
    assert placed(milepost("plan backlog.json --json --previous old.json --seed 9").json) == placed(first.json)


def test_a_previous_plan_of_another_backlog_is_pointed_out(milepost, folder):
    (folder / "other.csv").write_text("ID\na\n")
    run = milepost("check other.csv --json --previous", ROOT / "tests/samples/plan-v1.json")
    assert "Is it the right file?" in run.err


def test_what_check_prints_is_valid_input(milepost, folder):
    (folder / "sheet.csv").write_text("ID,Title,Cost,Depends on\n1,Pay,3,2\n2,Cart,,\n")
    first = milepost("check sheet.csv --json")
    (folder / "again.json").write_text(first.out)
    assert milepost("check again.json --json").json == first.json
    assert "cost" in first.json["issues"][1]["assumed"]
    assert "2 issues" in milepost("check sheet.csv").words


def test_why_takes_a_bare_number_and_agrees_with_the_plan(milepost):
    run = milepost("why backlog.json 2")
    opening = run.out.splitlines()[0]
    assert "#2 (Live tracking)" in opening
    assert placed(milepost("plan backlog.json --json").json)["#2"] in opening


def test_what_if_shows_a_difference(milepost):
    run = milepost("what-if backlog.json budget 40")
    assert run.status == 0 and "Seasonal themes" in run.words


@pytest.mark.parametrize("content", ["[]", "issues:\n", "ID,Title\n", '[{"number": 1, "state": "closed"}]'])
def test_an_empty_backlog_is_no_error(milepost, folder, content):
    (folder / "empty").write_text(content)
    for command in "plan empty --html plan.html", "check empty", "what-if empty capacity 3":
        run = milepost(command)
        assert run.status == 0 and "no open issues" in run.words
    assert placed(milepost("plan empty --json").json) == {}


def test_solve_prints_each_phase_and_cuts_the_ranking_given(milepost, folder):
    front = milepost("solve backlog.json --phase 1 --json").json
    assert front["seconds"] >= 0 and {"ranking", "scores"} <= front["front"][0].keys()
    (folder / "ranking.json").write_text('["#3", "#1", "#2"]')
    points = milepost("solve backlog.json --phase 2 --ranking ranking.json --json").json["front"]
    assert {key for point in points for release in point["releases"] for key in release} == {"#1", "#2", "#3"}
    assert "precedence_breaks" in milepost("solve backlog.json --phase 2").out


def test_init_writes_a_config_that_works_and_never_overwrites_it(milepost, folder):
    before = milepost("check backlog.json --json").json
    printed = milepost("init backlog.json --output -").out
    assert not (folder / ".github").exists()
    assert milepost("init backlog.json").status == 0
    config = folder / ".github/milepost.yml"
    assert config.read_text(encoding="utf-8").strip() == printed.strip()
    assert milepost("check backlog.json --json").json["issues"] == before["issues"]
    config.write_text("capacity: 7\n")
    assert (milepost("init backlog.json").status, config.read_text()) == (2, "capacity: 7\n")


def test_a_set_capacity_silences_the_note_on_the_assumed_one(milepost, folder):
    (folder / "sheet.csv").write_text("ID,Title,Cost\n1,Cart,3\n")
    assert "you set a capacity" in milepost("check sheet.csv").words
    assert "you set a capacity" not in milepost("check sheet.csv --capacity 5").words


@pytest.mark.parametrize("preference", get_args(Preference))
def test_every_named_plan_can_be_preferred(milepost, preference):
    expected = plan(load("backlog.json").backlog, Settings(prefer=preference)).to_json()["plans"]
    assert milepost("plan backlog.json --json --prefer", preference.title()).json["plans"] == expected


def test_an_unknown_preference_is_told_the_known_ones(milepost):
    refused = milepost("plan backlog.json --prefer speed")
    assert refused.status == 2 and "--prefer must be 'balance', 'value'" in refused.err and "not speed" in refused.err
