import pytest

from milepost import solver
from tests.fakes.github import FakeGitHub
from tests.fakes.jira import FakeJira
from tests.plugin.bot.rig import Team

_results = {}


@pytest.fixture(autouse=True)
def solves(monkeypatch):
    """A list with an entry for each solve. The solver is repeatable, so tests share its results."""
    calls, plan = [], solver.plan

    def remembering(backlog, settings=None, *, progress=None, **anchors):
        calls.append(key := repr((backlog, settings, anchors)))
        if key not in _results:
            _results[key] = plan(backlog, settings, **anchors)
        return _results[key]

    monkeypatch.setattr(solver, "plan", remembering)
    return calls


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    """Looking for a proxy would take longer than the request."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture(params=["github", "jira cloud", "jira datacenter"])
def server(request):
    kind, _, edition = request.param.partition(" ")
    with FakeGitHub() if kind == "github" else FakeJira(edition) as fake:
        yield fake


@pytest.fixture(params=[FakeGitHub, FakeJira], ids=["github", "jira"])
def either(request):
    """For what does not depend on Jira's edition."""
    with request.param() as fake:
        yield fake


@pytest.fixture
def anywhere(server):
    """A team on each tracker, whose bot has not run yet."""
    return Team(server.project)


@pytest.fixture
def github():
    with FakeGitHub() as fake:
        yield fake


@pytest.fixture
def team(github):
    """A team with its first plan, for what is the same on every tracker."""
    team = Team(github.project)
    team.turn()
    return team
