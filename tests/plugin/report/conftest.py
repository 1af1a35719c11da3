import pytest

from milepost.plugin.render.view import View
from milepost.plugin.report.page import to_html
from tests.plugin.render.judges import chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def open_page(browser, tmp_path):
    """Opens a result's page offline. Any script error, refused resource or request fails the test."""
    contexts, problems = [], []

    def opened(result, view=None, name="acme/shop", **options):
        path = tmp_path / f"plan-{len(contexts)}.html"
        path.write_text(to_html(result, view or View(), name), encoding="utf-8")
        contexts.append(browser.new_context(offline=True, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", problems.append)
        page.on("console", lambda message: problems.append(message.text))
        page.on("request", lambda request: request.url == path.as_uri() or problems.append(request.url))
        page.goto(path.as_uri())
        return page

    yield opened
    for context in contexts:
        context.close()
    assert problems == []
