"""Start a dashboard on loopback and drive it in Chromium."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect

ROOT = Path(__file__).parents[1]
MENUS = {
    "What if": "Try changes",
    "Explore": "Try changes",
    "Why this plan": "Understand",
    "Learn": "Understand",
}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def dashboard(
    data_folder, *arguments, port=None, command=(sys.executable, "-m", "flexdash"), cwd=ROOT
):
    """Yields the address and the server's process."""
    port = port or free_port()
    settings = {"FLEXDASH_DATA_DIR": str(data_folder), "STREAMLIT_SERVER_HEADLESS": "true"}
    server = subprocess.Popen(
        [*command, "app", *map(str, arguments), "--port", str(port)],
        cwd=cwd,
        env=os.environ | settings,
        stdout=subprocess.DEVNULL,
    )
    address = f"http://127.0.0.1:{port}"
    try:
        for _ in range(600):
            try:
                urllib.request.urlopen(f"{address}/_stcore/health", timeout=5).close()
                break
            except OSError:
                assert server.poll() is None, "the server ended"
                time.sleep(0.1)
        yield address, server
    finally:
        server.kill()
        server.wait()


def launch(playwright):
    path = (
        shutil.which("chromium")
        or shutil.which("chromium-browser")
        or shutil.which("google-chrome")
    )
    return playwright.chromium.launch(executable_path=path, args=QUIET)


def open_page(browser, address, **settings):
    settings = {"viewport": {"width": 1366, "height": 768}, "locale": "en-GB"} | settings
    page = browser.new_context(**settings).new_page()
    page.set_default_timeout(60_000)
    page.goto(address)
    return page


def fresh(locator):
    """Until a run ends, Streamlit also shows the old copy of whatever has moved."""
    return locator.and_(
        locator.page.locator("body:has([data-test-script-state=notRunning]) *")
    ).first


def metric(page, label):
    return (
        page.get_by_test_id("stMetric").filter(has_text=label).first.get_by_test_id("stMetricValue")
    )


def slider(page, label):
    return page.get_by_test_id("stSlider").filter(has_text=label).get_by_role("slider").first


def go_to(page, title):
    if title in MENUS:
        page.get_by_test_id("stHeader").get_by_role("button", name=MENUS[title]).click()
        page.get_by_test_id("stTopNavPopover").get_by_text(title, exact=True).click()
    else:
        page.get_by_test_id("stHeader").get_by_role("link", name=title, exact=True).click()


def keep(page, name):
    fresh(page.get_by_placeholder("Scenario name")).fill(name)
    fresh(page.get_by_role("button", name="Keep scenario")).click()
    page.get_by_test_id("stToast").filter(has_text=name).wait_for()


def sees(locator):
    expect(locator.first).to_be_visible()


def click(page, name):
    fresh(page.get_by_role("button", name=name)).click()


def toast(page, text):
    return page.get_by_test_id("stToast").filter(has_text=text)


def download(page, name):
    with page.expect_download() as started:
        click(page, name)
    return started.value


def point_at(grid, x):
    """Click in the first row. The grid ignores a click by a pointer that it has not seen come."""
    grid.hover(position={"x": x, "y": 50})
    grid.page.wait_for_timeout(300)
    grid.click(position={"x": x, "y": 52}, delay=100)


def _select(grid, column):
    """A cell of the first row. The grid is a canvas, which handles keys a frame late."""
    point_at(grid, x=100)
    for _ in range(column):
        grid.page.keyboard.press("ArrowRight", delay=100)
    expect(grid.get_by_test_id(f"glide-cell-{column + 2}-0")).to_have_attribute(
        "aria-selected", "true"
    )


def type_in(grid, text, column):
    page = grid.page
    _select(grid, column)
    field = page.locator("#portal textarea, .gdg-input").first
    if not field.is_visible():  # a click on the selected cell has already opened it
        page.keyboard.press("Enter", delay=100)
    field.fill(text)
    page.keyboard.press("Enter", delay=100)


def paste(grid, text):
    """As a spreadsheet copies cells: with tabs between them."""
    _select(grid, 0)
    grid.page.evaluate("text => navigator.clipboard.writeText(text)", text)
    grid.page.keyboard.press("Control+v", delay=100)
    grid.page.keyboard.press("ArrowDown", delay=100)  # its hidden table is rewritten on a move
    expect(grid).to_contain_text(text.split("\t")[0])


def upload(page, name, content):
    if not page.get_by_text("Templates, filled").is_visible():
        fresh(page.get_by_text("Upload your own data")).click()
    uploader = page.get_by_test_id("stFileUploader").filter(has_text="Your files").first
    data = content.encode() if isinstance(content, str) else content
    expect(uploader.locator("input[type=file]")).to_be_enabled()
    uploader.locator("input[type=file]").set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": data}
    )
    expect(uploader).to_contain_text(name)
