"""flexdash installed away from its checkout. Run with `make test-install`."""

import json
import re
import subprocess
import sys
import venv
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser_helpers import ROOT, dashboard, launch, open_page

pytestmark = pytest.mark.install


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder, with_pip=True)
    return folder / "bin"


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_command_solves_and_opens_the_dashboard(
    source, programs, tmp_path, monkeypatch
):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(programs.parent / "kernels"))  # compile only once
    requirement = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run(
            [sys.executable, "-m", "build", "--outdir", tmp_path, ROOT],
            check=True,
            capture_output=True,
        )
        (requirement,) = tmp_path.glob("*.whl")
    subprocess.run([programs / "pip", "uninstall", "--quiet", "--yes", "flexdash"], check=True)
    subprocess.run([programs / "pip", "install", "--quiet", requirement], check=True)

    # The dashboard comes first, so that the wheel's meets the solver uncompiled.
    running = dashboard(tmp_path / "data", command=[programs / "flexdash"], cwd=tmp_path)
    with running as (address, server), sync_playwright() as playwright:
        page = open_page(launch(playwright), address, locale="fr-FR")
        hosts = set()
        page.on("request", lambda request: hosts.add(urlsplit(request.url).netloc))
        page.reload()
        expect(page.get_by_test_id("stMetric").first).to_contain_text("Coût réel", timeout=120_000)
        button = page.get_by_role("button", name="Garder le scénario")
        expect(button).to_have_css("background-color", "rgb(0, 114, 178)")
        sockets = psutil.Process(server.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
        assert hosts <= {address.removeprefix("http://"), ""}
        # Only the compiled search gives a bound. Whether it is a proof depends on the machine.
        bounded = re.compile("a le meilleur score possible|% du meilleur score")
        expect(page.get_by_text(bounded)).to_be_visible(timeout=600_000)

    command = [programs / "flexdash", "solve", "sample:teaching", "--json", "--out", "report.html"]
    assert json.loads(subprocess.check_output(command, cwd=tmp_path))["duration"] == 17
    assert "€10,159" in (tmp_path / "report.html").read_text(encoding="utf-8")
