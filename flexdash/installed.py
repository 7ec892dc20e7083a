"""The version, and files that lie at the top of a checkout or inside an installed package."""

from pathlib import Path

VERSION = "1.0.0"
_PACKAGE = Path(__file__).parent


def _either(packaged: str, in_checkout: str) -> Path:
    return _PACKAGE / packaged if (_PACKAGE / packaged).exists() else _PACKAGE.parent / in_checkout


SAMPLES_FOLDER = _either("sample_data", "sample_data")
STREAMLIT_CONFIG = _either("streamlit.toml", ".streamlit/config.toml")
