import re

import pytest

from milepost.plugin.render.catalogue import Catalogue
from milepost.plugin.render.documents.plans import plan_document, plans_document
from milepost.plugin.render.sections.assumed import assumption_notes
from milepost.plugin.render.sections.changes import move_blocks
from milepost.plugin.render.text import plain
from milepost.plugin.render.view import MAX_DETAIL, View
from milepost.plugin.render.words import percent
from milepost.plugin.render.writers.markdown import to_markdown
from milepost.plugin.render.writers.wiki import to_wiki
from milepost.solver import InputError
from milepost.solver.model.results import Present, Reason, Share
from tests.plugin.render.made_up import backlog_of, difference_of, five_plans, plan_of, result_of
from tests.plugin.render.shop import table_with

# Values 2, 3, 4, 5 and 6, which make 20. Costs 2, 3, 1, 2 and 3.
BACKLOG = backlog_of(5)
PLAN = plan_of(BACKLOG, {"1.0": ["#5", "#4"], "1.1": ["#3", "#2"]})
OTHER = plan_of(BACKLOG, {"1.0": ["#3", "#4"], "1.1": ["#5", "#1"]}, 1)


def opening(result):
    return plain(plans_document(result, View())[0].text)


def text_of(result, **view):
    return to_markdown(plans_document(result, View(**view)))


@pytest.mark.parametrize(
    ("bound", "ending"),
    [(18, ", the most that the limits allow."), (18.06, ", within 0.4% of the most that the limits allow."), (20, ".")],
)
def test_the_opening_claims_only_what_the_bound_proves(bound, ending):
    assert opening(result_of(BACKLOG, PLAN, bound=bound)) == (
        f"Recommended: plan A (Balanced) ships 4 of 5 issues in 2 releases, with 90% of the value{ending}"
    )


def test_the_best_plans_claim_is_not_made_for_another():
    assert "the most that" not in to_markdown(plan_document(result_of(BACKLOG, PLAN, OTHER, bound=18), "b", View()))


def test_with_a_present_plan_the_difference_comes_first_and_its_faults_are_named():
    change = difference_of(("#5", "1.1", "1.0"), ("#2", None, "1.1"), ("#1", "1.1", None), value=0.05, early=0.06)
    present = Present(plan=OTHER, breaks=["#3 ships before its blocker"])
    result = result_of(BACKLOG, PLAN.model_copy(update={"change": change}), present=present)
    document = plans_document(result, View())
    assert "(Balanced) drops 1 issue, moves 1 and adds 1. That delivers 5.0% more" in opening(result)
    assert table_with("From", document[1:2])["#5"] == ["Task 5", "1.1", "1.0"]
    assert table_with("Now", document)["Value delivered"] == ["90%", "85%"]
    assert "`#3` ships before its blocker" in to_markdown(document)


def test_an_unchanged_plan_says_that_nothing_needs_to_move():
    result = result_of(BACKLOG, PLAN.model_copy(update={"change": difference_of()}))
    assert "nothing needs to move" in opening(result)


def test_many_additions_do_not_bury_a_move():
    additions = [(f"#{n}", None, "1.1") for n in range(2, 60)]
    moves, added = move_blocks(difference_of(*additions, ("#1", "1.0", "1.1")), Catalogue(backlog_of(60), View()))
    assert list(table_with("From", [moves])) == ["#1"]
    assert plain(added.items[0]).endswith("#7 and 52 more")


def test_alternatives_show_only_the_measures_that_this_backlog_has():
    split = plan_of(BACKLOG, {"1.0": ["#1"]}, 2, pairs_split=2, pairs_total=9)
    assert table_with("A: Balanced", plans_document(result_of(BACKLOG, PLAN, split), View())) == {
        "Issues planned": ["4", "1"],
        "Releases": ["2", "1"],
        "Value delivered": ["90%", "10%"],
        "Value in 1.0": ["55%", "10%"],
        "Related pairs split": ["none", "2 of 9"],
    }


