"""Files that lie at the top of a checkout, and inside the package once it is installed."""

from pathlib import Path

_PACKAGE = Path(__file__).parent


def _either(packaged: str, in_checkout: str) -> Path:
    return _PACKAGE / packaged if (_PACKAGE / packaged).exists() else _PACKAGE.parent / in_checkout


SAMPLES_FOLDER = _either("sample_data", "sample_data")
STREAMLIT_CONFIG = _either("streamlit.toml", ".streamlit/config.toml")
