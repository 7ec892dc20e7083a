from pathlib import Path

import pytest

CASES = Path(__file__).parents[2] / "shared" / "cases"


@pytest.fixture(scope="session")
def reference_cases():
    if not CASES.is_dir():
        pytest.skip("no reference cases beside the checkout")
    return CASES


@pytest.fixture(autouse=True)
def private_data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("FLEXDASH_DATA_DIR", str(tmp_path / "data"))
