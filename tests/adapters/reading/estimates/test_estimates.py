import csv
import re
from datetime import date
from itertools import groupby, pairwise

import pytest

from tests.adapters.reading.made_up import column, noted, read, ticket
from tests.needs import shared


def stated(reading):
    issue = reading.backlog.issues[0]
    found = {name: getattr(issue, name) for name in reading.origins[issue.id]}
    return {"hours" if name == "cost" and reading.unit == "hours" else name: it for name, it in found.items()}


def priority(level):
    return {"value": level, "urgency": level}


@pytest.mark.parametrize(
    ("labels", "expected"),
    [
        (
            ["cost:5", "Cost = 5", "size/L", "SIZE: Large", "📏 size-l", "5 points", "5sp", "SP-5", "estimate::5"],
            {"cost": 5},
        ),
        (["story-points: 5", "t-shirt: L", "Effort - High", "large effort", "pts/5", "size:L (a week)"], {"cost": 5}),
        (["size/XXL", "Size: 13+pt", "size: 2XL"], {"cost": 13}),
        (["cost:0.5", "cost:0,5", "points: ½", "points: 1/2"], {"cost": 0.5}),
        (["time:16", "effort/2d", "Effort: 16h", "est: 1-3 days", "2 days", "⏱ 16h", "estimate: 1d 8h"], {"hours": 16}),
        (
            ["risk:4", "Risk / High", "risk::4", "🔥 risk-4", "high-risk", "breaking change", "Risiko: hoch"],
            {"risk": 4},
        ),
        (["value:8", "Impact: High", "business-value/8", "high impact", "ＶＡＬＵＥ：８"], {"value": 8}),
        (["Must have", "MoSCoW: Must", "must-have"], {"value": 9}),
        (["urgency:8", "severity: high", "sev2", "Severity/2"], {"urgency": 8}),
        (["P0", "p0: critical", "priority/1", "Priority: Highest", "prio:p0", "🔴 P0"], priority(10)),
        (["P1", "priority-2", "High Priority", "P-high", "pri:high", "Prioridad: Alta", "High"], priority(8)),
        (["area/cost", "Impact: Accessibility", "size: missing", "needs-priority", "S3", "p2p", "E2E", "i18n"], {}),
        (["high availability", "time zones", "bundle size", "value types", "3d", "C#", "v1.2", "2027"], {}),
        (["no-risk-assessment", "needs estimate", "low-level", "work in progress", "critical path", "k8s"], {}),
    ],
)
def test_labels_in_any_usual_spelling(labels, expected):
    assert {label: stated(read(ticket(1, label))) for label in labels} == dict.fromkeys(labels, expected)


def test_real_vocabularies_keep_their_order_and_their_traps():
    with shared("facts/labels.csv").open(encoding="utf-8") as source:
        rows = [row for row in csv.DictReader(source) if "pull" not in row["meaning"]]
    estimates = {"priority": "urgency", "severity": "urgency", "urgency": "urgency", "value": "value", "risk": "risk"}
    estimates |= {"effort": "cost", "complexity": "cost", "difficulty": "cost", "release": "value", "earlier": "cost"}
    for (_, meaning), group in groupby(rows, lambda row: (row["project"], re.sub(r"rank \d", "", row["meaning"]))):
        labels = [row["label"] for row in group]
        reading = read(*(ticket(n, label) for n, label in enumerate(labels)), ticket(99))
        name = estimates.get(re.match(r"\w+", meaning)[0])
        if meaning == "blocked":
            assert all(column(reading, "waiting")[:-1]), labels
        elif meaning.startswith("container"):
            assert column(reading, "id") == ["#99"]
        elif not name:
            assert not any(reading.origins.values()), labels
        else:
            assert all(name in reading.origins[f"#{n}"] for n in range(len(labels))), labels
            amounts = column(reading, name)[:-1][:: 1 if name == "cost" else -1]
            assert "listed" not in meaning or all(a < b for a, b in pairwise(amounts)), labels


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("Estimate: 3", {"cost": 3}),
        ("- **Story points**: 8", {"cost": 8}),
        ("### Size\n\nM\n\n### Risk\n\nHigh - touches billing\n\n### Value\n\n_No response_", {"cost": 3, "risk": 4}),
        ("### How big is this? (story points)\n\n5", {"cost": 5}),
        ("### Estimated effort\n\n2-4 days", {"hours": 24}),
        ("### Priority\n- [ ] Low\n- [x] High\n- [ ] Critical", priority(8)),
        ("### Priority\n- [ ] Low\n- [ ] High", {}),
        ("### Priority\n- Low\n- Medium\n- High", {}),
        ("Priority: High / Medium / Low", {}),
        ("Size: S/M/L", {}),
        ("**Effort:** ~16h (two developer days)", {"hours": 16}),
        ("Estimated effort: Medium (2-3 days)", {"cost": 3, "time": 20}),
        ("Estimate (days): 1,5", {"hours": 12}),
        ("Priority: P1 | Sprint: 7 | Est: 4h", {"hours": 4} | priority(8)),
        ("| Size | Risk |\n|---|---|\n| XL | low |", {"cost": 8, "risk": 2}),
        ("```\ncost: 5\n```\n<!-- Estimate: 3 -->\n~~Size: L~~\n> Risk: high", {}),
        ("Size: 4096\nTime: 10:32\nValue: 255\nCost: $40\nBundle size: 3", {}),
        ("Impact: 3 customers cannot log in", {}),
        ("Time: 3 days ago", {}),
    ],
)
def test_estimates_in_descriptions_and_forms(body, expected):
    assert stated(read(ticket(1, body=body))) == expected


