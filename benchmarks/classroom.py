"""Twenty visitors in Chromium move sliders for two minutes, on one server on loopback."""

import asyncio
import random
import shutil
import sys
import time
from argparse import Namespace
from statistics import median, quantiles
from tempfile import TemporaryDirectory

import psutil
from playwright.async_api import BrowserContext, Page, async_playwright

from benchmarks.common import header, row
from benchmarks.watching import DRAWN, RESULT, WATCH
from flexdash.solver.warmup import warm_up
from flexdash.study.samples import SAMPLES
from tests.browser_helpers import QUIET, dashboard, slider

VISITORS, SECONDS = 20, 120
THINKING = (5, 15)  # seconds between a plan and the visitor's next move
OTHER_SLIDERS = ("Lowest efficiency", "Overtime premium", "Late penalty", "Value of spare time")
_NO_ANIMATION = """
const still = new CSSStyleSheet();
still.replaceSync("* { animation: none !important; transition: none !important; }");
document.adoptedStyleSheets = [still];
"""


async def _arrive(context: BrowserContext, address: str, number: int) -> Page:
    page = await context.new_page()
    page.set_default_timeout(60_000)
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
    print(f"visitor {number + 1} is in", file=sys.stderr, flush=True)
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
    await page.close()
    return errors, int(names != [f"visitor-{number}-only"])


async def _run(address: str, server: psutil.Process) -> None:
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=[*QUIET, "--disable-gpu"]
        )
        # The browsers share the server's two cores, so they share one cache and animate nothing.
        screen = {"width": 1366, "height": 768}
        context = await browser.new_context(
            viewport=screen, locale="en-GB", reduced_motion="reduce"
        )
        await context.add_init_script(_NO_ANIMATION)
        pages = [await _arrive(context, address, number) for number in range(VISITORS)]
        end, memory = time.monotonic() + SECONDS, []
        visits = asyncio.gather(*(_visit(page, number, end) for number, page in enumerate(pages)))
        for _ in range(5):
            memory.append(sum(p.memory_info().rss for p in (server, *server.children())) / 2**20)
            await asyncio.sleep(min(SECONDS / 4, max(0, end - time.monotonic())))
        times = [seconds for visit in await visits for seconds in visit]
        faults = await asyncio.gather(*(_faults(page, n) for n, page in enumerate(pages)))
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
