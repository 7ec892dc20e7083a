"""What all visitors of one server share. The operator sets these up, never a visitor."""

import atexit
import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from flexdash.jobs.pool import Pool
from flexdash.jobs.runners import Runner, on_cluster, on_pool
from flexdash.workspace.store import StoreError, default_store

_RECONNECT_SECONDS = 5


@st.cache_resource(show_spinner=False)
def pool() -> Pool:
    shared = Pool()
    atexit.register(shared.close)
    return shared


def keep_replies_across_reruns() -> None:
    """When a rerun starts, Streamlit 1.68 drops unsent replies to uploads and downloads, which
    then silently never happen. Here a solve may start a rerun at any moment. The list is private:
    if it is gone, the page works as before, and such a click must be made again."""
    queue = sys.modules.get("streamlit.runtime.forward_msg_queue")
    kept = getattr(queue, "_LIFECYCLE_MSG_TYPES", None)
    if isinstance(kept, set | frozenset):
        replies = {"file_urls_response", "backend_operation_response"}
        vars(queue)["_LIFECYCLE_MSG_TYPES"] = kept | replies


def runner(owner: str) -> Runner:
    address = os.environ.get("FLEXDASH_CLUSTER")
    return on_cluster(address) if address else on_pool(pool(), owner)


@st.cache_resource(show_spinner=False, ttl="1h")
def forget_old_workspaces() -> None:
    with suppress(StoreError):  # saving will say so
        default_store().forget_old()


def visitor_presence() -> Callable[[], bool]:
    """A test, for any thread, of whether this visitor's page is still open."""
    context, seen = get_script_run_ctx(), time.monotonic()
    if context is None or not runtime.exists():
        return lambda: True
    server, session_id = runtime.get_instance(), context.session_id

    def is_present() -> bool:
        nonlocal seen
        if server.is_active_session(session_id):
            seen = time.monotonic()
        return time.monotonic() < seen + _RECONNECT_SECONDS

    return is_present


def redraw() -> None:
    """`st.rerun` alone would cancel a change of page that is waiting to be served."""
    st.session_state.get("session")  # any access lets Streamlit serve it
    st.rerun()