def test_the_first_source_wins():
    facts = {"fields": {"Story Points": 3.0}, "body": "Estimate: 1"}
    tickets = [
        ticket(1, "whale", "cost:4", "size/S", **facts),
        ticket(2, "cost:4", "size/S", **facts),
        ticket(3, "size/S", **facts),
        ticket(4, "size/S", body="Estimate: 1"),
        ticket(5, body="Estimate: 1"),
        ticket(6),
    ]
    reading = read(*tickets, config={"labels": {"Whale": {"cost": 20}}})
    assert column(reading, "cost") == [20, 4, 3, 2, 1, 3]
    assert column(reading, "assumed")[4:] == [(), ("cost",)]
    assert reading.origins["#3"]["cost"].source == "the field Story Points"


def test_points_and_hours_convert_at_the_median_ratio():
    reading = read(ticket(1, "cost:2", hours=8), ticket(2, "cost:5"), ticket(3, hours=12))
    assert list(zip(column(reading, "cost"), column(reading, "time"), strict=True)) == [(2, 8), (5, 20), (3, 12)]
    assert column(reading, "assumed") == [(), ("time",), ("cost",)]


def test_a_stray_size_does_not_displace_hours():
    reading = read(*(ticket(n, hours=6) for n in range(5)), ticket(5, "size/L"))
    assert (reading.unit, column(reading, "cost")) == ("hours", [6] * 6)


def test_an_easy_issue_costs_less_than_an_unmarked_one():
    easy, _, usual = column(read(ticket(1, "easy"), ticket(2, "easy"), ticket(3)), "cost")
    assert easy < usual


def test_a_bare_medium_follows_its_neighbours():
    assert stated(read(ticket(1, "Medium"), ticket(2, "Large"))) == {"cost": 3}
    assert stated(read(ticket(1, "Medium"), ticket(2, "High"))) == priority(5)


def test_votes_raise_value_but_not_a_stated_one():
    reading = read(ticket(1), ticket(2, votes=3), ticket(3, votes=300), ticket(4, "value:4", votes=300))
    none, few, many, fixed = column(reading, "value")
    assert (none, fixed) == (5, 4)
    assert none < few < many < 10


def test_a_near_due_date_is_urgent():
    days = date(2027, 3, 3), date(2027, 3, 25), date(2028, 1, 1), date(2020, 1, 1)
    reading = read(*(ticket(n, due=day) for n, day in enumerate(days)), today=date(2027, 3, 1))
    assert column(reading, "urgency") == [10, 8, 5, 5]


def test_oddities_get_one_note_for_each_kind():
    tickets = [ticket(n, "size/S", "size/L") for n in range(30)]
    reading = read(*tickets, ticket(31, "risk:9"), ticket(32, "cost:-2"), config={"capacity": 20})
    assert (column(reading, "cost")[0], column(reading, "risk")[30]) == (5, 5)
    assert len(reading.notes) == 3
    assert noted(reading, "#0", "size/L", "size/S", "27 more")
    assert noted(reading, "#31", "risk:9")
    assert noted(reading, "#32", "cost:-2")


def test_a_field_keeps_its_own_scale():
    fields = ({"Business Value": amount} for amount in (20.0, 40.0, 100.0))
    reading = read(*(ticket(n, fields=it) for n, it in enumerate(fields)), ticket(3), ticket(4, "P1"))
    assert column(reading, "value") == [20, 40, 100, 40, 80]
    assert "value" in column(reading, "assumed")[3]


def test_a_column_of_ranks_spreads_over_the_scale():
    assert column(read(*(ticket(n, priority=str(n)) for n in range(1, 11))), "urgency") == list(range(10, 0, -1))


def test_priorities_follow_the_trackers_scheme_or_the_configs():
    tickets = ticket(1, priority="Gold"), ticket(2, priority="Tin"), ticket(3, priority="None")
    assert column(read(*tickets, priorities=("Gold", "Iron", "Tin")), "urgency") == [10, 1, 5]
    assert column(read(*tickets, config={"jira": {"priorities": ["Tin", "Gold"]}}), "urgency") == [1, 10, 5]
    assert noted(read(*tickets), "Gold", "jira.priorities")


