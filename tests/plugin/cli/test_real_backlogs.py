"""Real exports and published backlogs plan with no options, and an independent checker accepts the plans."""

import pytest

from tests.needs import independent_verdict, shared

FILES = [
    "github/grillers.json", "github/astro-pioneer.json", "github/mypy-2016.json",
    "jira/jwp-2017.csv", "jira/carnicore-es.csv", "jira/titanium-alloy.json",
    "backlogs/paper-a.json", "backlogs/paper-b.json", "backlogs/paper-c.json", "backlogs/greer-ruhe-20.json",
    "backlogs/sagrado-100.json", "backlogs/ms-word-50.json", "backlogs/releaseplanner-25.json",
]  # fmt: skip


@pytest.mark.parametrize("name", FILES)
def test_a_real_backlog_plans_with_no_options(milepost, name):
    run = milepost("plan --json", shared(f"data/{name}"))
    assert run.json["plans"][0]["ranking"]
    assert independent_verdict(run.out) == "ok"
