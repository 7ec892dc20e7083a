"""From a slider move to a valid plan drawn in Chromium, on 30 tasks."""

import time
from argparse import Namespace
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, expect, sync_playwright

from benchmarks.common import header, row
from benchmarks.watching import DRAWN, RESULT, WATCH
from flexdash.solver.warmup import warm_up
from tests.browser_helpers import dashboard, launch, metric, open_page, slider


def _move_beta(page: Page, steps: int) -> float:
    page.evaluate(WATCH, steps)
    slider(page, "Delivery tolerance").press("ArrowRight" if steps > 0 else "ArrowLeft")
    seconds: float = page.evaluate(RESULT)
    page.wait_for_timeout(2000)
    return seconds


def _raise_theta(page: Page) -> float:
    """The old plan becomes illegal, so a new one has to be solved."""
    shown = metric(page, "Real cost").element_handle()
    before, began = shown.inner_text(), time.monotonic()
    slider(page, "Lowest efficiency").press("PageUp")
    figure = "document.querySelector('.st-key-plan [data-testid=stMetricValue]')?.innerText"
    changed = f"(old) => ({figure} ?? old) != old"
    page.wait_for_function(changed, arg=before)
    page.locator(DRAWN).first.wait_for()
    seconds = time.monotonic() - began
    page.wait_for_timeout(2000)
    return seconds


def main(arguments: Namespace) -> None:
    warm_up()
    header("Case", "Move", "Median", "Worst")
    for source in arguments.folders or ["sample:shutdown"]:
        with (
            TemporaryDirectory() as data,
            dashboard(data, source) as (address, _),
            sync_playwright() as p,
        ):
            page = open_page(launch(p), address)
            expect(page.locator(DRAWN).first).to_be_visible(timeout=60_000)
            page.wait_for_timeout(3000)
            moves = {
                "β, new value": [_move_beta(page, 1) for _ in range(8)],
                "β, seen before": [_move_beta(page, -1) for _ in range(8)],
                "θmin up, old plan illegal": [_raise_theta(page) for _ in range(4)],
            }
            for name, times in moves.items():
                row(
                    getattr(source, "name", source),
                    name,
                    f"{median(times):.2f} s",
                    f"{max(times):.2f} s",
                )
