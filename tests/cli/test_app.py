"""What `flexdash app` hands to Streamlit."""

import pytest

from flexdash.cli import main


@pytest.mark.parametrize("hosts", ["a.test b.test", "a.test,b.test", "a.test, b.test"])
def test_allowed_hosts_are_split_at_spaces_and_commas(hosts, monkeypatch):
    options = {}
    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", hosts)
    monkeypatch.setattr(
        "streamlit.web.cli._main_run", lambda *_, flag_options: options.update(flag_options)
    )
    monkeypatch.setattr("streamlit.web.bootstrap.load_config_options", lambda **_: None)
    with pytest.raises(SystemExit):
        main(["app"])
    assert options["server_allowedHosts"] == ("a.test", "b.test")
