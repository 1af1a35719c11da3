import pytest

from tests.fakes.jira import EDITIONS, FakeJira


@pytest.fixture(params=EDITIONS)
def jira(request):
    with FakeJira(request.param) as fake:
        yield fake


@pytest.fixture
def cloud():
    with FakeJira("cloud") as fake:
        yield fake
