"""The recipes of docs/hosting.md, as printed, on loopback. Run with `make test-install`."""

import re
import shutil
import socket
import subprocess
import time
from contextlib import contextmanager

import oidc_provider_mock
import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser_helpers import ROOT, dashboard, free_port, go_to, launch, metric, open_page

pytestmark = pytest.mark.install
expect.set_options(timeout=60_000)

HOST = "plans.localhost"  # browsers send every such name to loopback
NGINX = """
daemon off; master_process off; pid {folder}/pid; error_log stderr;
events {{}}
http {{
  client_body_temp_path {folder}; proxy_temp_path {folder}; access_log off;
  server {{
    listen 127.0.0.1:{port} ssl;
    ssl_certificate {folder}/certificate; ssl_certificate_key {folder}/key;
    {recipe}
  }}
}}
"""


def recipe(language):
    page = (ROOT / "docs" / "hosting.md").read_text(encoding="utf-8")
    return re.search(f"```{language}\n(.*?)```", page, re.DOTALL)[1]


@contextmanager
def proxy(folder, upstream):
    port, passwords = free_port(), folder / "passwords"
    passwords.write_text("class:{PLAIN}secret\n")
    self_signed = f"req -x509 -newkey rsa:2048 -nodes -subj /CN={HOST} -keyout key -out certificate"
    subprocess.run(["openssl", *self_signed.split()], cwd=folder, check=True, capture_output=True)
    location = recipe("nginx").replace("http://127.0.0.1:8501", upstream)
    location = location.replace("/etc/nginx/flexdash.htpasswd", str(passwords))
    (folder / "nginx.conf").write_text(NGINX.format(folder=folder, port=port, recipe=location))
    nginx = shutil.which("nginx") or "/usr/sbin/nginx"
    with subprocess.Popen([nginx, "-c", folder / "nginx.conf"]) as server:
        try:
            while socket.socket().connect_ex(("127.0.0.1", port)):
                assert server.poll() is None, "nginx ended"
                time.sleep(0.1)
            yield f"https://{HOST}:{port}"
        finally:
            server.kill()


def test_behind_a_login_proxy_plans_uploads_and_downloads_work(tmp_path, monkeypatch):
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", HOST)
    with (
        dashboard(tmp_path / "data", "sample:teaching") as (upstream, _),
        proxy(tmp_path, upstream) as address,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)

        def visit(password):
            login = {"username": "class", "password": password}
            return open_page(browser, address, http_credentials=login, ignore_https_errors=True)

        expect(visit("wrong").get_by_text("401 Authorization Required")).to_be_visible()
        page = visit("secret")
        expect(metric(page, "Real cost")).to_have_text("€10,159")
        expect(page.locator(".js-plotly-plot")).to_contain_text("Draw the parts")
        go_to(page, "Hand over")
        with page.expect_download() as started:
            page.get_by_role("button", name="Download the study").click()
        box = page.get_by_test_id("stFileUploader").filter(has_text="Open a study")
        box.locator("input[type=file]").set_input_files(started.value.path())
        expect(page.get_by_test_id("stToast")).to_contain_text("passed the audit")


def test_with_sign_in_nothing_is_shown_until_the_provider_agrees(tmp_path):
    port = free_port()
    with oidc_provider_mock.run_server_in_thread() as provider, sync_playwright() as playwright:
        secrets = recipe("toml").replace("https://plans.example.org", f"http://127.0.0.1:{port}")
        secrets = secrets.replace(
            "https://login.example.org", f"http://localhost:{provider.server_port}"
        )
        (tmp_path / ".streamlit").mkdir()
        (tmp_path / ".streamlit" / "secrets.toml").write_text(secrets)
        with dashboard(tmp_path / "data", "sample:teaching", port=port, cwd=tmp_path) as (
            address,
            _,
        ):
            page = open_page(launch(playwright), f"{address}/data")
            page.get_by_role("button", name="Sign in").click()
            page.get_by_role("button", name="Deny").click()
            expect(page.get_by_role("button", name="Sign in")).to_be_visible()
            expect(page.get_by_test_id("stSlider")).to_have_count(0)
            assert not (tmp_path / "data").exists()

            page.get_by_role("button", name="Sign in").click()
            page.get_by_placeholder("sub").fill("student")
            page.get_by_role("button", name="Authorize").click()
            expect(metric(page, "Real cost")).to_have_text("€10,159")
