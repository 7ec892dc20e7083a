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

ROOT = Path(__file__).parents[1]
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
    page.get_by_test_id("stHeader").get_by_role("link", name=title, exact=True).click()


def keep(page, name):
    fresh(page.get_by_placeholder("Scenario name")).fill(name)
    fresh(page.get_by_role("button", name="Keep scenario")).click()
    page.get_by_test_id("stToast").filter(has_text=name).wait_for()