def test_value_is_not_spoken_of_when_no_issue_has_one():
    result = five_plans(backlog_of(0, issues=[{"id": f"#{n}"} for n in range(20)]), 2, 5)
    assert "%" not in text_of(result, unit="issues")


def test_releases_show_their_load_and_the_value_so_far():
    assert table_with("Load", plans_document(result_of(BACKLOG, PLAN), View(unit="hours"))) == {
        "1.0": ["2", "5 of 30 hours", "55%"],
        "1.1": ["2", "4 of 30 hours", "90%"],
    }


def test_a_few_left_out_issues_each_get_their_reason_and_many_are_grouped():
    assert table_with("Why", plans_document(result_of(BACKLOG, PLAN), View())) == {
        "#1": ["Task 1", "no release has room for it"]
    }
    backlog = backlog_of(100)
    plan = plan_of(backlog, {"1.0": ["#1"]})
    blocked = {f"#{n}": Reason(kind="blocked", text=f"blocked by #{n + 50}") for n in range(2, 32)}
    text = text_of(result_of(backlog, plan.model_copy(update={"left_out": plan.left_out | blocked})))
    assert "- No release has room for it (69)" in text
    assert "- Blocked by work that is left out (30)" in text


def test_a_starved_stakeholder_is_pointed_out():
    shares = [
        Share(name="sales", by_release=[0.6, 0.95], delivered=0.95, starved=False),
        Share(name="ops", by_release=[0, 0.1], delivered=0.1, starved=True),
    ]
    document = plans_document(result_of(BACKLOG, PLAN.model_copy(update={"stakeholders": shares})), View())
    assert table_with("1.1", document) == {"sales": ["60%", "95%"], "ops": ["0%", "10%"]}
    assert "Plan A starves ops (10%)" in to_markdown(document)


def test_assumptions_are_grouped_and_say_how_to_do_better():
    issues = [{"id": f"#{n}", "value": n} | ({"cost": 3} if n > 5 else {}) for n in range(1, 9)]
    assert assumption_notes(backlog_of(0, issues=issues)) == [
        "5 of 8 issues have no size (#1, #2, #3 and 2 more): assumed 3 points (marked ~).",
        "No issue gives its urgency or risk rating, so all are taken as equal.",
        "For a better plan, give issues labels or fields such as cost:5, urgency:7 and risk:4.",
    ]
    assert assumption_notes(BACKLOG) == []


def test_nothing_to_plan_is_said_kindly():
    empty = backlog_of(0)
    assert opening(result_of(empty, plan_of(empty, {}))).startswith("There are no open issues to plan.")
    text = text_of(result_of(BACKLOG, plan_of(BACKLOG, {})))
    assert text.startswith("**Nothing can be planned**")
    assert "no release has room" in text


def test_a_plan_that_is_not_on_offer_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"no plan 'Z' on offer\. Choose A or B"):
        plan_document(result_of(BACKLOG, PLAN, OTHER), "Z", View())


def test_there_is_no_chart_without_a_trade_off():
    assert "mermaid" not in to_markdown(plans_document(result_of(BACKLOG, PLAN, OTHER), View(), chart=True))


def test_a_plan_made_without_priorities_says_so_at_the_top():
    blank = backlog_of(0, issues=[{"id": "#1", "value": 9}, {"id": "#2"}, {"id": "#3"}])
    assert "Most issues have no priority" in opening(result_of(blank, plan_of(blank, {"1.0": ["#1"]})))
    assert "priority" not in opening(result_of(BACKLOG, PLAN))


def test_urgent_work_that_is_left_out_is_pointed_out():
    assert "**Urgent, yet left out:** `#4`." in text_of(result_of(BACKLOG, plan_of(BACKLOG, {"1.0": ["#1"]})))
    assert "Urgent, yet" not in text_of(result_of(BACKLOG, PLAN))


