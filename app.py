"""`streamlit run app.py` opens the dashboard."""

from flexdash.ui.shell import show

show()
