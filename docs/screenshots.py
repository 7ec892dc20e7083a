"""Retake the pictures in docs/images: `python -m docs.screenshots`."""

from pathlib import Path
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, expect, sync_playwright

from tests.browser_helpers import dashboard, go_to, keep, launch, metric, open_page, slider

IMAGES = Path(__file__).parent / "images"


def _take(page: Page, name: str, height: int) -> None:
    page.set_viewport_size({"width": 1366, "height": height})
    page.mouse.move(1000, 0)
    expect(page.get_by_test_id("stToast")).to_have_count(0, timeout=30_000)
    page.wait_for_timeout(2000)
    page.screenshot(path=IMAGES / f"{name}.png")


def _wait_for_proof(page: Page) -> None:
    proven, more = page.get_by_text("Proven to have the best"), page.get_by_text("Keep improving")
    proven.or_(more).first.wait_for()
    if more.is_visible():
        more.click()
    proven.wait_for()
    expect(page.get_by_text("Still working")).to_have_count(0, timeout=60_000)


def main() -> None:
    with TemporaryDirectory() as folder, dashboard(folder) as (address, _), sync_playwright() as p:
        page = open_page(launch(p), address)
        _wait_for_proof(page)
        page.reload()  # a longer search leaves its chart on the page
        _wait_for_proof(page)
        _take(page, "plan", 768)
        keep(page, "Base")
        for label, name in (
            ("Late penalty", "Strict client"),
            ("Lowest efficiency", "Specialists only"),
        ):
            before = metric(page, "Real cost").inner_text()
            slider(page, label).press("End")
            expect(metric(page, "Real cost")).not_to_have_text(before, timeout=30_000)
            _wait_for_proof(page)
            keep(page, name)
        go_to(page, "Compare")
        _take(page, "compare", 1310)


if __name__ == "__main__":
    main()