def test_a_release_that_the_team_filled_is_folded_and_the_next_is_open():
    issues = [{"id": f"#{n}", "title": f"Task {n}", "cost": 5, "pin": "1.0", "current": "1.0"} for n in range(7)]
    backlog = backlog_of(0, issues=[*issues, {"id": "#7", "title": "Task 7"}])
    text = text_of(result_of(backlog, plan_of(backlog, {"1.0": [it["id"] for it in issues], "1.1": ["#7"]})))
    assert "| 35 points (5 over) |" in text
    assert "<summary>1.0: 7 issues, all pinned</summary>" in text
    assert "**1.1: 1 issue**" in text
    assert re.findall(r"Task \d", text) == ["Task 7"]


def test_many_notes_are_folded_after_the_first_few():
    shown, folded = text_of(result_of(BACKLOG, PLAN), notes=tuple(f"Odd {n}." for n in range(9))).split("5 more notes")
    assert (shown.count("Odd"), folded.count("Odd")) == (4, 5)


def test_ten_thousand_issues_make_a_document_that_can_be_read():
    text = text_of(five_plans(backlog_of(10_000), 6, 1000))
    assert len(text.splitlines()) < 350
    assert "Left out: 4,000 issues" in text


@pytest.mark.parametrize("noise", ["&", "<", "@a ", "`|", ":)"])
def test_the_last_detail_fits_whatever_the_backlog(noise):
    long = noise * 300
    people = [{"name": f"{n}{long}"} for n in range(30)]
    issues = [{"id": f"{n}{long}", "title": long, "url": "https://x.test/" + long, "value": n} for n in range(400)]
    for number, issue in enumerate(issues):
        issue |= {field: 2 for step, field in enumerate(["cost", "risk", "urgency", "time"], 2) if number % step}
    backlog = backlog_of(0, issues=issues, stakeholders=people)
    result = five_plans(backlog, 50, 4, prefix=long, notes=[f"{n}{long}" for n in range(50)])
    moves = [(issue["id"], long if n % 2 else None, f"{n}{long}") for n, issue in enumerate(issues)]
    starved = [share.model_copy(update={"starved": True}) for share in result.plans[0].stakeholders]
    plans = [p.model_copy(update={"change": difference_of(*moves), "stakeholders": starved}) for p in result.plans]
    result = result.model_copy(update={"plans": plans, "present": Present(plan=plans[1], breaks=[long] * 50)})
    view = View(notes=(long,) * 20, detail=MAX_DETAIL)
    for document in plans_document(result, view, chart=True), plan_document(result, "B", view):
        assert max(len(to_markdown(document)), len(to_wiki(document))) < 8000


@pytest.mark.parametrize(("share", "said"), [(0, "0%"), (0.001, "<1%"), (0.914, "91%"), (0.999, "99%"), (1, "100%")])
def test_a_share_is_never_rounded_to_all_or_nothing(share, said):
    assert percent(share) == said


def test_where_values_are_equal_the_bound_is_said_to_count_issues():
    backlog = backlog_of(0, issues=[{"id": key, "value": 1} for key in "XYZ"])
    result = result_of(backlog, plan_of(backlog, {"1.0": ["X", "Y"]}), bound=2)
    assert "2 of 3 issues in 1 release, the most issues that the limits allow." in opening(result)


def test_the_present_plan_gets_no_column_beside_a_recommendation_that_is_the_same():
    result = result_of(BACKLOG, PLAN, OTHER, present=Present(plan=PLAN, breaks=()))
    assert "| A: Balanced | B: Most value soonest |\n" in text_of(result)


def test_no_release_has_room_for_part_of_an_issue():
    issues = [{"id": f"#{n}", "cost": 1} for n in range(9)]
    offered = plan_of(backlog := backlog_of(0, issues=issues), {"1.0": [it["id"] for it in issues[:8]]})
    offered = offered.model_copy(update={"releases": (offered.releases[0].model_copy(update={"capacity": 8.5}),)})
    assert "8 of 8 issues" in text_of(result_of(backlog, offered), unit="issues")
