import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser_helpers import dashboard, launch, open_page

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture(scope="session")
def data_folder(tmp_path_factory):
    return tmp_path_factory.mktemp("data")


@pytest.fixture(scope="session")
def address(data_folder):
    with dashboard(data_folder, "sample:teaching") as (found, _):
        yield found


@pytest.fixture
def page(browser, address):
    opened = open_page(browser, address)
    expect(opened.get_by_text("Proven to have the best")).to_be_visible()
    yield opened
    expect(opened.get_by_test_id("stException")).to_have_count(0, timeout=1000)
    opened.context.close()
