"""Twenty visitors in Chromium move sliders for two minutes, on one server on loopback."""

import asyncio
import random
import shutil
import time
from argparse import Namespace
from statistics import median, quantiles
from tempfile import TemporaryDirectory

import psutil
from playwright.async_api import Browser, Page, async_playwright

from benchmarks.common import header, row
from benchmarks.watching import DRAWN, RESULT, WATCH
from flexdash.solver.warmup import warm_up
from flexdash.study.samples import SAMPLES
from tests.browser_helpers import QUIET, dashboard, slider

VISITORS, SECONDS = 20, 120
THINKING = (5, 15)  # seconds between a plan and the visitor's next move
OTHER_SLIDERS = ("Lowest efficiency", "Overtime premium", "Late penalty", "Value of spare time")


async def _arrive(browser: Browser, address: str, number: int) -> Page:
    context = await browser.new_context(viewport={"width": 1366, "height": 768}, locale="en-GB")
    page = await context.new_page()
    page.set_default_timeout(180_000)
    await page.goto(address)
    await page.locator(DRAWN).first.wait_for()
    if number % len(SAMPLES):
        title = str(list(SAMPLES.values())[number % len(SAMPLES)])
        await page.get_by_role("combobox", name="Project").click()
        await page.get_by_role("option", name=title).click()
        await page.get_by_role("heading", name=title).wait_for()
    await page.get_by_placeholder("Scenario name").fill(f"visitor-{number}-only")
    await page.get_by_role("button", name="Keep scenario").click()
    await page.locator(DRAWN).first.wait_for()
    return page


async def _visit(page: Page, number: int, end: float) -> list[float]:
    """Each move changes β and one other slider, so that nearly all are new problems."""
    rng, times, beta = random.Random(number), [], 5
    await asyncio.sleep(rng.uniform(0, THINKING[1]))
    while time.monotonic() < end:
        step = 1 if beta == 0 else -1 if beta == 15 else rng.choice((-1, 1))
        beta += step
        await page.evaluate(WATCH, step)
        await slider(page, rng.choice(OTHER_SLIDERS)).press(
            rng.choice(("ArrowLeft", "ArrowRight", "ArrowRight"))
        )
        await slider(page, "Delivery tolerance").press("ArrowRight" if step > 0 else "ArrowLeft")
        times.append(await page.evaluate(RESULT))
        await asyncio.sleep(rng.uniform(*THINKING))
    return times


async def _faults(page: Page, number: int) -> tuple[int, int]:
    """Errors on the page, and scenarios that are not this visitor's own one."""
    errors = await page.locator(
        "[data-testid=stException], [data-testid=stAlertContentError]"
    ).count()
    await page.get_by_test_id("stHeader").get_by_role("link", name="Compare", exact=True).click()
    await page.get_by_role("button", name="Restore").first.wait_for()
    names = [await field.input_value() for field in await page.get_by_label("Scenario name").all()]
    await page.context.close()
    return errors, int(names != [f"visitor-{number}-only"])


async def _run(address: str, server: psutil.Process) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=QUIET
        )
        pages = [await _arrive(browser, address, number) for number in range(VISITORS)]
        end, memory = time.monotonic() + SECONDS, []
        visits = asyncio.gather(*(_visit(page, number, end) for number, page in enumerate(pages)))
        for _ in range(5):
            memory.append(sum(p.memory_info().rss for p in (server, *server.children())) / 2**20)
            await asyncio.sleep(min(SECONDS / 4, max(0, end - time.monotonic())))
        times = [seconds for visit in await visits for seconds in visit]
        faults = [await _faults(page, number) for number, page in enumerate(pages)]
    header(
        "Moves",
        "Median",
        "95th percentile",
        "Worst",
        "Errors",
        "Mixed-up workspaces",
        "Server and workers, every 30 s",
    )
    spread = median(times), quantiles(times, n=20)[-1], max(times)
    row(
        len(times),
        *(f"{x:.1f} s" for x in spread),
        *map(sum, zip(*faults, strict=True)),
        ", ".join(f"{x:.0f}" for x in memory) + " MB",
    )


def main(_: Namespace) -> None:
    warm_up()
    with TemporaryDirectory() as data, dashboard(data) as (address, server):
        asyncio.run(_run(address, psutil.Process(server.pid)))
