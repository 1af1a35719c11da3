import os

import pytest
from hypothesis import settings

from tests.days import TODAY
from tests.needs import NO_REFERENCE_DATA

settings.register_profile("milepost", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("milepost")


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch):
    """No test inherits real credentials or the real date, or reaches a real tracker by default."""
    for name in list(os.environ):
        if name.startswith(("GITHUB_", "GH_", "JIRA_", "MILEPOST_")):
            monkeypatch.delenv(name)
    monkeypatch.setenv("GITHUB_API_URL", "http://127.0.0.1:9")
    monkeypatch.setenv("MILEPOST_TODAY", TODAY.isoformat())


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail a test that would be skipped for want of a tool")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and item.config.getoption("--no-skips") and str(call.excinfo.value) != NO_REFERENCE_DATA:
        report.outcome = "failed"
        report.longrepr = f"Nothing may be skipped in this run: {call.excinfo.value}"
    return report
