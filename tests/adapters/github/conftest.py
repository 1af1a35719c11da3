import itertools

import pytest

from tests.emulators.github import GitHubEmulator
from tests.fakes.github import FakeGitHub

_names = (f"shop-{number}" for number in itertools.count())


@pytest.fixture
def github():
    with FakeGitHub() as fake:
        yield fake


@pytest.fixture(scope="module", params=["workflow", "personal", "emulator token", "emulator app"])
def _server(request):
    kind, _, login = request.param.partition(" ")
    with GitHubEmulator(login) if login else FakeGitHub(kind) as server:
        yield server


@pytest.fixture
def project(_server):
    """A fresh repository on the fake and on the independent emulator, under each way of signing in."""
    _server.heal()
    return _server.add_project(next(_names))
