"""The guided step from a planner's file to a plan, in a browser."""

import pytest
from playwright.sync_api import expect

from tests.browser_helpers import click, fresh, metric, sees, upload
from tests.conftest import SHARED
from tests.inputs.files import xlsx

FIT_OUT = SHARED / "files" / "fit-out.xlsx"


def gate(days):
    tasks = [["Ref", "Activity", "Days", "Weld (hrs)"], ["", "FRAME"], [1, "Cut", days, 12]]
    team = [["Name", "Rate £/hr", "Weld"], ["Welder A", 30, 3], ["Welder B", 90, 4]]
    return xlsx({"Programme": [["Start", "2027-03-01"], *tasks], "Team": team})


def test_a_bad_cell_is_mended_and_answers_outlast_a_refresh(page):
    upload(page, "gate.xlsx", gate("3 dyas"))
    expect(page.locator("table.preview td.bad")).to_contain_text("3 dyas")
    expect(fresh(page.get_by_role("button", name="Plan this project"))).to_be_disabled()
    fresh(page.get_by_role("textbox", name="Mend C4 (Days)")).fill("3")
    page.keyboard.press("Enter")
    expect(metric(page, "Finish")).to_have_text("3 Mar 2027")
    fresh(page.get_by_role("spinbutton", name="Level 3")).fill("60")
    page.keyboard.press("Enter")
    click(page, "Plan this project")
    expect(metric(page, "Real cost")).to_have_text("£600")  # 12 h ÷ 60 % × £30
    sees(page.locator(".js-plotly-plot .ytick", has_text="FRAME"))
    page.reload()
    expect(metric(page, "Real cost")).to_have_text("£600")
    upload(page, "gate v2.xlsx", gate(4))
    expect(fresh(page.get_by_role("spinbutton", name="Level 3"))).to_have_value("60")
    expect(metric(page, "Finish")).to_have_text("4 Mar 2027")


@pytest.mark.skipif(not FIT_OUT.exists(), reason="it is not beside the checkout")
def test_the_fit_out_takes_one_upload_and_one_round_of_questions(page):
    upload(page, FIT_OUT.name, FIT_OUT.read_bytes())
    for label, total in {"Tasks": "25", "Hours": "2,695", "Finish": "30 Jun 2027"}.items():
        expect(metric(page, label)).to_have_text(total)
    click(page, "Plan this project")
    expect(metric(page, "Real cost")).to_contain_text("£")
    expect(metric(page, "Finish")).to_contain_text("2027")
