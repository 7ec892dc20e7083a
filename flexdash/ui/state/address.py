"""What lives in the page's address, so that a refresh or a link finds it again."""

from collections.abc import Mapping
from urllib.parse import urlencode, urlsplit

import streamlit as st
from babel.numbers import is_currency

from flexdash.text import LANGUAGES, Translator

Values = Mapping[str, list[str]]
CHOICES = ("against", "with", "question")  # of Compare, and of Explore


def wished_translator() -> Translator:
    language = st.query_params.get("lang") or (st.context.locale or "")[:2].lower()
    currency = st.query_params.get("currency", "")
    return Translator(
        language if language in LANGUAGES else "en", currency if is_currency(currency) else "EUR"
    )


def wished_choices() -> dict[str, list[str]]:
    return {name: st.query_params.get_all(name) for name in CHOICES if name in st.query_params}


def show_in_address(values: Values) -> None:
    """Streamlit empties the address at each change of page."""
    wanted = {name: items for name, items in values.items() if items}
    if wanted != {name: st.query_params.get_all(name) for name in st.query_params}:
        st.query_params.from_dict(wanted)


def link_to(page: str, values: Values) -> str:
    """On the server's address as the visitor's browser knows it, behind any proxy."""
    here = urlsplit(st.context.url or "")
    folder = here.path.rstrip("/").rpartition("/")[0]
    return here._replace(path=f"{folder}/{page}", query=urlencode(values, doseq=True)).geturl()