def test_a_default_priority_does_not_drown_a_label():
    assert column(read(ticket(1, "P0", priority="Medium"), ticket(2, priority="Medium")), "urgency") == [10, 5]


def test_stakeholders_without_a_score_share_the_general_one():
    config = {"stakeholders": {"Sales": 8, "ops": 2}}
    reading = read(ticket(1, "value:sales:9", "value:3"), ticket(2, "urgency/ops/10", "value:sails:1"), config=config)
    assert column(reading, "value") == [{"Sales": 9, "ops": 3}, 5]
    assert column(reading, "urgency") == [5, {"Sales": 5, "ops": 10}]
    assert noted(reading, "#2", "Did you mean 'Sales'")


def test_stakeholders_are_found_without_a_config():
    fields = {"Value (Sales)": 7.0, "Value (Support)": 2.0, "Value stream": "Shop"}
    reading = read(ticket(1, fields=fields), ticket(2, "value:ops:9", "impact: speed: high"))
    assert [person.name for person in reading.backlog.stakeholders] == ["ops", "Sales", "Support"]
    assert column(reading, "value")[0] == {"ops": 5, "Sales": 7, "Support": 2}


def test_the_config_maps_fields_and_labels():
    config = {
        "fields": {"Beast": {"as": "cost", "values": {"Mouse": 1, "Whale": 20}}, "Size": "ignore", "Pian": "urgency"},
        "labels": {"customer/*": {"value": 9}, "P0": "nothing", "legal": "required", "parked": "blocked"},
    }
    fields = {"Beast": "whale", "Size": "XS", "Pain": 3.0}
    reading = read(ticket(1, "customer/acme", "P0", "legal", "parked", fields=fields), config=config)
    assert stated(reading) == {"cost": 20, "value": 9}
    assert (column(reading, "require"), column(reading, "waiting")) == ([True], [True])
    assert noted(reading, "Pian", "Did you mean 'Pain'")


def test_nothing_quotes_a_private_field():
    tickets = ticket(1, fields={"Estimate": 77.0, "Risk": 66.0}), ticket(2, fields={"Estimate": "secret"})
    reading = read(*tickets, private_fields=frozenset({"Estimate", "Risk"}))
    assert reading.private == {"cost", "risk"}
    assert noted(reading, "#2")
    assert not re.search("77|66|secret", repr((reading.notes, reading.origins)))


def test_a_large_number_for_a_label_does_not_lift_the_rest():
    reading = read(ticket(1, "contract"), ticket(2, "P1"), ticket(3), config={"labels": {"contract": {"value": 50}}})
    assert column(reading, "value") == [50, 8, 5]


def test_an_exact_estimate_beats_a_rough_size():
    assert stated(read(ticket(1, fields={"Size": "XL", "Estimate": 2.0}))) == {"cost": 2}


@pytest.mark.parametrize(
    ("body", "name", "amount"),
    [
        ("Story points - 5", "cost", 5),
        ("- **Story Points** 5", "cost", 5),
        ("Estimated at 5 points", "cost", 5),
        ("/estimate 3", "cost", 3),
        ("<b>Size</b>: L", "cost", 5),
        ("### Expected effort\n\nLarge", "cost", 5),
        ("### Expected size\n\n8", "cost", 1),
        ("Estimated 20 users are affected", "cost", 1),
        ("### How important is this feature to you?\n\nCritical", "value", 9),
        ("**What is the priority?**\nHigh", "urgency", 8),
    ],
)
def test_estimates_without_a_colon_and_forms_that_ask(body, name, amount):
    assert column(read(ticket(1, body=body)), name) == [amount]


def test_labels_for_breaking_graded_and_refused_work():
    reading = read(ticket(1, "semver-major", "bug: critical"), ticket(2, "BC break"), ticket(3, "works as intended"))
    assert column(reading, "risk") == [4, 4]
    assert column(reading, "urgency") == [9, 5]


@pytest.mark.parametrize(
    ("fields", "value"),
    [
        ({"Value (sales)": 8.0}, {"sales": 8}),
        ({"Sales value": 8.0, "Support value": 2.0}, {"Sales": 8, "Support": 2}),
        ({"Value (1=low, 10=high)": 8.0}, 8),
        ({"Priority (1=high)": 1.0}, 10),
        ({"Priority (5=high)": 1.0}, 5),
        ({"Value (notes)": "Ask Finance"}, 5),
        ({"Deal value": 9000.0, "Contract value": 500.0}, 5),
    ],
)
def test_what_a_fields_name_says_of_its_scores(fields, value):
    assert column(read(ticket(1, fields=fields)), "value") == [value]
